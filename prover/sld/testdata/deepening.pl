% Iterative deepening.

edge(a, b). edge(b, c). edge(c, a).
path(X, Y) :- path(X, Z), edge(Z, Y).
path(X, Y) :- edge(X, Y).
down(0).
down(N) :- N > 0, M is N - 1, down(M).
deep_first(deep) :- down(30).
deep_first(shallow).

?- edge(X, _) ; edge(_, X) deepens_to [a, b, c].
?- deep_first(X) deepens_to [shallow, deep].
?- path(a, X), write(X), halt deepens_to [halt, wrote("b")].
?- down(20000) deepens_to [yes].
?- down(-1) deepens_to [].
?- between(1, inf, _), fail ; write(fair), halt deepens_to [halt, wrote("fair")].

% A cut-off is no failure.
committed(X) :- deep_first(X), !.
committed(none).
?- \+ down(30) deepens_to [].
?- \+ \+ down(30) deepens_to [yes].
?- \+ (down(30), fail) deepens_to [yes].
?- forall(deep_first(A), A == shallow) deepens_to [].
?- findall(A, deep_first(A), X) deepens_to [[deep, shallow]].
?- aggregate_all(count, deep_first(_), X) deepens_to [2].
?- ( deep_first(X) -> true ; X = none ) deepens_to [deep].
?- ( down(30) *-> X = then ; X = else ) deepens_to [then].
?- findall(A, ( deep_first(A) *-> true ; A = none ), X) deepens_to [[deep, shallow]].
?- committed(X) deepens_to [deep].
?- limit(1, deep_first(X)) deepens_to [deep].

% A test needs only some proof, so it ends where depth-first search would not.
?- \+ path(a, a) deepens_to [].
?- ( path(a, c) -> X = yes ; X = no ) deepens_to [yes].

% An effect happens once.
?- write(once), deep_first(X) deepens_to [deep, shallow, wrote("once")].
?- deep_first(X), write(X) deepens_to [shallow, limit, wrote("shallow")].
