% A program may define any name that the standard does not reserve, and then gets its own.

not(guilty). not(proven).
forall(one, all).
assert(X) :- claim(X).
claim(rights).
X =@= Y :- twin(X, Y).
twin(castor, pollux).
verdict(V) :- not(V).
first(V) :- not(V), !.

%? ?- verdict(V).
%> V = guilty
%> V = proven
%? depth-first ?- verdict(V), \+ not(fail).
%> V = guilty
%> V = proven
%? ?- first(V), forall(A, B), assert(C), castor =@= D, aggregate_all(count, not(_), N).
%> V = guilty, A = one, B = all, C = rights, D = pollux, N = 2
%? warnings ?- not(V), claim(V).
%? ?- theory(_T), add(_T, not(fair), _U), demo(_U, verdict(fair)).
%> true

% The library's tnot/1 is well founded, and a theory that uses it cannot be given another.
lit :- tnot(dark).
dark :- tnot(lit).
%? ?- lit.
%> undefined: true
%? ?- tnot(claim(lands)).
%> true
%? ?- theory(_T), add(_T, tnot(x), _).
%> error: tnot/1 is built in, and cannot be redefined unless the file defines or declares it

% A built-in that Cairn lacks is reported at the rule that calls it, and only if it is called.
roll(N) :- die(N).
die(N) :- random_between(1, 6, N).
%? ?- roll(N).
%> error: testdata/own.pl:36:1: random_between/3 is a standard built-in that Cairn does not have
%? depth-first ?- roll(N).
%> error: testdata/own.pl:36:1: random_between/3 is a standard built-in that Cairn does not have

% Each query counts from 1.
label(L) :- gensym(n, L).
%? ?- label(A), label(B).
%> A = n1, B = n2
%? ?- label(A).
%> A = n1
