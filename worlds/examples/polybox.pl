% The polybox circuit: which of five parts could be at fault?
%
%   cairn query polybox 'value(y, 6)' --label
%
% Three multipliers feed two adders. The inputs should make both outputs 12, but f reads 10.
% The nogoods are the sets of parts that cannot all be working, and each diagnosis
% is a least set of parts whose failure would explain what was seen.

assumable(ok(Part)) :- multiplier(Part, _, _, _) ; adder(Part, _, _, _).

multiplier(m1, a, c, x).
multiplier(m2, b, d, y).
multiplier(m3, c, e, z).
adder(a1, x, y, f).
adder(a2, y, z, g).

value(a, 3). value(b, 2). value(c, 2). value(d, 3). value(e, 3).
value(f, 10). value(g, 12).

% A part that works gives its output from its inputs, and an adder also gives one input from the rest.
value(Out, V) :- multiplier(M, A, B, Out), ok(M), value(A, X), value(B, Y), V is X * Y.
value(Out, V) :- adder(P, A, B, Out), ok(P), value(A, X), value(B, Y), V is X + Y.
value(A, X) :- ( adder(P, A, B, Out) ; adder(P, B, A, Out) ), ok(P), value(Out, V), value(B, Y), X is V - Y.

% A wire has one value.
false :- member(Wire, [x, y, z, f, g]), value(Wire, V), value(Wire, W), V \= W.
