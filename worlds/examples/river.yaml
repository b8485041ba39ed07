# The wolf, the goat and the cabbage: constraints keep a plan out of bad states.
#
# The boat takes the farmer and one passenger. The actions say nothing of
# who eats whom: a state that breaks a constraint is never entered.
name: River crossing
objects:
  passenger: [wolf, goat, cabbage]
rules: |
  across(near, far).
  across(far, near).

  alone_together(A, B) :- at(A, Bank), at(B, Bank), \+ at(farmer, Bank).
start: [at(farmer, near), at(wolf, near), at(goat, near), at(cabbage, near)]
actions:
  row(From, To):
    if: at(farmer, From), across(From, To)
    delete: at(farmer, From)
    add: at(farmer, To)
  ferry(P, From, To):
    if: at(farmer, From), across(From, To), passenger(P), at(P, From)
    delete: at(farmer, From), at(P, From)
    add: at(farmer, To), at(P, To)
constraints:
  the wolf eats the goat: alone_together(wolf, goat)
  the goat eats the cabbage: alone_together(goat, cabbage)
goal: [at(wolf, far), at(goat, far), at(cabbage, far)]
