# The walking turkey: shooting says nothing of walking, yet the turkey stops.
#
# A reaction says that death stops walking, which gives the shot an indirect effect:
# a ramification. Unlike an implication it runs from cause to effect only, so
# enticing the turkey to walk does not bring it back to life.
name: Walking turkey
start: [alive, walking, loaded]
actions:
  shoot:
    delete: loaded
    effects:
      - when: loaded
        delete: alive
  entice: {add: walking}
reactions:
  - when: walking, \+ alive
    delete: walking
story:
  - do: shoot
  - {ask: walking, expect: no}
  - do: entice
  - {ask: alive, expect: no}
  - {ask: walking, expect: no}
