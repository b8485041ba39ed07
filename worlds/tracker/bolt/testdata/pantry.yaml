# The world of format1.journal, which opens only while this stays as it is.
objects:
  item: [cup, jug, pan]
start:
  - at(cup, low)
  - at(jug, top)
  - at(pan, low)
actions:
  put(Item, From, To):
    if: at(Item, From), From \= To
    delete: at(Item, From)
    add: at(Item, To)
reactions:
  - when: at(Item, top)
    add: dusty(Item)
constraints:
  one place: at(I, A), at(I, B), A \= B
  two to a shelf: at(A, S), at(B, S), at(C, S), A @< B, B @< C
