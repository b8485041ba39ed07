% The polybox circuit, with its equations solved in both directions. With every
% part assumed to work they contradict each other, and give new values without end.

assumable(ok(_)).
multiplier(m1, a, c, x). multiplier(m2, b, d, y). multiplier(m3, c, e, z).
adder(a1, x, y, f). adder(a2, y, z, g).
value(a, 3). value(b, 2). value(c, 2). value(d, 3). value(e, 3). value(f, 10). value(g, 12).

value(Out, V) :- multiplier(M, A, B, Out), ok(M), value(A, X), value(B, Y), V is X * Y.
value(Out, V) :- adder(P, A, B, Out), ok(P), value(A, X), value(B, Y), V is X + Y.
value(A, X) :- ( adder(P, A, B, Out) ; adder(P, B, A, Out) ), ok(P), value(Out, V), value(B, Y), X is V - Y.
false :- member(Wire, [x, y, z, f, g]), value(Wire, V), value(Wire, W), V \= W.

%? label ?- value(y, 6).
%> label {ok(m2)} {ok(a2) ok(m3)}
%> nogoods {ok(a1) ok(m1) ok(m2)} {ok(a1) ok(a2) ok(m1) ok(m3)}
%> diagnoses {ok(a1)} {ok(m1)} {ok(a2) ok(m2)} {ok(m2) ok(m3)}
%? label ?- \+ ok(m1).
%> error: a negation depends on an assumable, but a label needs support that more assumptions cannot take away
%? label ?- ok(Part).
%> error: cannot assume ok(_A), which has a variable: give it a range, as in assumable(ok(C)) :- part(C)
