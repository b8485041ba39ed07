% Makes each move by retract and assert, and proves above/2 afresh for the block that moved.

:- dynamic on/2, block/1.

above(X, Y) :- on(X, Y), block(Y).
above(X, Y) :- on(X, Z), above(Z, Y).

timed :-
    move(Block, From, To),
    once(retract(on(Block, From))), assertz(on(Block, To)),
    above(Block, _),
    fail.
timed.

check(Pairs) :- aggregate_all(count, above(_, _), Pairs).
