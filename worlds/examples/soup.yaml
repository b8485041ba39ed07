# The soup bowl: it spills unless both sides are lifted together.
#
# What two actions do at once is not the sum of what each does alone. While they
# happen doing/1 holds of each, so one action's effect can depend on the other.
name: Soup bowl
actions:
  lift_left:
    add: up(left)
    effects:
      - when: \+ doing(lift_right)
        add: spilled
  lift_right:
    add: up(right)
    effects:
      - when: \+ doing(lift_left)
        add: spilled
  put_down:
    delete: up(left), up(right)
story:
  - do: {together: [lift_left, lift_right]}
  - {ask: up(left), up(right), expect: yes}
  - {ask: spilled, expect: no}
  - do: put_down
  - do: lift_left
  - {ask: spilled, expect: yes}
