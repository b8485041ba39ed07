% Predicates that call a goal on the items of lists.

maplist(G, As) :- '$map'(As, G).
'$map'([], _).
'$map'([A|As], G) :- call(G, A), '$map'(As, G).

maplist(G, As, Bs) :- '$map'(As, Bs, G).
'$map'([], [], _).
'$map'([A|As], [B|Bs], G) :- call(G, A, B), '$map'(As, Bs, G).

maplist(G, As, Bs, Cs) :- '$map'(As, Bs, Cs, G).
'$map'([], [], [], _).
'$map'([A|As], [B|Bs], [C|Cs], G) :- call(G, A, B, C), '$map'(As, Bs, Cs, G).

maplist(G, As, Bs, Cs, Ds) :- '$map'(As, Bs, Cs, Ds, G).
'$map'([], [], [], [], _).
'$map'([A|As], [B|Bs], [C|Cs], [D|Ds], G) :- call(G, A, B, C, D), '$map'(As, Bs, Cs, Ds, G).

foldl(_, [], V, V).
foldl(G, [A|As], V0, V) :- call(G, A, V0, V1), foldl(G, As, V1, V).

foldl(_, [], [], V, V).
foldl(G, [A|As], [B|Bs], V0, V) :- call(G, A, B, V0, V1), foldl(G, As, Bs, V1, V).

include(G, Xs, In) :- partition(G, Xs, In, _).
exclude(G, Xs, Out) :- partition(G, Xs, _, Out).

partition(_, [], [], []).
partition(G, [X|Xs], In, Out) :-
    (   call(G, X)
    ->  In = [X|Rest], partition(G, Xs, Rest, Out)
    ;   Out = [X|Rest], partition(G, Xs, In, Rest)
    ).

convlist(_, [], []).
convlist(G, [X|Xs], Ys) :- ( call(G, X, Y) -> Ys = [Y|Rest] ; Ys = Rest ), convlist(G, Xs, Rest).

% A merge sort: runs of one item are merged in pairs until one run is left.
predsort(G, List, Sorted) :- must_be(list, List), maplist('$singleton', List, Runs), '$merge_all'(Runs, G, Run), !, Sorted = Run.
'$singleton'(X, [X]).

'$merge_all'([], _, []).
'$merge_all'([Run|Runs], G, Sorted) :-
    ( Runs == [] -> Sorted = Run ; '$merge_pairs'([Run|Runs], G, Fewer), '$merge_all'(Fewer, G, Sorted) ).

'$merge_pairs'([Xs, Ys|Runs], G, [Zs|Fewer]) :- !, '$merge'(Xs, Ys, G, Zs), '$merge_pairs'(Runs, G, Fewer).
'$merge_pairs'(Runs, _, Runs).

'$merge'([], Ys, _, Ys) :- !.
'$merge'(Xs, [], _, Xs) :- !.
'$merge'([X|Xs], [Y|Ys], G, Zs) :-
    call(G, Order, X, Y), !,
    (   Order == (<) -> Zs = [X|Rest], '$merge'(Xs, [Y|Ys], G, Rest)
    ;   Order == (>) -> Zs = [Y|Rest], '$merge'([X|Xs], Ys, G, Rest)
    ;   Order == (=) -> '$merge'([X|Xs], Ys, G, Zs)
    ).

% Lambdas: Parameters>>Goal is copied before each call, but for the variables of Free in Free/Parameters.

'>>'(Ps, G) :- '$lambda'(Ps, G, []).
'>>'(Ps, G, A) :- '$lambda'(Ps, G, [A]).
'>>'(Ps, G, A, B) :- '$lambda'(Ps, G, [A, B]).
'>>'(Ps, G, A, B, C) :- '$lambda'(Ps, G, [A, B, C]).
'>>'(Ps, G, A, B, C, D) :- '$lambda'(Ps, G, [A, B, C, D]).

'$lambda'(Head, G, Args) :-
    copy_term(Head-G, Copy-Body),
    ( nonvar(Head), Head = Free/_ -> Copy = Free/Parameters ; Copy = Parameters ),
    must_be(list, Parameters),
    ( same_length(Parameters, Given), append(Given, Extra, Args) -> Parameters = Given ; domain_error(lambda_parameters, Head) ),
    apply(Body, Extra).

apply(G, Args) :- ( Args == [] -> call(G) ; must_be(callable, G), must_be(list, Args), G =.. Parts, append(Parts, Args, All), Goal =.. All, call(Goal) ).
