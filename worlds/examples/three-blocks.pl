% Is a green block on one that is not green? Yes, though nobody can say which.
%
%   cairn prove three-blocks 'on(X, Y), green(X), \+ green(Y)'
%
% If b is green, it is b on c. If not, it is a on b. Prolog would take b not to
% be green, since nothing says that it is. The first-order prover takes both cases.

on(a, b).
on(b, c).

green(a).
false :- green(c).
