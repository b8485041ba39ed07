% All solutions.

age(ann, 7). age(bob, 5). age(cy, 7). age(di, 9).
?- findall(P, age(P, 7), X) gives [[ann, cy]].
?- findall(P, age(P, 7), X, [end]) gives [[ann, cy, end]].
?- findall(A-_, member(A, [_, b]), X) gives [[_-_, b-_]].
?- findall(L, (age(_, A), findall(P, age(P, A), L)), X) gives [[[ann, cy], [bob], [ann, cy], [di]]].
?- bagof(P, age(P, A), L), X = A-L gives [5-[bob], 7-[ann, cy], 9-[di]].
?- bagof(A, P^age(P, A), X) gives [[7, 5, 7, 9]].
?- setof(A, P^age(P, A), X) gives [[5, 7, 9]].
?- setof(A-L, setof(P, age(P, A), L), X) gives [[5-[bob], 7-[ann, cy], 9-[di]]].
?- bagof(P, age(P, 1), X) gives [].
?- bagof(A, (A = B ; A = C), L), X = t(B, C, L) gives [t(D, E, [D, E])].
?- aggregate_all(count, age(_, _), X) gives [4].
?- aggregate_all(count, fail, X) gives [0].
?- aggregate_all(sum(A * 2), age(_, A), X) gives [56].
?- aggregate_all(max(A), age(_, A), X) gives [9].
?- aggregate_all(min(A + 1), age(_, A), X) gives [6].
?- aggregate_all(max(A), fail, X) gives [].
?- aggregate_all(max(A, P), age(P, A), X) gives [max(9, di)].
?- aggregate_all(min(A, P), age(P, A), X) gives [min(5, bob)].
?- aggregate_all(bag(A), age(_, A), X) gives [[7, 5, 7, 9]].
?- aggregate_all(set(A), age(_, A), X) gives [[5, 7, 9]].
?- between(1, 3, X) gives [1, 2, 3].
?- between(1, inf, X), X > 2, ! gives [3].
?- between(3, 1, X) gives [].
?- between(1, a, _) gives [error(type_error(integer, a))].
