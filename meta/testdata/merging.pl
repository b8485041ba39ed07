% A sum or a count that may merge two proofs of one answer gets a warning.

crate(a). crate(b). mass(a, 4). mass(b, 4). sack(b). spare(a).
held(M) :- crate(C), mass(C, M).
heavy(M) :- held(M), M > 3.
kept(C, M) :- crate(C), mass(C, M).
total(T) :- aggregate_all(sum(M), heavy(M), T).
%? ?- total(T), aggregate_all(sum(_M), kept(_, _M), U).
%> T = 4, U = 8
%? warnings ?- total(T).
%> testdata/merging.pl:7:13: this sum may merge two proofs of held/1, since its head leaves out the C of crate(C); to keep them apart, give it the head held(M, C); if each answer is to count once, declare :- table held/1.

some(M) :- mass(_, M).
load(X) :- crate(X).
load(X) :- sack(X).
either(X) :- crate(X) ; sack(X).
listed(a).
listed(X) :- spare(X).
%? warnings ?- \+ ( aggregate_all(count, some(_), N), N > 1 ).
%> this count may merge two proofs of some/1, since its head leaves out the _ of mass(_, M); to keep them apart, give it the head some(M, Key1) and the goal mass(Key1, M); if each answer is to count once, declare :- table some/1.

%? warnings ?- aggregate_all(count, load(_), A), aggregate_all(count, either(_), B), aggregate_all(bag(X), listed(X), C).
%> this count may merge two proofs of load/1, since two of its clauses may give the same answer; to keep them apart, give it an argument that differs between its clauses; if each answer is to count once, declare :- table load/1.
%> this count may merge two proofs of either/1, since two branches of its ; may give the same answer; to keep them apart, give it an argument that differs between the branches; if each answer is to count once, declare :- table either/1.
%> this bag may merge two proofs of listed/1, since two of its clauses may give the same answer; to keep them apart, give it an argument that differs between its clauses; if each answer is to count once, declare :- table listed/1.

% These have one proof of each answer, are recursive or tabled, or are read as sets.
double(C, D) :- mass(C, M), D = twice(M), \+ sack(_), aggregate_all(count, crate(_), N), L is N + M, L > 0.
size(C, M, small) :- mass(C, M), M < 3.
size(C, M, large) :- mass(C, M), M >= 3.
plain(C) :- crate(C), spare(C).
plain(C) :- sack(C), \+ spare(C).
side(S) :- S = left ; S = right.
any(C) :- crate(C), once(mass(C, _)), ( sack(_) -> true ; spare(C) ).
over(X, Y) :- mass(X, Y).
over(X, Y) :- over(X, Z), over(Z, Y).
:- table distinct/1.
distinct(M) :- mass(_, M).
%? warnings ?- aggregate_all(count, (double(_, _), size(_, _, _), plain(_), side(_), any(_), over(_, _), distinct(_), kept(_, _), \+ some(_)), N).
%? warnings ?- aggregate_all(max(M), some(M), A), aggregate_all(set(M), some(M), B).
