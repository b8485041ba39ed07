% The meta level, from Prolog.

on(a, b).
above(X, Y) :- on(X, Y) ; on(X, Z), above(Z, Y).

%? ?- theory(_T), add(_T, on(b, c), _U), demo(_U, above(a, X)), \+ demo(_T, above(a, X)).
%> X = c
%? depth-first ?- theory(_T), replace(_T, on(a, b), on(a, c), _U), demo(_U, above(X, Y)).
%> X = a, Y = c
%? ?- empty_theory(_E), add(_E, (p(X) :- q(X)), _T), add(_T, q(1), _U), demo(_U, p(Y)).
%> X = _A, Y = 1
%? ?- theory(_T), add(_T, p(_), _U), delete(_U, p(_), _V), delete(_V, absent, _W), add(_W, on(a, b), _Same), _Same == _T.
%> true
%? ?- theory(_T), delete(_T, on(_, _), _U), _U == _T.
%> true

% Added clauses come after the file's, in the standard order of terms.
%? ?- theory(_T), add(_T, on(z, z), _U), add(_U, on(_, 1), _V), demo(_V, findall(_Y, on(_, _Y), L)).
%> L = [b, 1, z]

% Theories within theories.
%? ?- empty_theory(_E), add(_E, rich, _Dream), add(_E, (believes(G) :- demo(_Dream, G)), _Mind), demo(_Mind, (believes(rich), \+ rich)).
%> G = _A
%? ?- theory(_T), demo(_T, (on(X, _), write(X))).
%> wrote "a"
%> X = a

%? ?- theory(_T), demo(_T, on(a, _), Proof).
%> Proof = proof(on(a, b), clause(on(a, b), 'testdata/theories.pl':3), [])
%? ?- catch(demo(nonsense, true), error(E, _), true).
%> E = type_error(theory, nonsense)
%? ?- catch(add(_, p, _), error(E, _), true).
%> E = instantiation_error

false :- on(X, Y), on(X, Z), Y \= Z.
%? ?- theory(_T), add(_T, on(a, c), _U), demo(_U, false), revise(_U, [on(a, b), on(a, c)], Culprits, _V), demo(_V, on(a, X)).
%> Culprits = [on(a, b)], X = c

% Directives run as the file is read.
:- op(700, xfx, likes).
:- forall(member(P, [ann, bob]), assertz(P likes tea)).
cat likes X :- ann likes X.
greeting --> [hello], [world].
%? ?- Who likes tea, greeting([hello, world], []).
%> Who = ann
%> Who = bob
%> Who = cat

% Work is counted where it is done: the machine repeats it, and the tree looks it up.
hop(a, b).
hop(b, c).
%? ?- resolutions(hop(a, X), First), resolutions(hop(a, _), Again).
%> X = b, First = 1, Again = 1
%? ?- theory(_T), resolutions(demo(_T, hop(b, X)), _First), _First > 0, resolutions(demo(_T, hop(b, _)), Again).
%> X = c, Again = 0
