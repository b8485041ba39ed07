# The Nixon diamond: two defaults conflict, so there are two extensions and no sceptical conclusion.
#
# Quakers are normally pacifists, Republicans are normally hawks, and Nixon is both. Which
# default yields is unknown, and the constraints say that one yields just when the other's
# conclusion holds. Two starts satisfy them. An ask is yes only if it holds in both.
name: Nixon diamond
rules: |
  pacifist(X) :- quaker(X), \+ unusual_quaker(X).
  hawk(X) :- republican(X), \+ unusual_republican(X).
start: [quaker(nixon), republican(nixon)]
unknown: [unusual_quaker(nixon), unusual_republican(nixon)]
constraints:
  nobody is both: pacifist(X), hawk(X)
  a Quaker is unusual only for a reason: unusual_quaker(X), \+ hawk(X)
  a Republican is unusual only for a reason: unusual_republican(X), \+ pacifist(X)
story:
  - {ask: pacifist(nixon), expect: unknown}
  - {ask: hawk(nixon), expect: unknown}
  - {ask: pacifist(nixon), hawk(nixon), expect: no}
  - {ask: pacifist(nixon) ; hawk(nixon), expect: yes}   # though neither is known
