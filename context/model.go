package context

// This file computes the well-founded model of a network. Unit propagation does
// most of the work: a node is true once a justification has all its conditions
// met, and false once every justification has one refuted. When that stalls, the
// nodes that could only be supported by each other (an unfounded set) are false,
// and propagation goes on. What is left depends on its own negation.

// A Truth is a value of the well-founded semantics.
type Truth uint8

// The three truth values.
const (
	Undefined Truth = iota
	True
	False
)

// A Model says which labels hold in one context.
type Model struct {
	// Truth has the value of each node.
	Truth []Truth
	// Support gives, for each true node but an assumption, the index of a
	// justification that holds. Following these never leads round a cycle.
	Support []int
}

// Model returns the well-founded model of the network in a context.
func (n *Network) Model(context Set) Model {
	s := newSolver(n)
	for i, justifications := range n.Justifications {
		switch {
		case i < n.Assumptions && context.Has(Assumption(i)):
			s.decide(Node(i), True)
		case len(justifications) == 0:
			s.decide(Node(i), False)
		}
	}
	for r := range s.rules {
		s.fireIfMet(r)
	}
	for s.propagate(); s.refuteUnfounded(); {
		s.propagate()
	}
	return s.Model
}

type solver struct {
	Model
	network   *Network
	rules     []rule
	uses      [][]use // by node
	unrefuted []int   // by node: how many of its justifications are not refuted
	decided   []Node  // the nodes that are decided and not yet propagated
}

type rule struct {
	head    Node
	index   int
	unmet   int
	refuted bool
}

type use struct {
	rule    int
	negated bool
}

func newSolver(n *Network) *solver {
	size := len(n.Justifications)
	s := &solver{
		Model:     Model{Truth: make([]Truth, size), Support: make([]int, size)},
		network:   n,
		uses:      make([][]use, size),
		unrefuted: make([]int, size),
	}
	for head, justifications := range n.Justifications {
		s.unrefuted[head] = len(justifications)
		for index, conditions := range justifications {
			for _, c := range conditions {
				s.uses[c.Node] = append(s.uses[c.Node], use{len(s.rules), c.Negated})
			}
			s.rules = append(s.rules, rule{head: Node(head), index: index, unmet: len(conditions)})
		}
	}
	return s
}

func (s *solver) decide(n Node, truth Truth) {
	s.Truth[n] = truth
	s.decided = append(s.decided, n)
}

func (s *solver) fireIfMet(r int) {
	if rule := s.rules[r]; rule.unmet == 0 && s.Truth[rule.head] == Undefined {
		s.Support[rule.head] = rule.index
		s.decide(rule.head, True)
	}
}

func (s *solver) propagate() {
	for i := 0; i < len(s.decided); i++ { //nolint:intrange // the list grows meanwhile
		n := s.decided[i]
		for _, u := range s.uses[n] {
			rule := &s.rules[u.rule]
			if (s.Truth[n] == True) != u.negated {
				rule.unmet--
				s.fireIfMet(u.rule)
			} else if !rule.refuted {
				rule.refuted = true
				s.unrefuted[rule.head]--
				if s.unrefuted[rule.head] == 0 && s.Truth[rule.head] == Undefined {
					s.decide(rule.head, False)
				}
			}
		}
	}
	s.decided = s.decided[:0]
}

// refuteUnfounded makes false the undecided nodes that would not hold even if
// every undecided negation did, and reports whether there were any.
func (s *solver) refuteUnfounded() bool {
	missing := make([]int, len(s.rules))
	possible := make([]bool, len(s.Truth))
	var reached []Node
	reach := func(r int) {
		if rule := s.rules[r]; missing[r] == 0 && !rule.refuted && s.Truth[rule.head] == Undefined && !possible[rule.head] {
			possible[rule.head] = true
			reached = append(reached, rule.head)
		}
	}
	for r, rule := range s.rules {
		for _, c := range s.network.Justifications[rule.head][rule.index] {
			if !c.Negated && s.Truth[c.Node] == Undefined {
				missing[r]++
			}
		}
		reach(r)
	}
	for i := 0; i < len(reached); i++ { //nolint:intrange // the list grows meanwhile
		for _, u := range s.uses[reached[i]] {
			if !u.negated {
				missing[u.rule]--
				reach(u.rule)
			}
		}
	}
	for n, truth := range s.Truth {
		if truth == Undefined && !possible[n] {
			s.decide(Node(n), False)
		}
	}
	return len(s.decided) > 0
}
