# The Stanford murder mystery: the victim is dead, so the gun was loaded.
#
# Reasoning runs backwards in time too. Each possible start is followed forwards,
# and what is seen at the end rules out the one in which the gun was empty.
name: Stanford murder mystery
start: [alive]
unknown: [loaded]              # may or may not hold at the start
actions:
  wait: {}
  shoot:
    delete: loaded
    effects:
      - when: loaded
        delete: alive
story:
  - do: shoot
  - do: wait
  - observe: \+ alive
  - ask: loaded
    at: 0                      # after this many do steps
    expect: yes
  - ask: alive                 # it was the shot that killed, and not the wait
    at: 1
    expect: no
