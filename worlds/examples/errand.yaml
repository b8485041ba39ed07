# A robot's errand: costs, effects that depend on the state, and constraints.
#
# Coffee and a letter are wanted in the studio. The stairs are the quick way
# up, but coffee spills on them, and no drink may take the short cut through
# the server room. The cheapest plan, which --optimal finds, costs 16.
name: Coffee and the post
objects:
  room: [lobby, kitchen, mailroom, landing, server_room, studio]
  thing: [cup, letter]
rules: |
  way(lobby, kitchen, corridor, 1).
  way(lobby, mailroom, corridor, 1).
  way(lobby, landing, stairs, 2).
  way(lobby, landing, lift, 6).
  way(landing, server_room, corridor, 1).
  way(server_room, studio, corridor, 1).
  way(landing, studio, corridor, 3).

  leads(A, B, By, Minutes) :- way(A, B, By, Minutes) ; way(B, A, By, Minutes).
start:
  - robot(lobby)
  - at(cup, kitchen)
  - at(letter, mailroom)
  - full(cup)
actions:
  go(From, To, By):
    if: robot(From), leads(From, To, By, Minutes)
    cost: Minutes
    delete: robot(From)
    add: robot(To)
    effects:
      - when: carrying(Thing)               # what is carried comes along
        delete: at(Thing, From)
        add: at(Thing, To)
      - when: By = stairs, carrying(Thing)  # and spills on the stairs
        delete: full(Thing)
  take(Thing):
    if: robot(Here), at(Thing, Here), \+ carrying(Thing)
    add: carrying(Thing)
  leave(Thing):
    if: carrying(Thing)
    delete: carrying(Thing)
constraints:
  no drinks near the server: at(Thing, server_room), full(Thing)
goal:
  - at(cup, studio), full(cup), \+ carrying(cup)
  - at(letter, studio)
