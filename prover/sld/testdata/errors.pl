% The errors of built-ins are the standard's, or else SWI-Prolog's.

?- atom_chars(_, word) gives [error(type_error(list, word))].
?- atom_codes(w, w) gives [error(type_error(list, w))].
?- atom_codes(X, "word") gives [word].
?- atom_chars(_, [w, 1]) gives [error(type_error(character, 1))].
?- number_codes(_, '12') gives [error(type_error(list, '12'))].
?- char_code(_, w) gives [error(type_error(integer, w))].
?- char_code(119, _) gives [error(type_error(character, 119))].
?- atom_length(f(w), _) gives [error(type_error(atom, f(w)))].
?- atom_length(w, -2) gives [error(domain_error(not_less_than_zero, -2))].
?- sub_atom(word, 9, -2, _, _) gives [error(domain_error(not_less_than_zero, -2))].

?- functor(_, g, -2) gives [error(domain_error(not_less_than_zero, -2))].
?- arg(-2, g(w), _) gives [error(domain_error(not_less_than_zero, -2))].
?- g(w) =.. 4 gives [error(type_error(list, 4))].
?- _ =.. [g(w), w] gives [error(type_error(atom, g(w)))].
?- term_variables(g(_), [w|w]) gives [error(type_error(list, [w|w]))].
?- sort([w], w) gives [error(type_error(list, w))].
?- findall(w, true, w) gives [error(type_error(list, w))].
?- setof(w, fail, w) gives [error(type_error(list, w))].
?- list_to_set([w|_], _) gives [error(instantiation_error)].
?- call((fail, 1)) gives [error(type_error(callable, (fail, 1)))].
?- clause(g(_), 5) gives [error(type_error(callable, 5))].
?- abolish([g/1]) gives [error(type_error(predicate_indicator, [g/1]))].
?- get_assoc(w, _, _) gives [error(instantiation_error)].
?- put_assoc(w, w, w, _) gives [error(type_error(assoc, w))].
?- must_be(var, w) gives [error(uninstantiation_error(w))].
?- write_term(w, [quoted(w)]) gives [error(domain_error(write_option, quoted(w)))].
?- flush_output(w) gives [error(existence_error(stream, w))].

?- op(1201, xfx, w) gives [error(domain_error(operator_priority, 1201))].
?- op(200, yfy, w) gives [error(domain_error(operator_specifier, yfy))].
?- op(200, xfx, 1) gives [error(type_error(list, 1))].
?- op(200, xfx, [w|_]) gives [error(instantiation_error)].
?- op(200, xfx, ',') gives [error(permission_error(modify, operator, ','))].
?- op(200, xf, +) gives [error(permission_error(create, operator, +))].
?- current_op(_, yfy, _) gives [error(domain_error(operator_specifier, yfy))].
?- current_op(_, _, 1) gives [error(type_error(atom, 1))].

?- char_type(X, to_lower('Q')) ; char_type(X, to_lower(q)) ; char_type(q, to_lower(X)) gives [q, q, 'Q'].
?- char_type(X, to_upper(q)) ; char_type('Q', to_upper(X)) ; code_type(X, to_upper(0'q)) gives ['Q', q, 0'Q].
?- char_type('Q', to_lower(q)) ; char_type(_, upper('Q')) ; char_type(g, xdigit(_)) ; char_type(_, digit(12)) gives [].
?- char_type('C', xdigit(X)) ; char_type(X, xdigit(12)) ; char_type(X, digit(0)) gives [12, c, '0'].
?- char_type('!', X) gives [ascii, graph, period, print, punct, to_lower(!), to_upper(!)].

% A term that shares its parts is compared and unified in time that follows its memory, and is too large to copy.
double(0, Leaf, Leaf) :- !.
double(N, Leaf, T + T) :- M is N - 1, double(M, Leaf, T).
?- double(80, V, A), double(80, W, B), A \== B, A = B, V == W, A == B, compare(X, A, B), \+ ground(A), term_variables(A, [_]) gives [=].
?- double(80, _, A), V = f(W), W = A, subsumes_term(_, V), V \= A gives [yes].
?- double(80, _, A), A =@= A gives [limit].
?- double(80, 0, A), _ is A gives [limit].
