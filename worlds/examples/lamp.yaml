# A lamp, a fuse and a heater: reactions are the indirect effects of an action.
#
# No action lights the lamp, and none blows the fuse. Both follow from the switches,
# so the plan must turn the heater off before it turns the lamp on.
name: Lamp and fuse
objects:
  appliance: [lamp, heater]
start: [closed(heater), running(heater)]
actions:
  switch_on(A):
    if: appliance(A), \+ closed(A)
    add: closed(A)
  switch_off(A):
    if: closed(A)
    delete: closed(A)
reactions:
  - when: closed(A), \+ blown
    add: running(A)
  - when: running(A), (blown ; \+ closed(A))
    delete: running(A)
  - when: running(lamp), running(heater)
    add: blown
goal: running(lamp)
