% What a program can find out about itself and its run.

gensym(Base, Name) :- must_be(atomic, Base), '$next'(Base, N), atom_concat(Base, N, Name).

% The tree's tables follow every change of the program, so there is never anything to abolish.
abolish_all_tables.

statistics(Key, Value) :-
    must_be(atom, Key), '$clock'(Seconds, Resolutions),
    (   memberchk(Key, [cputime, process_cputime]) -> Value = Seconds
    ;   Key == inferences -> Value = Resolutions
    ;   memberchk(Key, [runtime, walltime]) -> Now is truncate(Seconds * 1000), '$lap'(Key, Now, Value)
    ;   Key == real_time -> Now is truncate(Seconds), '$lap'(Key, Now, Value)
    ;   domain_error(key, Key)
    ).

% A time comes with how much of it has passed since it was last asked for.
'$lap'(Key, Now, Value) :-
    atom_concat('$', Key, Name), catch(nb_getval(Name, Before), _, Before = 0),
    nb_setval(Name, Now), Lap is Now - Before, Value = [Now, Lap].

listing :- listing(_/_).

listing(Spec) :-
    must_be(nonvar, Spec),
    (   is_list(Spec) -> maplist('$listing', Spec)
    ;   Spec = Name/Arity -> '$each_listed'(Name, Arity)
    ;   Spec = Name//Written -> must_be(integer, Written), Arity is Written + 2, '$each_listed'(Name, Arity)
    ;   atom(Spec) -> '$each_listed'(Spec, _)
    ;   type_error(predicate_indicator, Spec)
    ).
'$listing'(Spec) :- listing(Spec).

'$each_listed'(Name, Arity) :- ( '$clauses'(Name, Arity, Clauses), '$portray_all'(Clauses), fail ; true ).
'$portray_all'([]) :- nl.
'$portray_all'([Clause|Clauses]) :- portray_clause(Clause), '$portray_all'(Clauses).

portray_clause(Clause) :- '$portray'(Clause, Text), write(Text).
