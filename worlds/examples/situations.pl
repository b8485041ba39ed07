% What the frame problem costs: frame axioms beside clause replacement, on one history.
%
% A tower of 33 blocks is moved to a new place, one block at a time. After every move
% we ask for all stacks of three, in three ways, and count the resolutions of each.
%
%   cairn query situations compare
%
% A frame axiom carries each fact through each move. Prolog goes back to the start every
% time, so a query costs more as the history grows. The shared tree remembers the last
% situation, but still carries every fact over. Replacement touches only what moved.

:- forall(between(1, 32, B), (Below is B + 1, assertz(initially(on(B, Below))))).
initially(on(33, table)).

step(1, move(1, 2, table)).
step(N, move(N, From, To)) :- N > 1, From is N + 1, To is N - 1.

% The situation calculus. A situation is start, or do(Move, Situation).
holds(Fact, start) :- initially(Fact).
holds(on(B, To), do(move(B, _, To), _)).                         % the effect axiom
holds(on(B, S), do(move(Moved, _, _), Before)) :-                % the frame axiom
    holds(on(B, S), Before), B \= Moved.

stack(X, Y, Z, Situation) :- holds(on(X, Y), Situation), holds(on(Y, Z), Situation).

% Clause replacement. A state is a theory, and nothing says what stays the same.
:- dynamic on/2.
stack(X, Y, Z) :- on(X, Y), on(Y, Z).

result(move(B, From, To), State, Next) :- replace(State, on(B, From), on(B, To), Next).

% The comparison. It fails if the three ways ever disagree.
compare :-
    theory(Rules),
    findall(Fact, initially(Fact), Facts),
    foldl([Fact, T, U]>>add(T, Fact, U), Facts, Rules, State),
    format("Resolutions for each query of stack(X, Y, Z)~n~n"),
    row(moves, 'frame axioms', 'frame axioms', clause),
    row('', 'in Prolog', 'on the tree', replacement),
    compare(0, start, Rules, State).

compare(N, Situation, Rules, State) :-
    measure(X-Y-Z, stack(X, Y, Z, Situation), Stacks, InProlog),
    measure(X-Y-Z, demo(Rules, stack(X, Y, Z, Situation)), Stacks, OnTree),
    measure(X-Y-Z, demo(State, stack(X, Y, Z)), Stacks, Replacing),
    ( memberchk(N, [0, 1, 2, 4, 8, 16, 32]) -> row(N, InProlog, OnTree, Replacing) ; true ),
    (   N = 32
    ->  true
    ;   M is N + 1, step(M, Move), result(Move, State, Next),
        compare(M, do(Move, Situation), Rules, Next)
    ).

measure(Answer, Goal, Answers, Cost) :-
    resolutions(findall(Answer, Goal, Found), Cost),
    msort(Found, Answers).

row(A, B, C, D) :- format("~t~w~5|~t~w~20|~t~w~35|~t~w~50|~n", [A, B, C, D]).
