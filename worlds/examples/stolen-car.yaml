# The stolen car: it went on one of three nights, and nothing says which.
#
# Putting change off for as long as possible would blame the last night. Here each night
# is an event whose outcome is not seen. The three histories that explain the empty
# space end in the same state, and they are merged there without losing their pasts.
name: Stolen car
start: [parked]
actions:
  quiet: {}
  theft:
    if: parked
    delete: parked
story:
  - do: {one_of: [quiet, theft]}
  - do: {one_of: [quiet, theft]}
  - do: {one_of: [quiet, theft]}
  - observe: \+ parked
  - {ask: parked, at: 0, expect: yes}
  - {ask: parked, at: 1, expect: unknown}
  - {ask: parked, at: 2, expect: unknown}
  - {ask: parked, at: 3, expect: no}
