# The blocks world with an arm, which holds one block at a time.
#
# A scenario that says "world: blocks-arm" adds its start and its goal to this file.
name: Blocks with an arm

setup:
  - when: holding(B) ; on(B, _) ; on(_, B), B \= table
    add: block(B)
  - when: \+ holding(_)
    add: handempty

rules: |
  clear(B) :- block(B), \+ on(_, B), \+ holding(B).

  above(A, B) :- on(A, B), block(B).
  above(A, B) :- on(A, Between), above(Between, B).

  stack(Top, Middle, Bottom) :- on(Top, Middle), on(Middle, Bottom), block(Bottom).

  % This rules out a ring in one step a block, where above(B, B) would look at every pair.
  rests_on_table(B) :- on(B, Below), (Below = table ; rests_on_table(Below)).

  % For the advice: a block is in place if neither it nor any below it need move again.
  in_place(B) :- on(B, S), goal(on(B, Wanted)), S = Wanted, (S = table ; in_place(S)).
  in_place(B) :- on(B, S), \+ goal(on(B, _)), \+ goal(holding(B)),
      (S = table ; \+ goal(on(_, S)), \+ goal(clear(S)), in_place(S)).

actions:
  pickup(B):
    if: handempty, clear(B), on(B, table)
    delete: handempty, on(B, table)
    add: holding(B)
  putdown(B):
    if: holding(B)
    delete: holding(B)
    add: handempty, on(B, table)
  stack(B, On):
    if: holding(B), clear(On), On \= B
    delete: holding(B)
    add: handempty, on(B, On)
  unstack(B, From):
    if: handempty, clear(B), on(B, From), From \= table
    delete: handempty, on(B, From)
    add: holding(B)

advice:
  - do: stack(B, On)             # for good, if that is possible
    when: holding(B), goal(on(B, On)), in_place(On), clear(On)
  - do: putdown(B)
    when: holding(B)
  - do: unstack(B, From)         # a block that can be put in place
    when: clear(B), \+ in_place(B), goal(on(B, To)), (To = table ; in_place(To), clear(To)), on(B, From), From \= table
  - do: pickup(B)
    when: clear(B), \+ in_place(B), goal(on(B, To)), (To = table ; in_place(To), clear(To)), on(B, table)
  - do: unstack(B, From)         # and otherwise one that is in the way
    when: clear(B), \+ in_place(B), on(B, From), From \= table
  - do: pickup(B)
    when: goal(holding(B))

constraints:
  the table is no block: block(table)
  only blocks are placed: on(B, _), \+ block(B)
  only blocks are held: holding(B), \+ block(B)
  a support is a block or the table: on(_, S), S \= table, \+ block(S)
  a block is in one place: on(B, S), on(B, T), S @< T
  a block carries one block: on(A, S), S \= table, on(B, S), A @< B
  the hand holds one block: holding(A), holding(B), A @< B
  a hand that holds is not empty: handempty, holding(_)
  a hand that holds nothing is empty: \+ handempty, \+ holding(_)
  a held block rests on nothing: holding(B), on(B, _)
  a held block carries nothing: holding(B), on(_, B)
  every block is somewhere: block(B), \+ holding(B), \+ on(B, _)
  every tower stands on the table: on(B, _), \+ rests_on_table(B)
