% Association lists, as AVL trees. A tree is t, or t(Key, Value, Height, Left, Right).

empty_assoc(t).

get_assoc(Key, Tree, Value) :- '$assoc'(Tree), '$get'(Tree, Key, Value).
'$get'(t(K, V, _, L, R), Key, Value) :-
    ( Key == K -> Value = V ; Key @< K -> '$get'(L, Key, Value) ; '$get'(R, Key, Value) ).

'$assoc'(Tree) :-
    (   var(Tree) -> instantiation_error(Tree)
    ;   Tree == t -> true
    ;   Tree \= t(_, _, _, _, _) -> type_error(assoc, Tree)
    ;   true
    ).

put_assoc(Key, Tree, Value, New) :- '$assoc'(Tree), '$put'(Tree, Key, Value, New).

'$put'(t, Key, Value, t(Key, Value, 1, t, t)).
'$put'(t(K, V, H, L, R), Key, Value, New) :-
    (   Key == K -> New = t(K, Value, H, L, R)
    ;   Key @< K -> '$put'(L, Key, Value, Left), '$balance'(K, V, Left, R, New)
    ;   '$put'(R, Key, Value, Right), '$balance'(K, V, L, Right, New)
    ).

'$height'(t, 0).
'$height'(t(_, _, H, _, _), H).

'$node'(K, V, L, R, Tree) :- '$height'(L, A), '$height'(R, B), H is max(A, B) + 1, Tree = t(K, V, H, L, R).

'$lean'(t(_, _, _, L, R), Lean) :- '$height'(L, A), '$height'(R, B), Lean is B - A.

'$balance'(K, V, L, R, Tree) :-
    '$node'(K, V, L, R, Plain), '$lean'(Plain, Lean),
    (   Lean < -1
    ->  ( '$lean'(L, 1) -> '$rotate_left'(L, Left) ; Left = L ), '$rotate_right'(t(K, V, _, Left, R), Tree)
    ;   Lean > 1
    ->  ( '$lean'(R, -1) -> '$rotate_right'(R, Right) ; Right = R ), '$rotate_left'(t(K, V, _, L, Right), Tree)
    ;   Tree = Plain
    ).

'$rotate_left'(t(K, V, _, A, t(J, W, _, B, C)), Tree) :- '$node'(K, V, A, B, Left), '$node'(J, W, Left, C, Tree).
'$rotate_right'(t(K, V, _, t(J, W, _, A, B), C), Tree) :- '$node'(K, V, B, C, Right), '$node'(J, W, A, Right, Tree).

list_to_assoc(Pairs, Tree) :-
    must_be(list(pair), Pairs), pairs_keys(Pairs, Keys),
    ( is_set(Keys) -> foldl('$put_pair', Pairs, t, Tree) ; domain_error(unique_key_pairs, Pairs) ).
'$put_pair'(K-V, Tree, New) :- '$put'(Tree, K, V, New).

assoc_to_list(Tree, Pairs) :- '$assoc'(Tree), '$in_order'(Tree, [], Pairs).
'$in_order'(t, Pairs, Pairs).
'$in_order'(t(K, V, _, L, R), Later, Pairs) :- '$in_order'(R, Later, Right), '$in_order'(L, [K-V|Right], Pairs).

assoc_to_keys(Tree, Keys) :- assoc_to_list(Tree, Pairs), pairs_keys(Pairs, Keys).
assoc_to_values(Tree, Values) :- assoc_to_list(Tree, Pairs), pairs_values(Pairs, Values).
gen_assoc(Key, Tree, Value) :- assoc_to_list(Tree, Pairs), member(Key-Value, Pairs).
