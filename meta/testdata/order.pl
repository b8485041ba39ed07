% What depends on order is an opaque step, and behaves as in Prolog.

colour(red). colour(green). colour(red). colour(blue).
first(X) :- colour(X), !.
max(X, Y, X) :- X >= Y, !.
max(_, Y, Y).

%? ?- colour(X).
%> X = blue
%> X = green
%> X = red
%? depth-first ?- colour(X).
%> X = red
%> X = green
%> X = red
%> X = blue
%? ?- first(X), max(3, 2, M), findall(_C, colour(_C), L), once(colour(O)).
%> X = red, M = 3, L = [red, green, red, blue], O = red
%? ?- colour(X), !.
%> X = red
%? ?- ( colour(X) -> Y = yes ; Y = no ).
%> X = red, Y = yes
%? ?- ( colour(X) *-> X \= red ; X = none ).
%> X = blue
%> X = green

% A cut inside a condition, a negation or a call stays there.
kind(X, K) :- ( colour(_), !, X = red -> K = warm ; K = other ).
kind(_, any).
%? ?- kind(blue, K).
%> K = any
%> K = other
%? ?- member(X, [1, 2]), \+ (!, fail), call(!).
%> X = 1
%> X = 2

% Aggregates read the set of answers, so they end where depth-first search would not.
edge(a, b). edge(b, c). edge(c, a).
path(X, Y) :- path(X, Z), edge(Z, Y).
path(X, Y) :- edge(X, Y).
%? ?- setof(_Y, path(a, _Y), L), aggregate_all(count, path(_, _), N), aggregate_all(sum(_X), member(_X, [1, 1]), S).
%> L = [a, b, c], N = 9, S = 2

% A tabled predicate goes to the tree from the machine, and sees what was asserted.
:- table fib/2, reach/1.
fib(0, 0) :- !.
fib(1, 1) :- !.
fib(N, F) :- A is N - 1, B is N - 2, fib(A, X), fib(B, Y), F is X + Y.
reach(a).
reach(Y) :- reach(X), edge(X, Y).
:- dynamic edge/2.
%? depth-first ?- fib(80, F).
%> F = 23416728348467685
%? ?- assertz(edge(c, d)), retract(edge(a, b)), assertz(edge(a, c)), findall(_X, reach(_X), L).
%> L = [a, c, d]

% Output happens every time, in order.
main :- forall(colour(C), (write(C), nl)), nl.
%? ?- main.
%> wrote "red\ngreen\nred\nblue\n\n"
%> true
%? ?- halt.
%> true
%? ?- write(bye), halt.
%> wrote "bye"
%> true

% A program's own clauses replace the library's.
add(z, Y, Y).
add(s(X), Y, s(Z)) :- add(X, Y, Z).
last(mine, mine).
%? ?- add(s(z), s(z), N), last(L, _), delete([a, b, a], a, D).
%> N = s(s(z)), L = mine, D = [b]

% Within an aggregate, a cut and a condition still take the first solution.
odd(3). odd(1).
%? ?- setof(_X, (odd(_X), !), L), setof(_X, (odd(_X) -> true), M).
%> L = [3], M = [3]

:- table risky/1.
risky(_) :- throw(oops).
%? ?- catch(risky(_), E, true).
%> E = oops
