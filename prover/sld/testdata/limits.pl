% Every case runs in 16 MiB. A runaway is a limit, which no program can catch.

deeper :- deeper, true.
wider(X) :- wider(f(X)).
choosy :- ( true ; true ), choosy.
hoard(N) :- assertz(kept(N)), M is N + 1, hoard(M).
bulky(L) :- length(Items, 100000), bulky([Items|L]).
wordy(A, L) :- atom_concat(A, x, B), wordy(B, [B|L]).
called(G) :- called((G, G)).
?- catch(deeper, _, true) gives [limit].
?- wider(a) gives [limit].
?- choosy gives [limit].
?- hoard(0) gives [limit].
?- bulky([]) gives [limit].
?- wordy(a, []) gives [limit].
?- called(true) gives [limit].
?- findall(A, between(1, inf, A), _) gives [limit].
?- length(_, 1000000000000) gives [limit].

% Deterministic loops take no room.
count(0).
count(N) :- N > 0, M is N - 1, count(M).
cutting(N) :- N =< 0, !.
cutting(N) :- member(Step, [1, 2]), !, M is N - Step, cutting(M).
guarded(N) :- ( catch(succ(M, N), _, fail) -> call(guarded, M) ; true ).
toggle(0) :- !.
toggle(N) :- assertz(flag(N)), retract(flag(_)), M is N - 1, toggle(M).
?- count(500000) gives [yes].
?- cutting(300000) gives [yes].
?- guarded(200000) gives [yes].
?- toggle(100000) gives [yes].
?- aggregate_all(count, between(1, 1000000, _), X) gives [1000000].
