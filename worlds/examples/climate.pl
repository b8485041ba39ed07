% A feedback loop that depth-first search never leaves, and the tree does.
%
% Warming melts the ice, less ice reflects less light, and that warms the
% climate. Prolog goes round this circle for ever. The tree
% shares the repeated subgoal, so the order of the clauses does not matter:
%
%   cairn query climate iceMelts

:- dynamic hotterSun/0.

warmerClimate :- hotterSun.
warmerClimate :- albedoDecrease.
warmerClimate :- carbonIncrease.

iceMelts :- warmerClimate.
albedoDecrease :- iceMelts.

carbonIncrease.
