% Negation is well founded.

move(a, b). move(b, a). move(b, c). move(c, d).
wins(X) :- move(X, Y), \+ wins(Y).

%? ?- wins(X).
%> X = c
%> undefined: X = a
%> undefined: X = b
%? ?- wins(d).
%> false
%? ?- \+ wins(a).
%> undefined: true
%? depth-first ?- theory(_T), \+ demo(_T, wins(a)).
%> undefined
%? ?- aggregate_all(count, wins(_), N).
%> undefined

% A loop that nothing supports is false, not undefined.
p :- q, \+ r.
q :- p.
r :- \+ p.
%? ?- r, \+ p, \+ q.
%> true

% A negated conjunction, and a predicate with no clauses.
%? ?- move(X, _), \+ (move(X, _Y), move(_Y, X)).
%> X = c
%? ?- \+ nothing(_).
%> true
%? ?- forall(move(X, _), X \= d), not(move(d, _)).
%> X = _A

% What needs all the answers of a goal cannot be part of it.
size(N) :- aggregate_all(count, size(_), N).
%? ?- size(N).
%> error: size(_A) depends on itself through aggregate_all/3, which needs all its answers first

% An error within a loop through negation is still an error.
paradox :- \+ paradox.
broken :- paradox, throw(oops).
%? ?- broken.
%> error: testdata/negation.pl:41:1: uncaught exception: oops

% A failure below an undefined goal can be explained.
small(1).
hopeless :- paradox, small(X), X > 5.
%? why ?- hopeless.
%> false
%>   failed 1 > 5, line 47
