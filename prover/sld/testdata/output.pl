% write/1 and format/2.

?- write(f('A b', "s", [1, 2], -1, a:b)), nl gives [yes, wrote("f(A b,s,[1,2],-1,a:b)\n")].
?- writeq(f('A b', "s", (a :- b, c))) gives [yes, wrote("f('A b',\"s\",(a:-b,c))")].
?- print('A'), tab(2), put_char(x), writeln(y) gives [yes, wrote("'A'  xy\n")].
?- write_canonical(1 + 'A') gives [yes, wrote("+(1,'A')")].
?- T = f(A, _, A), numbervars(T, 0, _), print(T) gives [yes, wrote("f(A,B,A)")].
?- format("~w and ~q~n", ['A', 'B']) gives [yes, wrote("A and 'B'\n")].
?- format("~a~~~i~s", [a, skipped, `bc`]), format("~w", lone) gives [yes, wrote("a~bclone")].
?- format("~d ~2d ~D ~2d", [12, 1234, -1234567, 5]) gives [yes, wrote("12 12.34 -1,234,567 0.05")].
?- format("~2f ~0f ~1f ~e", [3.14159, 2.7, 3, 100.0]) gives [yes, wrote("3.14 3 3.0 1.000000e+02")].
?- format("~8r ~16R ~*c", [8, 255, 3, 0'x]) gives [yes, wrote("10 FF xxx")].
?- format("~w~t~6|~t~w~4+~t~w~t~5+|", [ab, 7, c]) gives [yes, wrote("ab       7  c  |")].
?- write(ab), format("~`-t~5|~n") gives [yes, wrote("ab---\n")].
?- format(atom(X), "~w-~w", [a, b]) gives ['a-b'].
?- op(700, xfx, likes), writeq(likes(a, b)), current_op(X, _, likes) gives [700, wrote("a likes b")].
?- format("~w ~w", [a]) gives [error(format('not enough arguments'))].
?- format("~w", [a, b]) gives [error(format('too many arguments'))].
