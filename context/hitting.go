package context

import (
	"context"
	"slices"
)

// HittingSets returns, smallest first, the minimal sets that have an assumption of
// every nogood: the diagnoses. With no nogoods that is the empty set alone.
// It gives up with [ErrTooLarge] if there are more than limit.
//
// The search takes a nogood that is not hit yet and tries each of its members, barring
// those already tried so that no set comes twice. It turns back as soon as a chosen
// assumption is no longer the only one in some nogood, so all that it finds is minimal.
// It shares nothing with [MinimumHittingSet], whose bounds exist to skip the sets that this must list.
func HittingSets(ctx context.Context, nogoods []Environment, limit int) ([]Environment, error) {
	h := enumerator{
		ctx: ctx, limit: limit, nogoods: nogoods,
		hits: make([]int, len(nogoods)), within: map[Assumption][]int{}, barred: map[Assumption]bool{},
	}
	for i, nogood := range nogoods {
		for _, a := range nogood {
			h.within[a] = append(h.within[a], i)
		}
	}
	if err := h.search(); err != nil {
		return nil, err
	}
	slices.SortFunc(h.found, compareEnvironments)
	return h.found, nil
}

type enumerator struct {
	ctx     context.Context
	limit   int
	nogoods []Environment
	within  map[Assumption][]int // the nogoods that each assumption is in
	hits    []int                // how many chosen assumptions each nogood has
	chosen  Environment
	barred  map[Assumption]bool
	found   []Environment
}

func (h *enumerator) search() error {
	next := slices.Index(h.hits, 0)
	if next < 0 {
		h.found = append(h.found, Environment{}.union(h.chosen))
		if len(h.found) > h.limit {
			return ErrTooLarge
		}
		return nil
	}
	options := slices.DeleteFunc(slices.Clone(h.nogoods[next]), func(a Assumption) bool { return h.barred[a] })
	for _, a := range options {
		h.count(a, +1)
		h.chosen = append(h.chosen, a)
		if !slices.ContainsFunc(h.chosen, h.redundant) {
			if err := h.search(); err != nil {
				return err
			}
		}
		h.chosen = h.chosen[:len(h.chosen)-1]
		h.count(a, -1)
		h.barred[a] = true
	}
	for _, a := range options {
		h.barred[a] = false
	}
	return h.ctx.Err()
}

func (h *enumerator) count(a Assumption, change int) {
	for _, i := range h.within[a] {
		h.hits[i] += change
	}
}

func (h *enumerator) redundant(a Assumption) bool {
	return !slices.ContainsFunc(h.within[a], func(i int) bool { return h.hits[i] == 1 })
}
