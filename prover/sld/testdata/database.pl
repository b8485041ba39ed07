% assert and retract, with the logical update view.

n(1). n(2). n(3).
double(X, Y) :- n(X), Y is 2 * X.

?- assertz(n(4)), asserta(n(0)), assert(n(4)), n(X) gives [0, 1, 2, 3, 4, 4].
?- n(X), assertz(n(9)) gives [1, 2, 3].
?- assertz(n(4)), n(X), assertz(n(9)), asserta(n(0)) gives [1, 2, 3, 4].
?- n(X), retractall(n(_)) gives [1, 2, 3].
?- assertz(n(4)), n(X), retractall(n(_)) gives [1, 2, 3, 4].
?- retract(n(X)) gives [1, 2, 3].
?- retract(n(X)), assertz(n(X)) gives [1, 2, 3].
?- retract(n(2)), findall(A, n(A), X) gives [[1, 3]].
?- retract(double(_, _)) gives [].
?- retract((double(_, _) :- X)), \+ double(_, _) gives [(n(A), _ is 2 * A)].
?- retractall(double(_, _)), \+ double(_, _) gives [yes].
?- retract(unknown(_)) gives [].
?- clause(n(A), B), X = A-B gives [1-true, 2-true, 3-true].
?- assertz((big(A) :- n(A), A > 1, !)), big(X) gives [2].
?- assertz(free(A)), A = 1, free(X) gives [_].
?- dynamic((a/1, [b/0])), \+ a(_), \+ b gives [yes].
?- assertz(_) gives [error(instantiation_error)].
?- assertz((1 :- true)) gives [error(type_error(callable, 1))].
?- assertz((a = b)) gives [error(permission_error(modify, static_procedure, (=)/2))].
?- nb_setval(k, 1), ( nb_setval(k, f(2)), fail ; nb_getval(k, X) ) gives [f(2)].

% Indexes keep the order of clauses, and those that match any value.
fill :- forall(between(1, 50, A), (B is A mod 10, assertz(pair(B, f(A))))).
?- fill, pair(3, _), !, asserta(pair(_, first)), assertz(pair(_, last)), retract(pair(3, f(23))), pair(3, X)
   gives [first, f(3), f(13), f(33), f(43), last].
?- fill, assertz(pair(any, f(_))), A = 17, pair(X, f(A)) gives [7, any].
