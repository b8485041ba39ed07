package prover

import (
	"iter"
	"slices"

	"github.com/cairn/cairn/prover/internal/hashset"
	"github.com/cairn/cairn/prover/term"
)

// A table is the part of the tree below one subgoal, shared by all who call a variant of it.
type table struct {
	predicate *predicate
	args      []value
	goal      term.Term // the predicate applied to the arguments, made when first needed
	rule      *rule     // only a goal made of control constructs has a rule of its own

	root    *resolvent
	nodes   hashset.Set[nodeID] // its answers, and its resolvents at shared steps
	answers deltaLog
	agenda  queue // the resolvents that have something to catch up on

	// marked is the value of tree.moves when the table last had no marks. If the focus has moved since, some marks
	// may be from another context, and the table cannot be believed until it is complete.
	marked uint64
	state  state
	// recursive is set, for good, once it has read answers that may depend on its own.
	recursive bool
	// inNegativeLoop is set while it rests on a loop through negation.
	inNegativeLoop  bool
	simple          bool  // the call pattern has only ground terms and distinct variables
	grafts          bool  // it has had a resolvent at a shared step
	inlines         bool  // it has had an inlined tail call
	opaque          bool  // its answers come from the depth-first machine
	dependsOnFluent bool  // the tree is a closure's, and the answers depend on a fluent
	kept            bool  // the sweep under way has marked it
	undefined       int32 // how many of its answers are undefined
	// wastedNodes counts the nodes that its opaque step grew in its last attempt to get past a loop, if that did not finish.
	wastedNodes int32
	// tookVariables is set, for good, once one of its calls has taken an answer with variables.
	tookVariables bool
	total         *total // it is nil unless the goal is a count or a sum that may be kept up by its changes

	openState
	asked *askedGoal // it is nil unless the goal was asked from outside
}

type state uint8

const (
	stale    state = iota // something that it depends on may have changed
	open                  // being brought up to date
	complete              // its marks are right for the focus
)

var rootStep = &step{kind: root}

// table returns the table of a call, which is new and stale if no variant has been called.
func (tr *tree) table(p *predicate, args []value) *table {
	t := tr.findTable(p, args)
	if t != nil {
		return t
	}
	t = &table{predicate: p, args: slices.Clone(args), marked: tr.moves}
	t.root = tr.newResolvent(tr.newNode(t, nil), rootStep)
	t.root.in = true
	tr.enqueue(t.root)
	tr.tables.Add(hashTuple(p.hash, args), t)
	tr.work.Nodes++
	tr.grown += tableSize

	t.rule = tr.controlRule(t)
	if t.rule == nil {
		t.root.bucket, t.dependsOnFluent = tr.watch(p, t.args), p.fluent
	}
	t.simple = isSimple(t.pattern())
	return t
}

func (tr *tree) findTable(p *predicate, args []value) *table {
	return tr.tables.Find(hashTuple(p.hash, args), func(t *table) bool { return t.predicate == p && slices.Equal(t.args, args) })
}

// tableOf returns the table of a frozen goal.
func (tr *tree) tableOf(goal term.Term) *table {
	name, args, _ := term.Callable(goal)
	p := tr.predicate(name)
	if p.builtin && tr.isControl(name, args) {
		p, tr.result = tr.generalise(tr.result[:0], goal)
	} else {
		tr.result = tr.tuple(tr.result[:0], args)
	}
	t := tr.table(p, tr.result)
	t.goal = goal
	return t
}

// pattern is what the head of a rule must match. A rule made for this one goal has its variables for a head.
func (t *table) pattern() []value {
	if t.rule != nil && t.predicate.template == nil {
		return t.rule.head
	}
	return t.args
}

func (d *dictionary) goalOf(t *table) term.Term {
	if t.goal == nil {
		t.goal = t.predicate.apply(d.termsOf(nil, t.args))
	}
	return t.goal
}

// termOf returns an answer as an instance of its goal, or the head of a premise.
func (g *graph) termOf(n *node) term.Term {
	if n.clause != nil {
		return n.clause.Head()
	}
	var room [8]term.Term
	return instantiate(g.goalOf(n.table), g.termsOf(room[:0], g.tupleOf(n)))
}

// callOf returns the subgoal of a call or a negation.
func (tr *tree) callOf(r *resolvent) term.Term {
	tr.restore(r)
	return tr.presentGoal()
}

// resolvents yields a table's resolvents that are in, starting with the root.
func (s *nodePool) resolvents(t *table) iter.Seq[*resolvent] {
	return func(yield func(*resolvent) bool) {
		var room [8]*resolvent
		pending := room[:0]
		if t.grafts {
			for id := range t.nodes.All() {
				if n := s.node(id); n.in && n.resolvent != nil {
					pending = append(pending, n.resolvent)
				}
			}
		}
		for pending = append(pending, t.root); len(pending) > 0; {
			r := pop(&pending)
			pending = s.unshared(pending, r)
			if !yield(r) {
				return
			}
		}
	}
}

// unshared appends to a list the resolvents that are in by an edge from r, and can be by no other.
func (s *nodePool) unshared(list []*resolvent, r *resolvent) []*resolvent {
	if r.step.kind == call && r.step.next.kind == conclude && !r.inlined {
		return list
	}
	for _, e := range r.edges {
		if !e.on() {
			continue
		}
		if next := s.node(e.to).resolvent; next != nil && !next.step.shared {
			list = append(list, next)
		}
	}
	return list
}
