# The potato in the tailpipe: the car starts by default, but not once the potato is known.
#
# No action can list all that might stop it, which is the qualification problem. Turning
# the key asks only that nothing is known to be wrong. What counts as wrong is said
# elsewhere, one clause at a time, and the action never has to be rewritten.
name: Potato in the tailpipe
rules: |
  wrong(exhaust) :- in(_, tailpipe).
actions:
  turn_key:
    effects:
      - when: \+ wrong(_)
        add: running
  switch_off: {delete: running}
  stuff(Thing): {add: in(Thing, tailpipe)}
story:
  - do: turn_key
  - {ask: running, expect: yes}
  - do: switch_off
  - do: stuff(potato)
  - do: turn_key
  - {ask: running, expect: no}
  - {ask: wrong(What), expect: yes}
