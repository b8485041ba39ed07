start:
- at(cart, door)
actions:
  go(From, To):
    if: at(cart, From), open(To)
    delete: at(cart, From)
    add: at(cart, To)
constraints:
  keep out: at(cart, P), \+ open(P)
rules: '% The cold house is shut for the winter, so this line must stay a comment until
  open(cold).

  open(door).

  open(warm).

  '
