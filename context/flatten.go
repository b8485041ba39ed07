package context

import (
	"context"
	"errors"
	"slices"
)

// This file is the label propagation of de Kleer's ATMS. Environments spread from
// the assumptions along justifications, smallest first, so one that a node accepts is
// already minimal. An environment that reaches the contradiction is a nogood, and
// from then on no superset of it spreads anywhere.

// ErrNotMonotonic is returned for a label that depends on a negated condition.
// Such a label has no minimal environments: assuming more may make it fail.
var ErrNotMonotonic = errors.New("a negation depends on an assumption")

// Flatten returns the minimal consistent environments in which one of the goals
// holds, and the nogoods: the minimal ones in which a contradiction does. Both come
// smallest first. It gives up with [ErrTooLarge] once it has made limit environments.
func (n *Network) Flatten(ctx context.Context, goals, contradictions []Node, limit int) (label, nogoods []Environment, err error) {
	f := flattener{
		ctx: ctx, room: limit,
		labels: make([]antichain, len(n.Justifications)),
		uses:   make([][]consequence, len(n.Justifications)),
	}
	if err := f.prepare(n, slices.Concat(goals, contradictions)); err != nil {
		return nil, nil, err
	}
	contradictory := map[Node]bool{}
	for _, node := range contradictions {
		contradictory[node] = true
	}
	for size := 0; size < len(f.pending); size++ {
		for i := 0; i < len(f.pending[size]); i++ { //nolint:intrange // the list grows meanwhile
			c := f.pending[size][i]
			if f.nogoods.covers(c.environment) || f.labels[c.node].covers(c.environment) {
				continue
			}
			if contradictory[c.node] {
				f.nogoods.add(c.environment)
			} else if err := f.spread(c); err != nil {
				return nil, nil, err
			}
		}
		f.pending[size] = nil
	}
	for _, goal := range goals {
		label = append(label, f.labels[goal].members...)
	}
	return Minimal(label, f.nogoods.members), Minimal(f.nogoods.members, nil), nil
}

type flattener struct {
	ctx     context.Context
	room    int
	labels  []antichain
	nogoods antichain
	uses    [][]consequence
	pending [][]candidate // by size
}

// A consequence is a justification, seen from one of its conditions.
type consequence struct {
	node   Node
	others []Condition
}

// A candidate is an environment in which a node holds.
type candidate struct {
	node        Node
	environment Environment
}

// prepare links up the part of the network on which the wanted nodes depend.
func (f *flattener) prepare(n *Network, wanted []Node) error {
	seen := make([]bool, len(n.Justifications))
	for i := 0; i < len(wanted); i++ {
		node := wanted[i]
		if seen[node] {
			continue
		}
		seen[node] = true
		if int(node) < n.Assumptions {
			f.offer(candidate{node, Environment{Assumption(node)}})
		}
		for _, conditions := range n.Justifications[node] {
			if len(conditions) == 0 {
				f.offer(candidate{node, Environment{}})
			}
			for j, c := range conditions {
				if c.Negated {
					return ErrNotMonotonic
				}
				wanted = append(wanted, c.Node)
				f.uses[c.Node] = append(f.uses[c.Node], consequence{node, slices.Concat(conditions[:j], conditions[j+1:])})
			}
		}
	}
	return nil
}

func (f *flattener) offer(c candidate) {
	for len(f.pending) <= len(c.environment) {
		f.pending = append(f.pending, nil)
	}
	f.pending[len(c.environment)] = append(f.pending[len(c.environment)], c)
}

// spread adds an environment to a node's label, and offers what follows from it.
func (f *flattener) spread(c candidate) error {
	f.labels[c.node].add(c.environment)
	for _, use := range f.uses[c.node] {
		if err := f.combine(candidate{use.node, c.environment}, use.others); err != nil {
			return err
		}
	}
	return nil
}

// combine offers the unions of a candidate with one environment of each remaining condition.
func (f *flattener) combine(c candidate, remaining []Condition) error {
	if len(remaining) == 0 {
		f.room--
		if f.room < 0 {
			return ErrTooLarge
		}
		f.offer(c)
		return f.ctx.Err()
	}
	for _, e := range f.labels[remaining[0].Node].members {
		if err := f.combine(candidate{c.node, c.environment.union(e)}, remaining[1:]); err != nil {
			return err
		}
	}
	return nil
}
