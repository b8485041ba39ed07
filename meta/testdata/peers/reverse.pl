% Naive reverse of thirty items, which is 496 inferences, as often as rounds/1 says.

app([], Ys, Ys).
app([X|Xs], Ys, [X|Zs]) :- app(Xs, Ys, Zs).

nrev([], []).
nrev([X|Xs], Reversed) :- nrev(Xs, Rest), app(Rest, [X], Reversed).

timed :- rounds(N), numlist(1, 30, Items), between(1, N, _), nrev(Items, _), fail.
timed.

check(First) :- numlist(1, 30, Items), nrev(Items, [First|_]).
