% Output, and terms as text.

format(Format) :- format(user_output, Format, []).
format(Format, Args) :- format(user_output, Format, Args).

write(X) :- write(user_output, X).
writeln(X) :- writeln(user_output, X).
writeq(X) :- writeq(user_output, X).
print(X) :- writeq(user_output, X).
write_canonical(X) :- format(user_output, '~k', [X]).
put_char(C) :- put_char(user_output, C).
tab(N) :- tab(user_output, N).
nl :- nl(user_output).
flush_output.

write(S, X) :- format(S, '~w', [X]).
writeln(S, X) :- format(S, '~w~n', [X]).
writeq(S, X) :- format(S, '~q', [X]).
put_char(S, C) :- format(S, '~c', [C]).
tab(S, N) :- Count is max(N, 0), format(S, '~*c', [Count, 32]).
nl(S) :- format(S, '~n', []).
flush_output(S) :- must_be(nonvar, S), ( memberchk(S, [user_output, user_error, user]) -> true ; existence_error(stream, S) ).
current_output(S) :- ( S = user_output -> true ; \+ memberchk(S, [user_error, user]), domain_error(stream, S) ).

write_term(X, Options) :-
    must_be(list, Options), maplist('$write_option', Options),
    (   memberchk(ignore_ops(true), Options) -> format('~k', [X])
    ;   memberchk(quoted(true), Options) -> writeq(X)
    ;   write(X)
    ).

'$write_option'(Option) :-
    must_be(nonvar, Option),
    (   compound(Option), \+ ( Option =.. [Name, Value], memberchk(Name, [quoted, ignore_ops, numbervars]), \+ '$boolean'(Value) ) -> true
    ;   domain_error(write_option, Option)
    ).
'$boolean'(Value) :- must_be(nonvar, Value), memberchk(Value, [true, false]).

term_to_atom(X, Atom) :- ( var(Atom) -> format(atom(Atom), '~q', [X]) ; atom_to_term(Atom, X, _) ).
term_string(X, String) :- ( var(String) -> format(string(String), '~q', [X]) ; atom_to_term(String, X, _) ).

atomic_list_concat(Parts, Atom) :- must_be(list, Parts), maplist('$bound', Parts), atomic_list_concat(Parts, '', Atom).
'$bound'(X) :- must_be(nonvar, X).

string_code(N, String, Code) :-
    ( integer(N), N < 0 -> domain_error(not_less_than_zero, N) ; true ), string_codes(String, Codes), nth1(N, Codes, Code).

compound_name_arguments(X, Name, Args) :- X =.. [Name|Args], must_be(compound, X).
compound_name_arity(X, Name, Arity) :- functor(X, Name, Arity), must_be(compound, X).
