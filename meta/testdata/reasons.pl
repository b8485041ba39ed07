% Proofs, obstacles and warnings.
block(a). block(b). block(c).
on(a, b).
on(b, floor).
clear(X) :- block(X), \+ on(_, X).
movable(X, To) :- clear(X), X \= To, clear(To).
lonely(X) :- \+ on(X, _), block(X).
tidy :- forall(block(B), painted(B)), cleer(a).

%? why ?- movable(a, c).
%> true
%>   movable(a, c): rule, line 6
%>     clear(a): rule, line 5
%>       block(a): fact, line 2
%>       \+ on(_A, a): absent
%>     a \= c: computed
%>     clear(c): rule, line 5
%>       block(c): fact, line 2
%>       \+ on(_A, c): absent
%? why ?- movable(b, c).
%> false
%>   blocking on(a, b), line 3
%? why ?- movable(a, d).
%> false
%>   missing block(d), line 5
%? why ?- movable(a, a).
%> false
%>   failed a \= a, line 6

%? warnings ?- lonely(X).
%> testdata/reasons.pl:7:14: X is unbound in \+ on(X, _), so this asks whether there is no X at all; put the negation after a goal that binds X
%? warnings ?- lonely(a), clear(X), \+ on(X, _).
%? warnings ?- tidy.
%> testdata/reasons.pl:8:26: painted/1 has no clauses, so it is always false; if that is meant, declare it with :- dynamic painted/1.
%> testdata/reasons.pl:8:39: cleer/1 has no clauses, so it is always false; did you mean clear/1?
