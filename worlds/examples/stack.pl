% Shanahan's stack/3: a search tree that grows and shrinks with the clauses.
%
% No pile here is three blocks high, so stack(X, Y, Z) has no answer. Adding
% a clause grafts one branch onto the same tree, and that branch is a proof:
%
%   cairn query stack 'stack(X, Y, Z)' --add 'on(e, a)'

stack(X, Y, Z) :- on(X, Y), on(Y, Z).

on(a, b).
on(c, d).
