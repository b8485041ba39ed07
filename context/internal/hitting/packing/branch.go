package packing

import (
	"cmp"
	"slices"
)

const (
	reliability = 16 // the number of trials after which an assumption's pseudocosts are trusted
	trialPivots = 25
	lookAhead   = 8 // candidates in a row that are no better, after which the best is taken
)

// A pseudocost is the mean fall in the bound for each unit by which branching has moved a value.
type pseudocost struct{ sum, count float64 }

// choose returns an open assumption to branch on. It reports false if it has
// found that one can go only one way, or if the decisions leave none open.
//
// This is reliability branching: candidates are ranked by what they have done to the
// bound before, and those with little history are tried out for a few pivots each way.
func (s *search) choose(n *node, decisions []Decision) (best int32, ok bool) {
	total := n.program.Solve(s.need(n))
	values := slices.Clone(n.program.Values())
	best = int32(slices.Index(decisions, Open))
	highest, patience := 0.0, lookAhead
	for _, v := range s.candidates(n, decisions) {
		patience--
		if patience < 0 || s.meter.Out() {
			break
		}
		pseudocosts := &s.pseudocosts[n.names[v]]
		score := expected(pseudocosts, values[v])
		if pseudocosts[0].count < reliability {
			score = 1
			for side, distance := range []float64{values[v], 1 - values[v]} {
				after, hopeless := n.program.Try(v, Dropped+Decision(side), s.need(n), trialPivots, &s.trials)
				if hopeless {
					decisions[v] = Kept - Decision(side)
					return 0, false
				}
				fall := max(total-after, 1e-4)
				pseudocosts[side].sum += fall / distance
				pseudocosts[side].count++
				score *= fall
			}
		}
		if score > highest {
			best, highest, patience = v, score, lookAhead
		}
	}
	return best, best >= 0
}

// candidates returns the open assumptions that are partly kept, the most promising first.
func (s *search) candidates(n *node, decisions []Decision) (candidates []int32) {
	scores := make([]float64, len(decisions))
	for v, value := range n.program.Values() {
		if fractional(value) && decisions[v] == Open {
			candidates, scores[v] = append(candidates, int32(v)), expected(&s.pseudocosts[n.names[v]], value)
		}
	}
	slices.SortStableFunc(candidates, func(a, b int32) int { return cmp.Compare(scores[b], scores[a]) })
	s.meter.Spend(100 * len(candidates))
	return candidates
}

// expected is the product of the falls that dropping and keeping are likely to bring.
func expected(pseudocosts *[2]pseudocost, value float64) float64 {
	score := value * (1 - value)
	for _, past := range pseudocosts {
		if past.count > 0 {
			score *= past.sum / past.count
		}
	}
	return score
}
