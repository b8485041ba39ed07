# The towers of Hanoi: objects, a derived predicate, and a goal that says "all" by negation.
#
# A disc is known by its size. Add a fifth, and the plan grows from 15 moves to 31.
name: Towers of Hanoi
objects:
  disc: [1, 2, 3, 4]
  peg: [left, middle, right]
setup:
  - when: disc(D)
    add: at(D, left)
rules: |
  smaller_at(Disc, Peg) :- disc(Other), Other < Disc, at(Other, Peg).
actions:
  move(Disc, From, To):
    if:
      - at(Disc, From), \+ smaller_at(Disc, From)
      - peg(To), To \= From, \+ smaller_at(Disc, To)
    delete: at(Disc, From)
    add: at(Disc, To)
goal: \+ (disc(D), \+ at(D, right))
