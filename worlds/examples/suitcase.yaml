# Lin's suitcase: it springs open when both latches are up, and stays open when one goes down.
#
# "Both up implies open" could as well be met by the other latch falling. A reaction
# says which way the cause runs. And because it adds a fact, the fact persists:
# with a rule open :- up(left), up(right) the suitcase would shut itself.
name: Lin's suitcase
objects:
  latch: [left, right]
start: [up(left)]
actions:
  raise(L):
    if: latch(L), \+ up(L)
    add: up(L)
  lower(L):
    if: up(L)
    delete: up(L)
reactions:
  - when: up(left), up(right)
    add: open
story:
  - {ask: open, expect: no}
  - do: raise(right)
  - {ask: open, expect: yes}
  - {ask: up(left), expect: yes}
  - do: lower(left)
  - {ask: open, expect: yes}
