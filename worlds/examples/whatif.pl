% Asking "what if?" with add, delete and demo: theories are values.
%
% Each question makes a new theory and proves a goal there. This one stays as it is.
%
%   cairn query whatif 'vital(From, To)'
%   cairn query whatif 'would_reach(road(mill, island), Place)'

road(home, ford).
road(home, bridge).
road(ford, market).
road(bridge, market).
road(market, mill).

reach(home).
reach(To) :- reach(From), road(From, To).

% With one more clause, Place could be reached, though now it cannot.
would_reach(Clause, Place) :-
    theory(Now),
    add(Now, Clause, Then),
    demo(Then, reach(Place)),
    \+ demo(Now, reach(Place)).

% Without the road from From to To there would be no way to the mill.
vital(From, To) :-
    road(From, To),
    theory(Now),
    delete(Now, road(From, To), Then),
    \+ demo(Then, reach(mill)).
