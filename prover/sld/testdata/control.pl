% Cut, conditions, call/N, catch and throw.

n(1). n(2). n(3).
first(X) :- n(X), !.
first(none).
?- n(X) gives [1, 2, 3].
?- first(X) gives [1].
?- first(none) gives [yes].
?- n(X), X > 1, ! gives [2].
?- ( X = a ; X = b | X = c ) gives [a, b, c].

% A cut passes through disjunctions and branches, and through nothing else.
through(X) :- ( n(X), X > 1, ! ; X = other ).
through(last).
in_then(X) :- ( true -> n(X), ! ; fail ).
in_then(last).
in_condition(X) :- ( n(Y), !, Y > 1 -> X = then ; X = else ).
in_condition(last).
in_variable(X) :- G = !, n(X), G.
?- through(X) gives [2].
?- in_then(X) gives [1].
?- in_condition(X) gives [else, last].
?- in_variable(X) gives [1, 2, 3].
?- n(X), call(!), \+ (!, fail), once(!), findall(a, !, _), catch(!, _, true) gives [1, 2, 3].
?- call((n(X), !)) ; X = 4 gives [1, 4].

?- ( n(X) -> true ; X = no ) gives [1].
?- ( n(4) -> X = yes ) gives [].
?- ( n(X) *-> true ; X = no ) gives [1, 2, 3].
?- ( n(4) *-> X = yes ; X = no ) gives [no].
?- ( n(X) *-> X > 5 ; X = no ) gives [].
?- ( n(X), ! *-> true ; X = no ) gives [1].
?- n(N), ( N < 2 -> X = low ; N > 1, N < 3 -> X = middle ; X = high ) gives [low, middle, high].
?- \+ \+ X = 1 gives [_].
?- not(n(4)), \+ (n(A), A > 3) gives [yes].
?- forall(n(A), A > 0) gives [yes].
?- forall(n(A), A > 1) gives [].
?- ignore(n(X)), ignore(fail) gives [1].
?- limit(2, (repeat, n(X))) gives [1, 2].
?- call(call, call(n), X) gives [1, 2, 3].
?- call(',', n(X), X > 2) gives [3].
?- call(_) gives [error(instantiation_error)].
?- call(1) gives [error(type_error(callable, 1))].
?- lists:append(X, [b], [a, b]) gives [[a]].

% A variable of one branch is fresh in the next, and after backtracking.
branches(X) :- ( A = 1, B = 2 ; B = 3 ; true ), X = A-B.
again(X) :- n(N), M is N * 2, Y = f(M, Z), Z = N, X = Y.
negated(X) :- \+ ( A = 1, fail ), X = A.
tested(X) :- ( var(A) -> X = A ; X = bound ).
?- branches(X) gives [1-2, _-3, _-_].
?- again(X) gives [f(2, 1), f(4, 2), f(6, 3)].
?- negated(X) gives [_].
?- tested(X) gives [_].

?- catch(throw(ball), X, true) gives [ball].
?- catch(n(X), _, true) gives [1, 2, 3].
?- catch((X = 1, throw(a)), a, true) gives [_].
?- catch(catch(throw(b), a, X = inner), b, X = outer) gives [outer].
?- catch(catch(throw(a), a, throw(b)), X, true) gives [b].
?- catch(n(_), _, true), throw(late) gives [thrown(late)].
?- catch((n(X), ( X > 1 -> throw(big(X)) ; true )), big(Y), X = caught(Y)) gives [1, caught(2)].
?- catch(findall(A, (n(A), throw(A)), _), X, true) gives [1].
?- catch(_ is 1 / 0, error(X, _), true) gives [evaluation_error(zero_divisor)].
?- catch(call(1), error(X, _), true) gives [type_error(callable, 1)].
?- catch(throw(a), a, n(X)) gives [1, 2, 3].
?- throw(_) gives [error(instantiation_error)].
