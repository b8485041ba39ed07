# The Sussman anomaly: three blocks, and two goals that cannot be reached one after the other.
#
# Whichever goal is achieved first must be undone for the second.
# The shortest plan interleaves them, and has three moves.
name: Sussman anomaly
world: blocks
start:
  towers: [[a, c], [b]]   # each from the bottom up
goal:
  - on(a, b)
  - on(b, c)
