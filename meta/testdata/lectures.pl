% The examples of the lecture notes on resolution and on Horn clauses.

grandfather(X, Z) :- father(X, Y), parent(Y, Z).
parent(X, Y) :- father(X, Y).
parent(X, Y) :- mother(X, Y).
father(tom, eve).
mother(eve, tim).

%? why ?- grandfather(tom, X).
%> X = tim
%>   grandfather(tom, tim): rule, line 3
%>     father(tom, eve): fact, line 6
%>     parent(eve, tim): rule, line 5
%>       mother(eve, tim): fact, line 7
%? depth-first ?- grandfather(tom, X).
%> X = tim

%? ?- f(X, g(Y)) = f(g(Z), Z).
%> X = g(g(_A)), Y = _A, Z = g(_A)
%? ?- f(X, g(X), b) = f(a, g(Z), Z).
%> false
%? ?- f(X, g(X)) = f(Z, Z).
%> false

warmerClimate :- hotterSun.
warmerClimate :- albedoDecrease.
warmerClimate :- carbonIncrease.
iceMelts :- warmerClimate.
albedoDecrease :- iceMelts.
carbonIncrease.
hotterSun :- false.

%? ?- iceMelts.
%> true
%? deepening ?- iceMelts.
%> true
%? depth-first ?- iceMelts.
%> limit
