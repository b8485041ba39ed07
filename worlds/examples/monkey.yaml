# The monkey and the bananas: a small world with nothing but conditions, deletes and adds.
#
# The bananas hang out of reach. The monkey must fetch the box and stand on it.
name: Monkey and bananas
objects:
  spot: [door, window, middle]
start:
  - at(monkey, door)
  - at(box, window)
  - hanging(bananas, middle)
actions:
  walk(From, To):
    if: at(monkey, From), \+ on_box, spot(To), To \= From
    delete: at(monkey, From)
    add: at(monkey, To)
  push_box(From, To):
    if: at(monkey, From), at(box, From), \+ on_box, spot(To), To \= From
    delete: at(monkey, From), at(box, From)
    add: at(monkey, To), at(box, To)
  climb_up:
    if: at(monkey, Here), at(box, Here), \+ on_box
    add: on_box
  climb_down:
    if: on_box
    delete: on_box
  grasp(Food, Here):
    if: on_box, at(monkey, Here), hanging(Food, Here)
    delete: hanging(Food, Here)
    add: has(Food)
goal: has(bananas)
