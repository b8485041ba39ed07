// Package packing finds the most assumptions that can be kept together, and proves that
// there are no more. The rest are a minimum hitting set of the nogoods.
//
// The method is branch and cut. Each assumption has a value from 0 (dropped) to 1 (kept),
// and a nogood of k members is the row "keep at most k-1 of these". The linear
// program starts with no rows, and an oracle supplies those that its solution breaks.
// Its optimum bounds what can be kept. Where that is not enough the search keeps or
// drops one assumption, depth first, choosing the one that lowers both bounds most.
// Each branch is a smaller problem of the same kind, with an oracle of its own. What
// is kept there shortens the nogoods, so it has strong rows that its parent had not.
package packing

import (
	"cmp"
	"math"
	"slices"

	"github.com/cairn/cairn/context/internal/hitting/effort"
	"github.com/cairn/cairn/context/internal/hitting/simplex"
)

// The memory of a node grows with the square of its size.
const (
	maxSize = 1200     // of a problem that is searched
	maxHeld = 64 << 20 // the sum of those squares along a branch
)

const (
	rootRounds  = 200 // of asking the oracle for rows
	laterRounds = 3
	leastGain   = 0.02 // in the bound, for which a round is worth another
	roundRows   = 150
)

// A Row says that at most Limit of its members can be kept together.
type Row = simplex.Row

// An Oracle knows the nogoods.
type Oracle interface {
	// Cuts returns rows that the given values of the assumptions break.
	// If every value is 0 or 1 it must find a row if there is one.
	Cuts(values []float64) []Row
	// Pack goes through the assumptions in the given order, and returns
	// those that are consistent with the ones it took before.
	Pack(order []int32) []int32
	// Given returns the oracle for the assumptions that stay open, numbered afresh, or
	// false if the kept ones include a nogood. It may first make more decisions,
	// so long as one of the largest consistent sets agrees.
	Given(decisions []Decision) (Oracle, bool)
}

// A Decision is what has been settled about an assumption.
type Decision = simplex.Decision

// The decisions.
const (
	Open    = simplex.Open
	Dropped = simplex.Zero
	Kept    = simplex.One
)

// Every returns the assumptions 0 to n-1.
func Every(n int) []int32 {
	numbers := make([]int32, n)
	for i := range numbers {
		numbers[i] = int32(i)
	}
	return numbers
}

// A Result is the largest consistent set found, and a proved limit on the size of any.
type Result struct {
	Kept   []int32
	AtMost int
}

// A Problem asks for a largest consistent set of the assumptions 0 to Size-1.
type Problem struct {
	Size   int
	Oracle Oracle
	// Known is what is known already. Its AtMost is Size if nothing is.
	Known Result
	// LocalSearch, if not nil, is asked for a consistent set after
	// Patience steps, and again each time that they have grown eightfold.
	LocalSearch func() []int32
	Patience    int64
}

// Solve improves on what is known until it is proved best, the meter runs out,
// or the problem turns out too large.
func (p Problem) Solve(meter *effort.Meter) Result {
	if len(p.Known.Kept) >= p.Known.AtMost || p.Size > maxSize || meter.Out() {
		return p.Known
	}
	s := &search{Problem: p, best: p.Known, began: meter.Spent(), meter: meter, pseudocosts: make([][2]pseudocost, p.Size)}
	root := &node{oracle: p.Oracle, program: simplex.New(p.Size, meter), names: Every(p.Size)}
	s.best.AtMost = max(min(s.best.AtMost, s.explore(root, 0)), len(s.best.Kept))
	return s.best
}

type search struct {
	Problem
	began       int64
	best        Result
	meter       *effort.Meter
	pseudocosts [][2]pseudocost // by assumption: of dropping it, and of keeping it
	trials      simplex.Trials
}

// A node is the problem that is left once some assumptions are decided.
type node struct {
	kept    []int32 // on the way here
	names   []int32 // of the assumptions still open
	oracle  Oracle
	program *simplex.Program
}

// given returns the node below n where more is decided, or nil if that is inconsistent.
func (n *node) given(decisions []Decision) *node {
	oracle, ok := n.oracle.Given(decisions)
	if !ok {
		return nil
	}
	below := &node{kept: slices.Clip(n.kept), oracle: oracle, program: n.program.Given(decisions)}
	if below.program == nil {
		return nil
	}
	for v, decision := range decisions {
		switch decision {
		case Kept:
			below.kept = append(below.kept, n.names[v])
		case Open:
			below.names = append(below.names, n.names[v])
		case Dropped:
		}
	}
	return below
}

