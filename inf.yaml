start: [n(0)]
actions:
  inc(N, M):
    if: n(N), N < 3, M is N + 1
    delete: n(N)
    add: n(M)
    cost: 1.0e308
goal: n(3)
