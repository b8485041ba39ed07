// Package saturate reasons forwards, from clauses to lemmas, where model elimination
// reasons backwards from a goal. It keeps what it derives, so it can rewrite with
// equations and drop what is subsumed, which a depth-first search cannot.
//
// The calculus is Bachmair and Ganzinger's superposition with selection. The given-clause loop takes a light or an old clause from
// the passive set, simplifies it by the active clauses and them by it, and then draws every inference between it and them. If the
// passive set runs out the clauses have a model, provided that only redundant ones were dropped.
package saturate

import (
	"slices"

	"github.com/cairn/cairn/prover/fol/internal/logic"
	"github.com/cairn/cairn/prover/term"
)

// A Selection says which negative literals of a clause are to be resolved before anything else.
type Selection int

// The selections.
const (
	// Heaviest selects one whenever there is one, so inferences lead from positive clauses.
	Heaviest Selection = iota
	// Maximal selects one only if it is maximal, which is ordered resolution.
	Maximal
	// All selects them all, which is hyperresolution.
	All
	// AllButOne resolves all the literals but one, of either sign, with unit clauses. That is
	// unit-resulting resolution, which also works backwards from the goal, and is incomplete.
	AllButOne
)

// A Strategy is a way to saturate.
type Strategy struct {
	Selection Selection
	// PickGivenRatio is how many clauses are taken by weight for each that is taken by age.
	PickGivenRatio int
	Weights
	// Inverses orders terms so that the commonest unary function moves inwards.
	Inverses bool
	// Complete does without the shortcuts that usually help, but after which saturation does not show that there is a model.
	Complete bool
}

// A clause is a [logic.Clause] with what the loop knows of it.
type clause struct {
	*logic.Clause
	slots     int
	size      int
	weight    int
	age       int
	symbols   uint64 // a bit for each symbol that occurs, chosen by its hash
	signs     uint64 // a bit for each predicate that occurs, chosen by its hash and its sign
	taken     bool   // it has left the passive set
	redundant bool   // it was active, and a later clause has made it redundant

	// eligible are the literals that may take part in an inference: those that
	// are selected, or if none is, the maximal ones, which are then positive.
	eligible []int
	selected bool
	// variables are the slots that occur, since simplification leaves gaps.
	variables []term.Slot
}

type state struct {
	Strategy
	order
	weigher
	meter *logic.Meter
	trail term.Trail

	passive    passiveSet
	active     []*clause
	refutation *logic.Clause
	incomplete bool // a clause was dropped that may have been needed
	equality   bool
	distinct   logic.Distinct
	laws       map[uint64]laws // the laws of each operation, by the hash of its symbol

	// These are the indexes of the active clauses. A pair has one for positive literals and one for negative ones.
	nuclei, satellites [2]index             // the eligible literals other than equations: the selected ones, and the rest
	equations          index                // the sides of eligible equations that may be replaced
	subterms           index                // the terms within eligible literals
	rewrites           index                // the sides of unit equations
	units, subsumers   [2]index             // the unit clauses, and one literal of each longer clause
	mentions           map[uint64][]*clause // the clauses in which a ground atom occurs, by its hash

	found   []entry // a stack of the results of retrievals
	scratch term.Frame
}

// Refute returns the empty clause, if it derives it. If not, it reports whether the
// clauses are saturated, and so have a model.
func (st Strategy) Refute(problem logic.Problem, meter *logic.Meter) (refutation *logic.Clause, saturated bool) {
	clauses := problem.Clauses
	s := &state{Strategy: st, meter: meter, equality: logic.HasEquality(clauses), distinct: problem.Distinct}
	s.order, s.weigher = newOrder(problem, st.Inverses, meter), newWeigher(clauses, meter)
	s.laws, s.mentions, s.passive.variants = map[uint64]laws{}, map[uint64][]*clause{}, map[uint64]*clause{}
	for _, c := range clauses {
		if s.running() {
			s.addPassive(c)
		}
	}
	inputs := s.passive.added // where all that is derived is a fact, the rules must be there from the start
	for turn := 0; s.running(); turn++ {
		byAge := turn%(st.PickGivenRatio+1) == 0 || turn < inputs && st.Selection >= All
		given := s.passive.take(byAge)
		if given == nil {
			return nil, !s.incomplete && !s.passive.overflowed && st.Selection != AllButOne
		}
		if now := s.annotate(given.Clause); !byAge && given.weight > 0 && now.weight > given.weight {
			s.passive.add(now, s.subsumes) // it has become heavier since it was added
		} else {
			s.process(given.Clause)
		}
	}
	return s.refutation, false
}

func (s *state) running() bool { return s.refutation == nil && !s.meter.Stopped() }

// shortcut reports whether the strategy takes a step that the calculus does not allow for, and notes it if so.
func (s *state) shortcut() bool {
	s.incomplete = s.incomplete || !s.Complete
	return !s.Complete
}

