# The water jugs: arithmetic in conditions, and a goal with a variable.
#
# Measure four litres with a jug of three and a jug of five. What a jug held
# is looked up in a "when", so that it need not be part of the action's name.
name: Water jugs
rules: |
  capacity(small, 3).
  capacity(large, 5).

  poured(From, To, Litres) :-
      holds(From, Has), holds(To, Had), From \= To,
      capacity(To, Max), Litres is min(Has, Max - Had).
start: [holds(small, 0), holds(large, 0)]
actions:
  fill(Jug):
    if: holds(Jug, Litres), \+ capacity(Jug, Litres)
    effects:
      - when: holds(Jug, Old), capacity(Jug, Max)
        delete: holds(Jug, Old)
        add: holds(Jug, Max)
  empty(Jug):
    if: holds(Jug, Litres), Litres > 0
    effects:
      - when: holds(Jug, Old)
        delete: holds(Jug, Old)
        add: holds(Jug, 0)
  pour(From, To, Litres):
    if: poured(From, To, Litres), Litres > 0
    effects:
      - when: holds(From, Old), New is Old - Litres
        delete: holds(From, Old)
        add: holds(From, New)
      - when: holds(To, Old), New is Old + Litres
        delete: holds(To, Old)
        add: holds(To, New)
goal: holds(Jug, 4)
