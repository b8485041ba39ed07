% Lists. A name that starts with $ is a helper.

append([], Ys, Ys).
append([X|Xs], Ys, [X|Zs]) :- append(Xs, Ys, Zs).

append(Lists, All) :- must_be(list, Lists), '$append'(Lists, All).
'$append'([], []).
'$append'([Xs|Lists], All) :- append(Xs, Rest, All), '$append'(Lists, Rest).

% Looking one cell ahead leaves no choice point on the last item.
member(X, [Y|Ys]) :- '$member'(Ys, Y, X).
'$member'(_, X, X).
'$member'([Y|Ys], _, X) :- '$member'(Ys, Y, X).

memberchk(X, [Y|Ys]) :- ( X = Y -> true ; memberchk(X, Ys) ).

prefix(Front, List) :- append(Front, _, List).

nextto(X, Y, [X, Y|_]).
nextto(X, Y, [_|Zs]) :- nextto(X, Y, Zs).

last([X|Xs], Last) :- '$last'(Xs, X, Last).
'$last'([], Last, Last).
'$last'([X|Xs], _, Last) :- '$last'(Xs, X, Last).

same_length([], []).
same_length([_|Xs], [_|Ys]) :- same_length(Xs, Ys).

% The second argument shrinks in step, so that reverse(Xs, [a, b]) ends too.
reverse(Xs, Ys) :- '$reverse'(Xs, Ys, [], Ys).
'$reverse'([], [], Ys, Ys).
'$reverse'([X|Xs], [_|Room], Done, Ys) :- '$reverse'(Xs, Room, [X|Done], Ys).

nth0(N, List, X) :- '$nth'(N, 0, List, X).
nth1(N, List, X) :- '$nth'(N, 1, List, X).
'$nth'(N, First, [Y|Ys], X) :- var(N), !, '$each'(Ys, Y, First, N, X).
'$nth'(N, First, List, X) :- must_be(nonneg, N), Skip is N - First, Skip >= 0, '$skip'(Skip, List, X).
'$each'(_, X, N, N, X).
'$each'([Y|Ys], _, I, N, X) :- J is I + 1, '$each'(Ys, Y, J, N, X).
'$skip'(N, [Y|Ys], X) :- ( N =:= 0 -> X = Y ; M is N - 1, '$skip'(M, Ys, X) ).

nth0(N, List, X, Rest) :- '$nth'(N, 0, List, X, Rest).
nth1(N, List, X, Rest) :- '$nth'(N, 1, List, X, Rest).
'$nth'(N, First, List, X, Rest) :-
    ( var(N) -> true ; must_be(nonneg, N), Skip is N - First, Skip >= 0, length(Front, Skip) ),
    '$split'(Front, List, X, Rest),
    length(Front, Before), N is First + Before.
'$split'([], [X|Rest], X, Rest).
'$split'([Y|Front], [Y|List], X, [Y|Rest]) :- '$split'(Front, List, X, Rest).

select(X, [X|Xs], Xs).
select(X, [Y|Xs], [Y|Ys]) :- select(X, Xs, Ys).

select(X, [X|Xs], Y, [Y|Xs]).
select(X, [Z|Xs], Y, [Z|Ys]) :- select(X, Xs, Y, Ys).

selectchk(X, List, Rest) :- select(X, List, Others), !, Rest = Others.

permutation(Xs, Ys) :- same_length(Xs, Ys), '$permutation'(Ys, Xs).
'$permutation'([], []).
'$permutation'([Y|Ys], Xs) :- select(Y, Xs, Rest), '$permutation'(Ys, Rest).

delete([], _, []).
delete([Y|Ys], X, Kept) :- ( Y \= X -> Kept = [Y|Rest] ; Kept = Rest ), delete(Ys, X, Rest).

flatten(Tree, List) :- '$flatten'(Tree, Flat, []), List = Flat.
'$flatten'(X, List, Rest) :-
    (   var(X) -> List = [X|Rest]
    ;   X == [] -> List = Rest
    ;   X = [Y|Ys] -> '$flatten'(Y, List, Middle), '$flatten'(Ys, Middle, Rest)
    ;   List = [X|Rest]
    ).

% Numbers.

numlist(Low, High, List) :- must_be(integer, Low), must_be(integer, High), Low =< High, '$numlist'(Low, High, [], List).
'$numlist'(Low, N, Done, List) :- ( N =:= Low -> List = [N|Done] ; M is N - 1, '$numlist'(Low, M, [N|Done], List) ).