// addPassive puts a clause in the passive set, unless the unit clauses make it redundant.
func (s *state) addPassive(derived *logic.Clause) {
	derived = s.simplify(derived)
	if derived == nil {
		return
	}
	if len(derived.Literals) == 0 {
		s.refutation = derived
		return
	}
	c := s.annotate(derived)
	if len(c.Literals) == 1 && s.hasUnitConflict(c) {
		c.weight = 0
	}
	s.passive.add(c, s.subsumes)
}

func sign(negative bool) int {
	if negative {
		return 1
	}
	return 0
}

// process makes a clause active, unless it is redundant.
func (s *state) process(given *logic.Clause) {
	var c *clause
	for c == nil || given != c.Clause {
		given = s.simplify(given)
		if given == nil {
			return
		}
		c = s.annotate(given)
		given = s.forwardSubsume(c)
		if given == nil {
			return
		}
	}
	if len(c.Literals) == 0 {
		s.refutation = given
		return
	}
	for _, l := range c.Literals {
		for v := range term.Variables(l.Atom) {
			c.variables = append(c.variables, v.(term.Slot))
		}
	}
	slices.Sort(c.variables)
	c.variables = slices.Compact(c.variables)
	if s.eliminateVariable(c) {
		return
	}
	s.selectLiterals(c)
	if !s.running() {
		return
	}
	retired := s.backwardSimplify(c)
	s.activate(c)
	for _, d := range retired {
		s.addPassive(d)
	}
	s.infer(c)
}

// selectLiterals finds a clause's eligible literals.
func (s *state) selectLiterals(c *clause) {
	var maximal, negative []int
	for i, l := range c.Literals {
		if !s.meter.Spend(1 + 2*len(maximal)) {
			return
		}
		if !slices.ContainsFunc(maximal, func(j int) bool { return s.dominates(c.Literals[j], l) }) {
			maximal = append(slices.DeleteFunc(maximal, func(j int) bool { return s.dominates(l, c.Literals[j]) }), i)
		}
		if l.Negative {
			negative = append(negative, i)
		}
	}
	if s.Selection == AllButOne {
		for i, l := range c.Literals {
			if l.Sides() == nil {
				c.eligible, c.selected = append(c.eligible, i), len(c.Literals) > 1
			}
		}
		if len(c.eligible) > 0 {
			return
		}
	}
	if s.Selection == Maximal {
		negative = slices.DeleteFunc(negative, func(i int) bool { return !slices.Contains(maximal, i) })
	}
	c.selected = len(negative) > 0
	if !c.selected {
		c.eligible = maximal
		return
	}
	if s.Selection == All {
		c.eligible = slices.DeleteFunc(slices.Clone(negative), func(i int) bool { return c.Literals[i].Sides() != nil })
	}
	if len(c.eligible) == 0 {
		c.eligible = []int{slices.MaxFunc(negative, func(i, j int) int { return specificity(c.Literals[i].Atom) - specificity(c.Literals[j].Atom) })}
	}
}

// specificity is high for a literal that few others will unify with.
func specificity(atom term.Term) (n int) {
	if term.IsGround(atom) {
		n = 1000
	}
	logic.Walk(atom, new(logic.Meter), func(t term.Term) {
		if logic.IsVariable(t) {
			n++
		} else {
			n += 3
		}
	})
	return n
}

func (s *state) activate(c *clause) {
	s.active = append(s.active, c)
	s.indexForSimplifying(c)
	s.noteReducible(c)
	s.noteLaws(c)
	for _, i := range c.eligible {
		if !s.meter.Spend(1) {
			return
		}
		l := c.Literals[i]
		switch {
		case l.Sides() == nil && c.selected:
			s.nuclei[sign(l.Negative)].add(entry{clause: c, literal: i, term: l.Atom})
		case l.Sides() == nil:
			s.satellites[sign(l.Negative)].add(entry{clause: c, literal: i, term: l.Atom})
		case !l.Negative:
			for _, e := range s.directions(c, i) {
				s.equations.add(e)
			}
		}
		for _, e := range s.targets(c, i) {
			if s.meter.Spend(1) {
				s.subterms.add(e)
			}
		}
	}
}

// directions returns the ways to read an equation from a side that is not the smaller.
func (s *state) directions(c *clause, literal int) (ways []entry) {
	sides := c.Literals[literal].Sides()
	for i, from := range sides {
		if to := sides[1-i]; !s.greater(to, from) {
			ways = append(ways, entry{clause: c, literal: literal, term: from, other: to, oriented: s.greater(from, to)})
		}
	}
	return ways
}

// targets returns the terms in a literal that an equation may replace.
func (s *state) targets(c *clause, literal int) (targets []entry) {
	if !s.equality {
		return nil
	}
	var seen term.Index
	l := c.Literals[literal]
	args := logic.Args(l.Atom)
	for i, arg := range args {
		if l.Sides() != nil && s.greater(args[1-i], arg) {
			continue
		}
		logic.Walk(arg, new(logic.Meter), func(t term.Term) {
			if !logic.IsVariable(t) && seen.Add(t) {
				targets = append(targets, entry{clause: c, literal: literal, term: t})
			}
		})
	}
	return targets
}
