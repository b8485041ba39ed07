% Where Cairn differs from other Prologs.

?- unknown(_) gives [].
?- open(file, read, _) gives [error(existence_error(procedure, open/3))].
?- is_assoc(t) gives [error(existence_error(procedure, is_assoc/1))].
?- _ is 9223372036854775807 + 1 gives [error(evaluation_error(int_overflow))].
?- _ is 2 ** 63 gives [error(evaluation_error(int_overflow))].
?- _ is lcm(9223372036854775807, 2) gives [error(evaluation_error(int_overflow))].
?- _ is -9223372036854775807 * 2 gives [error(evaluation_error(int_overflow))].
?- catch((print(bye), halt), _, true) gives [halt, wrote("bye")].
?- aggregate_all(max(A), nth0(_, [b, c, a], A), X) gives [c].

% A program's own definitions come first, and the library keeps to its own.
number(one). length(rope, 3). succ(one, two). append(mine, mine, mine). member(ann, club). sort(a, block). write(letter).
?- number(A), length(B, _), succ(_, C), sort(D, _), write(E), X = [A, B, C, D, E] gives [[one, rope, two, a, letter]].
?- append([a], [b], _) gives [].
?- append([[b], [a, b]], L), list_to_set(L, S), setof(A, memberchk(A, S), X) gives [[b]].
?- maplist(member(X), [club]) gives [ann].
?- last([a], a), assertz(last(own, own)), last(X, _) gives [own].
?- dynamic(last/2), last([a], _) gives [].
