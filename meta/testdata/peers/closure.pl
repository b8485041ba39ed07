% The transitive closure of edge/2.

:- table path/2.

path(X, Y) :- edge(X, Y).
path(X, Y) :- path(X, Z), edge(Z, Y).

timed :- path(_, _), !.

check(Pairs) :- aggregate_all(count, path(_, _), Pairs).
