% The list library.

?- append(A, B, [1, 2]), X = A+B gives [[]+[1, 2], [1]+[2], [1, 2]+[]].
?- append([[a], [], [b, c]], X) gives [[a, b, c]].
?- member(X, [a, b]) gives [a, b].
?- memberchk(f(X), [g(0), f(1), f(2)]) gives [1].
?- length([a, b], X) gives [2].
?- length(X, 2) gives [[_, _]].
?- length([a|_], X), X > 2, ! gives [3].
?- length(a, _) gives [error(type_error(list, a))].
?- nth0(1, [a, b], X) gives [b].
?- nth1(X, [a, b, a], a) gives [1, 3].
?- nth1(0, [a], _) gives [].
?- nth1(2, [a, b, c], E, R), X = E-R gives [b-[a, c]].
?- nth0(_, X, z, [a]) gives [[z, a], [a, z]].
?- reverse([1, 2, 3], X) gives [[3, 2, 1]].
?- last([1, 2, 3], X) gives [3].
?- msort([b, 1, a, f(x), 1, 2.0], X) gives [[1, 1, 2.0, a, b, f(x)]].
?- sort([c, a, b, a], X) gives [[a, b, c]].
?- sort(1, @>=, [f(1, a), f(2, b), f(1, c)], X) gives [[f(2, b), f(1, a), f(1, c)]].
?- keysort([b-1, a-2, b-0], X) gives [[a-2, b-1, b-0]].
?- sort([a|_], _) gives [error(instantiation_error)].
by_length(Order, A, B) :- atom_length(A, M), atom_length(B, N), compare(Order, M, N).
?- predsort(by_length, [ccc, a, dddd, bb, e], X) gives [[a, bb, ccc, dddd]].
?- select(b, [a, b, c, b], X) gives [[a, c, b], [a, b, c]].
?- select(b, [a, b], z, X) gives [[a, z]].
?- selectchk(b, [b, a, b], X) gives [[a, b]].
?- permutation([1, 2, 3], X) gives [[1, 2, 3], [1, 3, 2], [2, 1, 3], [2, 3, 1], [3, 1, 2], [3, 2, 1]].
?- numlist(1, 4, L), sum_list(L, S), max_list(L, H), min_list(L, M), X = [S, H, M] gives [[10, 4, 1]].
?- max_member(A, [b, f(a), 1]), min_member(B, [b, f(a), 1]), X = A-B gives [f(a)-1].
?- delete([a, f(1), b, f(2)], f(_), X) gives [[a, b]].
?- subtract([a, b, c], [b], X) gives [[a, c]].
?- union([a, b], [b, c], X) gives [[a, b, c]].
?- intersection([a, b], [b, c], X) gives [[b]].
?- list_to_set([b, a, b, 1, 1.0, a], X) gives [[b, a, 1, 1.0]].
?- list_to_set([], X) gives [[]].
?- flatten([a, [b, [], [c]], d], X) gives [[a, b, c, d]].
?- clumped([a, a, b, a], X) gives [[a-2, b-1, a-1]].
?- pairs_keys_values(X, [a, b], [1, 2]) gives [[a-1, b-2]].
?- transpose_pairs([a-2, b-1], X) gives [[1-b, 2-a]].
?- group_pairs_by_key([a-1, a-2, b-3], X) gives [[a-[1, 2], b-[3]]].
?- ord_union([a, c], [b, c], U), ord_subtract(U, [b, d], S), ord_intersection(U, [c, d], I), X = [U, S, I] gives [[[a, b, c], [a, c], [c]]].
?- ord_subset([a, c], [a, b, c]), ord_memberchk(b, [a, b]), \+ ord_memberchk(c, [a, d]) gives [yes].

?- maplist(succ, [1, 2], X) gives [[2, 3]].
?- maplist(plus, [1, 2], [10, 20], X) gives [[11, 22]].
?- foldl(plus, [1, 2, 3], 0, X) gives [6].
?- include(integer, [a, 1, b, 2], X) gives [[1, 2]].
?- exclude(integer, [a, 1, b, 2], X) gives [[a, b]].
?- maplist([A, B]>>(B is A * A), [1, 2, 3], X) gives [[1, 4, 9]].
?- maplist({X}/[A]>>(A = X), [1, 1]) gives [1].

square(N, Tree, New) :- M is N * N, put_assoc(N, Tree, M, New).
?- empty_assoc(E), foldl(square, [5, 1, 3, 9, 7, 8, 2, 3], E, T), get_assoc(7, T, V), assoc_to_keys(T, Ks), X = V-Ks
   gives [49-[1, 2, 3, 5, 7, 8, 9]].

% Backtracking frees list cells for reuse. What was kept must not change.
?- findall(A, append(A, _, [1, 2, 3]), X) gives [[[], [1], [1, 2], [1, 2, 3]]].
?- append([a, b], [c], Old), ( append([1, 2, 3], [], _), fail ; append([x], [y], New) ), X = Old-New gives [[a, b, c]-[x, y]].
?- catch((append([a, b], [], L), throw(L)), Ball, append([1, 2], [], New)), X = Ball-New gives [[a, b]-[1, 2]].
?- numlist(1, 10000, L), member(X, [1, 2]), append(L, [], A), \+ \+ append(L, [z], _), append(L, [], B), A == L, B == L gives [1, 2].
