# The stuffy room: covering the second duct makes the room stuffy, and moves nothing else.
#
# If stuffy were one more fact to change as little as possible, the room could stay fresh
# by the plant blowing off the first duct. As a rule it follows the facts and has no
# inertia of its own, so it also ends as soon as a duct is uncovered.
name: Stuffy room
objects:
  duct: [north, south]
  thing: [plant, television]
rules: |
  blocked(Duct) :- duct(Duct), at(_, Duct).
  stuffy :- blocked(north), blocked(south).
start: [at(plant, north), at(television, floor)]
actions:
  move(Thing, From, To):
    if: at(Thing, From), (To = floor ; duct(To), \+ blocked(To))
    delete: at(Thing, From)
    add: at(Thing, To)
story:
  - {ask: stuffy, expect: no}
  - do: move(television, floor, south)
  - {ask: stuffy, expect: yes}
  - {ask: at(plant, north), expect: yes}
  - do: move(plant, north, floor)
  - {ask: stuffy, expect: no}
