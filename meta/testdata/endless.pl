% Infinite sets of answers come fairly, and a runaway ends as a limit.

nat(z).
nat(s(X)) :- nat(X).
%? 3 ?- nat(X).
%> X = z
%> X = s(z)
%> X = s(s(z))
%> ...
%? ?- nat(_).
%> true

even(z).
even(s(X)) :- \+ even(X).
%? 2 ?- nat(X), \+ even(X).
%> X = s(z)
%> X = s(s(s(z)))
%> ...
%? 1 ?- nat(X), nat(Y), X == s(s(z)), Y == s(z).
%> X = s(s(z)), Y = s(z)
%> ...
%? 2 ?- between(1, inf, N), N mod 1000 =:= 0.
%> N = 1000
%> N = 2000
%> ...
%? depth-first 2 ?- theory(_T), demo(_T, nat(X)).
%> X = z
%> X = s(z)
%> ...

%? 1 ?- length(_L, N), N > 1.
%> N = 2
%> ...
count(0).
count(N) :- count(M), N is M + 1.
%? 1 ?- theory(_T), demo(_T, count(N)), N =:= 12.
%> N = 12
%> ...

% A branch without end, or without answers, does not starve the next.
up(N) :- M is N + 1, up(M).
wide(X) :- wide(left(X)) ; wide(right(X)).
some(X) :- up(0), X = never.
some(X) :- wide(X).
some(X) :- nat(X), fail.
some(X) :- down(5), X = last.
down(0).
down(N) :- N > 0, M is N - 1, down(M).
%? 1 ?- some(X).
%> X = last
%> ...

%? ?- up(0).
%> limit
%? ?- \+ up(0).
%> limit
again :- theory(T), demo(T, again).
%? ?- again.
%> limit
%? ?- down(3).
%> true
