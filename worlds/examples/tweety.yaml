# Tweety: a bird flies, until we learn that it is a penguin.
#
# A default is a rule with a negated exception. Adding a clause then takes a conclusion
# away, which no classical logic allows, while other birds go on flying.
name: Tweety
rules: |
  flies(X) :- bird(X), \+ abnormal(X).
  abnormal(X) :- penguin(X).
  bird(X) :- penguin(X).
start: [bird(tweety), bird(polly)]
actions:
  learn_penguin(X): {add: penguin(X)}
story:
  - {ask: flies(tweety), expect: yes}
  - do: learn_penguin(tweety)
  - {ask: flies(tweety), expect: no}
  - {ask: flies(polly), expect: yes}
