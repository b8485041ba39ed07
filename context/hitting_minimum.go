package context

import (
	"context"
	"errors"
	"slices"

	"github.com/cairn/cairn/context/internal/hitting/cycles"
	"github.com/cairn/cairn/context/internal/hitting/effort"
	"github.com/cairn/cairn/context/internal/hitting/packing"
)

// HitCycles returns few assumptions, in ascending order, that hit every cycle of a graph,
// and a proved lower bound on how many it takes. The set is a minimum if it is that small.
// The graph has an arc from a to each of arcs[a]. Its cycles are nogoods that are far
// too many to list, so they are found as the search needs them.
//
// The search ends with a proof, when ctx is done, after about the given number of
// steps unless that is zero, or at once on a graph that is too large for a proof.
// A step takes about a nanosecond, and the same steps give the same result.
func HitCycles(ctx context.Context, arcs [][]int32, steps int64) (hit []int32, atLeast int) {
	return cycles.Hit(arcs, effort.New(ctx, steps))
}

// ErrEmptyNogood says that there is a contradiction whichever assumptions are given up.
var ErrEmptyNogood = errors.New("a contradiction rests on no assumption")

// MinimumHittingSet returns the fewest assumptions that hit every nogood: a minimum
// diagnosis. Among equals it returns the one with the earliest assumptions.
//
// The nogoods need not be known beforehand. The oracle is given a proposal, and returns
// some nogoods that it misses, or none if it hits them all. The first proposal is empty.
// The error is the oracle's, the context's, [ErrEmptyNogood], or [ErrTooLarge] if the
// nogoods tie over a thousand assumptions together in a way that needs a search.
func MinimumHittingSet(ctx context.Context, oracle func(proposal Environment) ([]Environment, error)) (Environment, error) {
	var clusters []*cluster
	for {
		proposal := Environment{}
		for _, c := range clusters {
			if err := c.solve(ctx); err != nil {
				return nil, err
			}
			proposal = append(proposal, c.hit...)
		}
		slices.Sort(proposal)
		missed, err := oracle(slices.Clone(proposal))
		if err != nil {
			return nil, err
		}
		if len(missed) == 0 {
			return proposal, nil
		}
		for _, nogood := range missed {
			nogood = nogood.union(nil)
			switch {
			case len(nogood) == 0:
				return nil, ErrEmptyNogood
			case slices.ContainsFunc(nogood, proposal.has):
				return nil, errors.New("the oracle gave a nogood that its proposal hits")
			}
			clusters = addNogood(clusters, nogood)
		}
	}
}

// A cluster has nogoods that are linked by shared assumptions. Each is hit on its own.
type cluster struct {
	members Environment
	nogoods []Environment
	hit     Environment // nil until it is solved
}

// addNogood adds a nogood to some clusters, and merges those that it links.
func addNogood(clusters []*cluster, nogood Environment) []*cluster {
	merged := &cluster{members: nogood, nogoods: []Environment{nogood}}
	return append(slices.DeleteFunc(clusters, func(c *cluster) bool {
		linked := slices.ContainsFunc(nogood, c.members.has)
		if linked {
			merged.members, merged.nogoods = merged.members.union(c.members), append(merged.nogoods, c.nogoods...)
		}
		return linked
	}), merged)
}

// solve finds the minimum hitting set with the earliest assumptions: it takes each in turn, if a minimum can still be completed.
func (c *cluster) solve(ctx context.Context) error {
	if c.hit != nil {
		return nil
	}
	unhit := c.nogoods
	witness, err := anyMinimum(ctx, unhit) // for the nogoods not hit yet
	for _, a := range c.members {
		if err != nil || len(unhit) == 0 {
			break
		}
		rest := slices.DeleteFunc(slices.Clone(unhit), func(nogood Environment) bool { return nogood.has(a) })
		others := witness
		if witness.has(a) {
			others = witness[1:]
		} else if len(rest) < len(unhit) {
			others, err = anyMinimum(ctx, rest)
		}
		if len(others) < len(witness) {
			c.hit, unhit, witness = append(c.hit, a), rest, others
		}
	}
	return err
}

// anyMinimum returns some minimum hitting set.
func anyMinimum(ctx context.Context, nogoods []Environment) (Environment, error) {
	members := slices.Concat(nogoods...).union(nil)
	numbered := make([][]int32, len(nogoods))
	for i, nogood := range nogoods {
		for _, a := range nogood {
			number, _ := slices.BinarySearch(members, a)
			numbered[i] = append(numbered[i], int32(number))
		}
	}
	result := packing.Listed(len(members), numbered).Solve(effort.New(ctx, 0))
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	if len(result.Kept) < result.AtMost {
		return nil, ErrTooLarge
	}
	slices.Sort(result.Kept)
	var hit Environment
	for number, a := range members {
		if _, kept := slices.BinarySearch(result.Kept, int32(number)); !kept {
			hit = append(hit, a)
		}
	}
	return hit, nil
}
