package term

// The atoms that give lists, clauses and goals their shape. Treat them as constants.
var (
	Nil       = NewAtom("[]")
	Cons      = NewAtom("[|]")
	Curly     = NewAtom("{}")
	Neck      = NewAtom(":-")
	Comma     = NewAtom(",")
	Semicolon = NewAtom(";")
	Arrow     = NewAtom("->")
	Not       = NewAtom(`\+`)
	Cut       = NewAtom("!")
	True      = NewAtom("true")
	False     = NewAtom("false")
)

// List returns the list of the given items.
func List(items ...Term) Term { return Prepend(items, Nil) }

// Prepend returns the list that starts with items and goes on with tail.
func Prepend(items []Term, tail Term) Term {
	for i := len(items) - 1; i >= 0; i-- {
		tail = New(Cons, items[i], tail)
	}
	return tail
}

// Items takes a list apart. The tail is [Nil] if the list is proper.
func Items(list Term) (items []Term, tail Term) {
	for {
		cell, ok := ArgsOf(list, Cons, 2)
		if !ok {
			return items, Deref(list)
		}
		items, list = append(items, Deref(cell[0])), cell[1]
	}
}

// And returns the conjunction of the goals, which is [True] if there are none.
func And(goals ...Term) Term {
	if len(goals) == 0 {
		return True
	}
	all := goals[len(goals)-1]
	for i := len(goals) - 2; i >= 0; i-- {
		all = New(Comma, goals[i], all)
	}
	return all
}

// Conjuncts takes a conjunction apart, however it is bracketed, and leaves out [True].
func Conjuncts(goal Term) []Term {
	var goals []Term
	for rest := []Term{goal}; len(rest) > 0; {
		goal, rest = Deref(rest[len(rest)-1]), rest[:len(rest)-1]
		if both, ok := ArgsOf(goal, Comma, 2); ok {
			rest = append(rest, both[1], both[0])
		} else if goal != Term(True) {
			goals = append(goals, goal)
		}
	}
	return goals
}

// HeadAndBody takes a clause apart. The body of a fact is [True].
func HeadAndBody(clause Term) (head, body Term) {
	if parts, ok := ArgsOf(clause, Neck, 2); ok {
		return Deref(parts[0]), Deref(parts[1])
	}
	return Deref(clause), True
}

// IsRule reports whether a clause is written with a body, as Head :- Body.
func IsRule(clause Term) bool {
	_, ok := ArgsOf(clause, Neck, 2)
	return ok
}

// PredicateOf returns the predicate of a clause's head. It is the zero Indicator if the head is not callable.
func PredicateOf(clause Term) Indicator {
	head, _ := HeadAndBody(clause)
	pred, _, _ := Callable(head)
	return pred
}
