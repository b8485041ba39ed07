% A planner in clauses, after Kowalski: a state is a theory, and demo says what holds in it.
%
% "cairn plan --search meta" runs this text. To run it on its own, ask
%
%     cairn query meta-planner 'sussman(Plan)'
%
% A state describes its own actions, with these predicates:
%
%     'is possible'(Action)
%     'is deleted by'(Action, Clause)     The action 'a reaction' stands for the reactions.
%     'is added by'(Action, Clause)
%     'is illegal'
%     'is a goal'

% plan(+Start, -Plan): Plan is a shortest list of actions that leads from Start to a goal.
plan(Start, Plan) :-
    empty_theory(Nothing),
    add(Nothing, seen(Start), Seen),
    search([Start-[]], [], Seen, Backwards),
    reverse(Backwards, Plan).

% search(+Layer, +Next, +Seen, -Done) is breadth first. A node is State-ActionsDone.
search([State-Done|_], _, _, Done) :-
    demo(State, 'is a goal'), !.
search([State-Done|Layer], Next, Seen, Plan) :- !,
    findall(After-[Action|Done], step(State, Action, After), Children),
    enqueue(Children, Next, Next1, Seen, Seen1),
    search(Layer, Next1, Seen1, Plan).
search([], [Node|Nodes], Seen, Plan) :-
    reverse([Node|Nodes], Layer),
    search(Layer, [], Seen, Plan).

% The states seen so far are a theory too. Adding what it has already gives the same theory.
enqueue([], Next, Next, Seen, Seen).
enqueue([State-Done|Nodes], Next, Next2, Seen, Seen2) :-
    add(Seen, seen(State), Seen1),
    (   Seen1 == Seen -> Next1 = Next
    ;   Next1 = [State-Done|Next]
    ),
    enqueue(Nodes, Next1, Next2, Seen1, Seen2).

step(State, Action, After) :-
    demo(State, 'is possible'(Action)),
    result(State, Action, Changed),
    react(Changed, [], After),
    \+ demo(After, 'is illegal').

% There is no frame axiom: whatever an action leaves alone is shared with the theory before.
result(State, Action, After) :-
    findall(Old, demo(State, 'is deleted by'(Action, Old)), Olds),
    findall(New, demo(State, 'is added by'(Action, New)), News),
    delete_all(Olds, State, Between),
    add_all(News, Between, After).

% Reactions that go round in a cycle lead to no state.
react(State, Earlier, After) :-
    result(State, 'a reaction', Next),
    (   Next == State -> After = State
    ;   \+ memberchk(Next, Earlier),
        react(Next, [State|Earlier], After)
    ).

delete_all([], T, T).
delete_all([Clause|Clauses], T0, T) :- delete(T0, Clause, T1), delete_all(Clauses, T1, T).

add_all([], T, T).
add_all([Clause|Clauses], T0, T) :- add(T0, Clause, T1), add_all(Clauses, T1, T).

% The Sussman anomaly.
sussman(Plan) :-
    empty_theory(Nothing),
    add_all([
        on(c, a), on(a, table), on(b, table),
        (clear(B) :- on(B, _), \+ on(_, B)),
        ('is possible'(move(B, From, To)) :-
            clear(B), on(B, From), (To = table ; clear(To)), To \= From, To \= B),
        'is deleted by'(move(B, From, _), on(B, From)),
        'is added by'(move(B, _, To), on(B, To)),
        ('is a goal' :- on(a, b), on(b, c))
    ], Nothing, Start),
    plan(Start, Plan).