sum_list(Xs, Sum) :- '$sum'(Xs, 0, Sum).
sumlist(Xs, Sum) :- '$sum'(Xs, 0, Sum).
'$sum'([], Sum, Sum).
'$sum'([X|Xs], Sum0, Sum) :- Sum1 is Sum0 + X, '$sum'(Xs, Sum1, Sum).

max_list([X|Xs], Max) :- foldl('$max', Xs, X, Max).
min_list([X|Xs], Min) :- foldl('$min', Xs, X, Min).
'$max'(X, Y, Z) :- Z is max(Y, X).
'$min'(X, Y, Z) :- Z is min(Y, X).

max_member(Max, List) :- sort(0, @>=, List, [Max|_]).
min_member(Min, List) :- sort(0, @=<, List, [Min|_]).

% Lists as sets.

subtract([], _, []).
subtract([X|Xs], Ys, Zs) :- ( memberchk(X, Ys) -> Zs = Rest ; Zs = [X|Rest] ), subtract(Xs, Ys, Rest).

intersection([], _, []).
intersection([X|Xs], Ys, Zs) :- ( memberchk(X, Ys) -> Zs = [X|Rest] ; Zs = Rest ), intersection(Xs, Ys, Rest).

union(Xs, Ys, Zs) :- subtract(Xs, Ys, Own), append(Own, Ys, Zs).

subset([], _).
subset([X|Xs], Ys) :- memberchk(X, Ys), subset(Xs, Ys).

is_set(List) :- is_list(List), sort(List, Set), same_length(List, Set).

list_to_set(List, Set) :-
    must_be(list, List), length(List, N), numlist(0, N, [_|Places]), pairs_keys_values(Pairs, List, Places),
    sort(1, @<, Pairs, Firsts), sort(2, @<, Firsts, InOrder), pairs_keys(InOrder, Set).

% Sorted lists as sets.

list_to_ord_set(List, Set) :- sort(List, Set).
ord_empty([]).
ord_union(Sets, Set) :- append(Sets, All), sort(All, Set).
ord_union(Xs, Ys, Set) :- append(Xs, Ys, All), sort(All, Set).
ord_add_element(Xs, X, Set) :- sort([X|Xs], Set).
ord_del_element(Xs, X, Set) :- ord_subtract(Xs, [X], Set).
ord_memberchk(X, [Y|Ys]) :- ( X @> Y -> ord_memberchk(X, Ys) ; X == Y ).
ord_subset(Xs, Ys) :- ord_subtract(Xs, Ys, []).
ord_disjoint(Xs, Ys) :- ord_intersection(Xs, Ys, []).
ord_intersection(Xs, Ys, Set) :- ord_subtract(Xs, Ys, Own), ord_subtract(Xs, Own, Set).

ord_subtract([], _, []).
ord_subtract([X|Xs], Ys, Set) :-
    (   Ys = [Y|Later], X @>= Y
    ->  ( X == Y -> ord_subtract(Xs, Later, Set) ; ord_subtract([X|Xs], Later, Set) )
    ;   Set = [X|Rest], ord_subtract(Xs, Ys, Rest)
    ).

% Pairs.

pairs_keys_values([], [], []).
pairs_keys_values([K-V|Pairs], [K|Ks], [V|Vs]) :- pairs_keys_values(Pairs, Ks, Vs).
pairs_keys(Pairs, Keys) :- pairs_keys_values(Pairs, Keys, _).
pairs_values(Pairs, Values) :- pairs_keys_values(Pairs, _, Values).

transpose_pairs(Pairs, Sorted) :- pairs_keys_values(Pairs, Ks, Vs), pairs_keys_values(Flipped, Vs, Ks), keysort(Flipped, Sorted).
map_list_to_pairs(G, Xs, Pairs) :- maplist(G, Xs, Keys), pairs_keys_values(Pairs, Keys, Xs).

group_pairs_by_key([], []).
group_pairs_by_key([K-V|Pairs], [K-[V|Vs]|Groups]) :- '$run'(Pairs, K, Vs, Rest), group_pairs_by_key(Rest, Groups).
'$run'(Pairs, K, Vs, Rest) :-
    ( Pairs = [J-V|Later], J == K -> Vs = [V|More], '$run'(Later, K, More, Rest) ; Vs = [], Rest = Pairs ).

clumped(Xs, Counts) :- pairs_keys(Pairs, Xs), group_pairs_by_key(Pairs, Groups), maplist('$count', Groups, Counts).
'$count'(K-Vs, K-N) :- length(Vs, N).
