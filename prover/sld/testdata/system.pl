% What a program can find out about itself and its run.

?- gensym(a, A), gensym(b, B), gensym(a, C), X = [A, B, C] gives [[a1, b1, a2]].
?- gensym(_, _) gives [error(instantiation_error)].

step(A, A). step(A, 'B c') :- step(A, _), ( A = 1 ; A = 2 ).
step(+).
?- listing(step/2) gives [yes, wrote("step(A, A).\nstep(A, 'B c') :-\n    step(A, _),\n    (A = 1 ; A = 2).\n\n")].
?- retractall(step(_, _)), listing(step) gives [yes, wrote("step(+).\n\n\n")].
?- listing(nothing) gives [yes].
?- listing(1) gives [error(type_error(predicate_indicator, 1))].
?- portray_clause(a - (*) = *) gives [yes, wrote("a-(*) = (*).\n")].

?- statistics(inferences, A), step(1, _), !, statistics(inferences, B), B > A gives [yes].
?- statistics(runtime, [A, _]), statistics(runtime, [B, Lap]), Lap =:= B - A, statistics(cputime, S), float(S) gives [yes].
?- statistics(mood, _) gives [error(domain_error(key, mood))].
