% A goal that ends on the tree also ends within a goal that depends on order.

list --> list, [and], item.
list --> item.
item --> [tea] ; [jam].
%? ?- phrase(list, [tea, and, jam]).
%> true
%? ?- phrase(list, [tea, and]).
%> false
%? ?- phrase((list, [and]), [tea, and, jam, and], Rest).
%> Rest = []
%> Rest = [jam, and]
%? 1 ?- phrase(list, L), L = [tea, _, tea].
%> L = [tea, and, tea]
%> ...

door(hall, lab). door(lab, yard). door(yard, hall). door(yard, lab). door(attic, hall).
left(X, Y) :- left(X, Z), door(Z, Y).
left(X, Y) :- door(X, Y).
right(X, Y) :- door(X, Y).
right(X, Y) :- door(X, Z), right(Z, Y).
late(X, Y) :- door(X, Y).
late(X, Y) :- late(X, Z), door(Z, Y).
rooms(X, L) :- ( setof(Y, right(X, Y), L) -> true ; L = [] ).
%? ?- rooms(attic, L), rooms(cellar, M).
%> L = [hall, lab, yard], M = []
%? ?- findall(_Y, left(lab, _Y), A), findall(_Y, right(lab, _Y), B), bagof(_Y, late(lab, _Y), C).
%> A = [hall, lab, yard], B = [hall, lab, yard], C = [hall, lab, yard]
%? ?- once(left(lab, X)), catch(left(X, yard), _, fail), maplist(left(attic), [hall, lab]), ignore(left(lab, attic)).
%> X = hall
%? ?- include(right(lab), [attic, hall], L), call(left, lab, yard), forall(left(lab, _Y), right(_Y, lab)).
%> L = [hall]
%? ?- catch(right(lab, X), _, fail).
%> X = hall
%> X = lab
%> X = yard
%? ?- left(lab, X), !.
%> X = hall
%? ?- ( late(lab, X), X == attic -> true ; X = none ).
%> X = none

% A long cycle takes the tree several rounds.
next(X, Y) :- between(1, 300, X), Y is X mod 300 + 1.
round(X, Y) :- next(X, Y).
round(X, Y) :- next(X, Z), round(Z, Y).
%? ?- findall(_Y, round(1, _Y), _L), length(_L, N).
%> N = 300

% It follows changes.
%? ?- theory(_T), add(_T, door(lab, attic), _U), demo(_T, rooms(lab, L)), demo(_U, rooms(lab, M)).
%> L = [hall, lab, yard], M = [attic, hall, lab, yard]

% What ends in Prolog keeps Prolog's order and duplicates, however long it takes.
count(0).
count(N) :- count(M), N is M + 1.
twice(a). twice(a).
%? ?- once((count(N), forall(between(1, 3000, _), twice(a)), N > 150)).
%> N = 151
%? ?- once(late(lab, X)), once((count(N), N > 1000)).
%> X = yard, N = 1001
%? ?- findall(_X, (between(1, 5000, _), twice(_X)), _L), length(_L, N).
%> N = 10000
%? ?- catch(findall(_N, (count(_N), _N > 300, throw(found(_N))), _), found(N), true).
%> N = 301
