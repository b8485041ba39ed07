# The blocks world: a move takes a clear block to the table or to another clear block.
#
# A scenario that says "world: blocks" adds its start and its goal to this file.
name: Blocks

setup:
  - when: on(B, _) ; on(_, B), B \= table
    add: block(B)

rules: |
  clear(B) :- block(B), \+ on(_, B).

  above(A, B) :- on(A, B), block(B).
  above(A, B) :- on(A, Between), above(Between, B).

  stack(Top, Middle, Bottom) :- on(Top, Middle), on(Middle, Bottom), block(Bottom).

  % This rules out a ring in one step a block, where above(B, B) would look at every pair.
  rests_on_table(B) :- on(B, Below), (Below = table ; rests_on_table(Below)).

  % For the advice: a block is in place if neither it nor any below it need move again.
  in_place(B) :- on(B, S), goal(on(B, Wanted)), S = Wanted, (S = table ; in_place(S)).
  in_place(B) :- on(B, S), \+ goal(on(B, _)), (S = table ; \+ goal(on(_, S)), \+ goal(clear(S)), in_place(S)).

actions:
  move(Block, From, To):
    if: clear(Block), on(Block, From), (To = table ; clear(To)), To \= From, To \= Block
    delete: on(Block, From)
    add: on(Block, To)

advice:
  - do: move(B, From, To)        # for good, if that is possible
    when: clear(B), \+ in_place(B), goal(on(B, To)), (To = table ; in_place(To), clear(To)), on(B, From)
  - do: move(B, From, table)     # and otherwise out of the way
    when: clear(B), \+ in_place(B), on(B, From), From \= table

constraints:
  the table is no block: block(table)
  only blocks are placed: on(B, _), \+ block(B)
  a support is a block or the table: on(_, S), S \= table, \+ block(S)
  a block is in one place: on(B, S), on(B, T), S @< T
  a block carries one block: on(A, S), S \= table, on(B, S), A @< B
  every block is somewhere: block(B), \+ on(B, _)
  every tower stands on the table: on(B, _), \+ rests_on_table(B)
