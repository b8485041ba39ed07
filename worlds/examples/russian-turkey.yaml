# The Russian turkey: after a spin of the chamber, nobody knows whether the shot kills.
#
# Persistence must not settle what an event leaves open. Preferring the least change would
# keep the gun loaded, and wrongly conclude that the turkey dies. Both histories are kept.
name: Russian turkey
start: [alive]
actions:
  load: {add: loaded}
  spin_full: {}                # the bullet comes round again
  spin_empty: {delete: loaded}
  shoot:
    delete: loaded
    effects:
      - when: loaded
        delete: alive
story:
  - do: load
  - do: {one_of: [spin_full, spin_empty]}
  - do: shoot
  - ask: alive
    expect: unknown
  - ask: loaded
    expect: no
