% Naive reverse of thirty items, which is 496 inferences, in two kinds of loop.

app([], Ys, Ys).
app([X|Xs], Ys, [X|Zs]) :- app(Xs, Ys, Zs).

nrev([], []).
nrev([X|Xs], Reversed) :- nrev(Xs, Rest), app(Rest, [X], Reversed).

failing(N, Items) :- between(1, N, _), nrev(Items, _), fail.
failing(_, _).

recursive(N, Items) :- ( N =:= 0 -> true ; nrev(Items, _), M is N - 1, recursive(M, Items) ).

check(First) :- numlist(1, 30, Items), nrev(Items, [First|_]).
