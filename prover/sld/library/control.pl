% Control, all solutions, declarations and errors.

otherwise.
repeat.
repeat :- repeat.

ignore(G) :- ( call(G) -> true ; true ).
_ ^ G :- call(G).
_ : G :- call(G).   % there is only one module

bagof(Template, Goal, Bag) :-
    '$partial_list'(Bag), '$free'(Template, Goal, Inner, Witness),
    (   Witness == []
    ->  findall(Template, Inner, Found), Found \== [], Bag = Found
    ;   findall(Witness-Template, Inner, Pairs), '$group'(Pairs, Groups), member(Witness-Bag, Groups)
    ).

setof(Template, Goal, Set) :- '$partial_list'(Set), bagof(Template, Goal, Bag), sort(Bag, Set).

aggregate_all(What, Goal, Result) :-
    must_be(nonvar, What),
    ( '$aggregate'(What, Goal, Result, Call) -> call(Call) ; domain_error(aggregate_template, What) ).

'$aggregate'(count, G, N, '$total'(1, G, N)).
'$aggregate'(sum(X), G, Sum, '$total'(X, G, Sum)).
'$aggregate'(bag(X), G, Bag, findall(X, G, Bag)).
'$aggregate'(set(X), G, Set, '$set'(X, G, Set)).
'$aggregate'(max(X), G, Max, '$best'(@>=, X, [], G, Max, _)).
'$aggregate'(min(X), G, Min, '$best'(@=<, X, [], G, Min, _)).
'$aggregate'(max(X, W), G, max(Max, Witness), '$best'(@>=, X, W, G, Max, Witness)).
'$aggregate'(min(X, W), G, min(Min, Witness), '$best'(@=<, X, W, G, Min, Witness)).

'$set'(X, G, Set) :- findall(X, G, Bag), sort(Bag, Set).

% An expression counts as its value, and any other term by the standard order.
'$best'(Order, X, W, G, Best, Witness) :-
    findall(Value-W, (G, '$value'(X, Value)), Pairs), sort(1, Order, Pairs, [Best-Witness|_]).
'$value'(X, Value) :- ( compound(X) -> catch(Value is X, error(type_error(_, _), _), Value = X) ; Value = X ).

dynamic(Spec) :-
    must_be(nonvar, Spec),
    (   is_list(Spec) -> maplist('$dynamic', Spec)
    ;   Spec = (A, B) -> dynamic(A), dynamic(B)
    ;   Spec = Name/Arity -> '$declare'(Name, Arity)
    ;   Spec = Name//Written -> must_be(integer, Written), Arity is Written + 2, '$declare'(Name, Arity)
    ;   type_error(predicate_indicator, Spec)
    ).
'$dynamic'(Spec) :- dynamic(Spec).

abolish(Spec) :-
    ( Spec = Name/Arity -> dynamic(Spec) ; type_error(predicate_indicator, Spec) ), functor(Head, Name, Arity), retractall(Head).

op(Priority, Kind, Names) :-
    must_be(integer, Priority), '$priority'(Priority), must_be(atom, Kind), '$specifier'(Kind),
    (   atom(Names), Names \== [] -> '$op'(Priority, Kind, Names)
    ;   must_be(list(atom), Names), maplist('$op'(Priority, Kind), Names)
    ).

current_op(Priority, Kind, Name) :-
    ( var(Priority) -> true ; '$priority'(Priority) ),
    ( var(Kind) -> true ; '$specifier'(Kind) ),
    ( var(Name) -> true ; must_be(atom, Name) ),
    '$current_op'(Priority, Kind, Name).

'$priority'(P) :- ( integer(P), P >= 0, P =< 1200 -> true ; domain_error(operator_priority, P) ).
'$specifier'(Kind) :- ( memberchk(Kind, [xfx, xfy, yfx, fy, fx, xf, yf]) -> true ; domain_error(operator_specifier, Kind) ).

type_error(Type, X) :- throw(error(type_error(Type, X), _)).
domain_error(Domain, X) :- throw(error(domain_error(Domain, X), _)).
existence_error(Kind, X) :- throw(error(existence_error(Kind, X), _)).
instantiation_error(_) :- throw(error(instantiation_error, _)).

assertion(G) :- ( \+ G -> throw(error(assertion_failed(G), _)) ; true ).

must_be(Type, X) :-
    (   var(Type) -> instantiation_error(Type)
    ;   var(X), Type \== var -> instantiation_error(X)
    ;   '$has_type'(Type, X) -> true
    ;   '$not_a'(Type, X)
    ).

'$has_type'(list, X) :- is_list(X).
'$has_type'(list(Type), X) :- must_be(list, X), '$all_are'(X, Type).
'$has_type'(nonneg, X) :- integer(X), X >= 0.
'$has_type'(positive_integer, X) :- integer(X), X > 0.
'$has_type'(between(Low, High), X) :- must_be(number, X), Low =< X, X =< High.
'$has_type'(oneof(Values), X) :- memberchk(X, Values).
'$has_type'(integer, X) :- integer(X).
'$has_type'(float, X) :- float(X).
'$has_type'(number, X) :- number(X).
'$has_type'(var, X) :- var(X).
'$has_type'(nonvar, _).
'$has_type'(ground, X) :- ground(X).
'$has_type'(atom, X) :- atom(X).
'$has_type'(string, X) :- string(X).
'$has_type'(atomic, X) :- atomic(X).
'$has_type'(callable, X) :- callable(X).
'$has_type'(compound, X) :- compound(X).
'$has_type'(pair, _-_).
'$has_type'(boolean, X) :- memberchk(X, [true, false]).

'$all_are'([], _).
'$all_are'([X|Xs], Type) :- must_be(Type, X), '$all_are'(Xs, Type).

'$not_a'(Type, X) :-
    (   ( Type == ground ; Type == list, append(_, Tail, X), var(Tail) ) -> instantiation_error(X)
    ;   Type == var -> throw(error(uninstantiation_error(X), _))
    ;   memberchk(Type, [between(_, _), oneof(_)]) -> domain_error(Type, X)
    ;   memberchk(Type, [nonneg, positive_integer]) -> must_be(integer, X), type_error(Type, X)
    ;   memberchk(Type, [list, integer, float, number, atom, string, atomic, callable, compound, pair, boolean])
    ->  type_error(Type, X)
    ;   existence_error(type, Type)
    ).
