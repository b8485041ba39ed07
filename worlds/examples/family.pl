% Whose grandfather is Tom? Unification and resolution at their smallest.
%
%   cairn query family 'grandfather(tom, X)'

grandfather(Elder, Child) :- father(Elder, Parent), parent(Parent, Child).

parent(Parent, Child) :- father(Parent, Child).
parent(Parent, Child) :- mother(Parent, Child).

father(tom, eve).
mother(eve, tim).