// need is how many open assumptions must be kept to beat the best set.
func (s *search) need(n *node) float64 { return float64(len(s.best.Kept) + 1 - len(n.kept)) }

// explore searches below a node, while those above it hold so much memory. It returns
// a limit on the size of the sets there that it could not rule out, which is 0 if it finished.
func (s *search) explore(n *node, held int) (open int) {
	for n != nil && len(s.best.Kept) < s.best.AtMost {
		s.addCuts(n, held == 0)
		bound, reduced := n.program.Bound()
		if bound >= s.need(n) {
			s.round(n)
			s.searchLocally()
		}
		if bound < s.need(n) {
			break
		}
		atMost := len(n.kept) + int(bound)
		if s.meter.Out() || held > maxHeld {
			return atMost
		}
		n.program.DropSlackRows()
		decisions := fixByReducedCost(reduced, bound-s.need(n))
		if v, ok := s.choose(n, decisions); ok {
			other := slices.Clone(decisions)
			decisions[v], other[v] = Kept, Dropped
			held += len(decisions) * len(decisions)
			open = s.explore(n.given(decisions), held)
			return min(max(open, s.explore(n.given(other), held)), atMost)
		}
		n = n.given(decisions)
	}
	return 0
}

func (s *search) searchLocally() {
	if s.LocalSearch == nil || s.meter.Spent()-s.began < s.Patience {
		return
	}
	s.Patience *= 8
	if kept := s.LocalSearch(); len(kept) > len(s.best.Kept) {
		s.best.Kept = kept
	}
}

// addCuts solves the linear program, adding rows while they help.
func (s *search) addCuts(n *node, root bool) {
	rounds := laterRounds
	if root {
		rounds = rootRounds
	}
	for last := math.Inf(1); ; rounds-- {
		total := n.program.Solve(s.need(n))
		values := n.program.Values()
		stalled := rounds <= 0 || total > last-leastGain
		if total < s.need(n) || s.meter.Out() || stalled && (slices.ContainsFunc(values, fractional) || rounds < -rootRounds) {
			return
		}
		rows := deepest(n.oracle.Cuts(values), values)
		if len(rows) == 0 {
			return
		}
		n.program.DropSlackRows()
		for _, row := range rows {
			n.program.Add(row)
		}
		last = total
	}
}

// deepest returns the rows that the values break most, each once.
func deepest(rows []Row, values []float64) []Row {
	for _, row := range rows {
		slices.Sort(row.Members)
	}
	depth := func(r Row) float64 {
		excess := r.Sum(values) - float64(r.Limit)
		return excess * excess / float64(r.Limit+1)
	}
	order := func(a, b Row) int {
		return cmp.Or(cmp.Compare(depth(b), depth(a)), slices.Compare(a.Members, b.Members))
	}
	slices.SortFunc(rows, order)
	rows = slices.CompactFunc(rows, func(a, b Row) bool { return slices.Equal(a.Members, b.Members) })
	return rows[:min(len(rows), roundRows)]
}

func fractional(value float64) bool { return value > 1e-4 && value < 1-1e-4 }

// round looks for a better set by packing the assumptions in order of their values.
func (s *search) round(n *node) {
	values := n.program.Values()
	order := Every(len(values))
	slices.SortStableFunc(order, func(a, b int32) int { return cmp.Compare(values[b], values[a]) })
	s.meter.Spend(100 * len(order))
	if packed := n.oracle.Pack(order); float64(len(packed)) >= s.need(n) {
		s.best.Kept = slices.Clone(n.kept)
		for _, v := range packed {
			s.best.Kept = append(s.best.Kept, n.names[v])
		}
	}
}

// fixByReducedCost decides the assumptions for which the other choice would lower the bound by more than it can spare.
func fixByReducedCost(reduced []float64, spare float64) []Decision {
	decisions := make([]Decision, len(reduced))
	for v, gain := range reduced {
		if gain > spare {
			decisions[v] = Kept
		} else if -gain > spare {
			decisions[v] = Dropped
		}
	}
	return decisions
}
