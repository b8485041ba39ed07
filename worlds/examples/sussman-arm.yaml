# The Sussman anomaly with an arm, and its goal given as a tower.
#
# Each of the three moves is now two actions: one to lift a block, one to set it down.
name: Sussman anomaly with an arm
world: blocks-arm
start:
  towers: [[a, c], [b]]   # each from the bottom up
goal:
  towers: [[c, b, a]]
