# The Yale shooting: a gun stays loaded while we wait, so the turkey dies.
#
# Minimising change allows a second model, in which the gun unloads itself and the turkey lives.
# Here a state is a theory, and a clause stays until some action deletes it. No frame axiom
# says so. Compare "cairn query situations compare", which counts what such axioms cost.
name: Yale shooting
start: [alive]
actions:
  load: {add: loaded}
  wait: {}
  shoot:
    delete: loaded
    effects:
      - when: loaded
        delete: alive
story:
  - do: load
  - do: wait
  - do: shoot
  - ask: alive
    expect: no
