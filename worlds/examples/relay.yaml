# Thielscher's relay: closing a switch completes the light's circuit, yet the light ends off.
#
# Switches 1 and 2 feed the light. Switches 1 and 3 feed a relay, which opens switch 2.
# So switch 2 is both set by hand and an indirect effect, and facts cannot be sorted
# into causes and consequences. The reactions fire in rounds: the light and the relay
# come on, switch 2 opens, and the light goes off.
name: Thielscher's relay
objects:
  switch: [1, 2, 3]
start: [closed(2), closed(3)]
actions:
  close(S):
    if: switch(S), \+ closed(S)
    add: closed(S)
  open(S):
    if: closed(S)
    delete: closed(S)
reactions:
  - when: closed(1), closed(2)
    add: light
  - when: \+ closed(1) ; \+ closed(2)
    delete: light
  - when: closed(1), closed(3)
    add: relay
  - when: \+ closed(1) ; \+ closed(3)
    delete: relay
  - when: relay
    delete: closed(2)
story:
  - do: close(1)
  - {ask: relay, expect: yes}
  - {ask: closed(2), expect: no}
  - {ask: light, expect: no}
