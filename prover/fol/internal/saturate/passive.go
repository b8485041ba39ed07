package saturate

import (
	"cmp"
	"container/heap"
	"maps"
	"slices"

	"github.com/cairn/cairn/prover/fol/internal/logic"
	"github.com/cairn/cairn/prover/term"
)

// A passiveSet has the clauses that wait to become active, both by age and by weight.
type passiveSet struct {
	oldest   []*clause
	lightest byWeight
	variants map[uint64]*clause
	added    int
	load     int // the total size of the clauses in lightest

	overflowed bool
	ceiling    int // once the set has overflowed, it refuses any clause this heavy
}

// maxLoad keeps a passive set, with the derivations of its clauses, to a few hundred megabytes.
const maxLoad = 2_500_000

func (q *passiveSet) add(c *clause, subsumes func(c, d *clause) bool) {
	if q.ceiling > 0 && c.weight >= q.ceiling {
		return
	}
	hash := c.hash()
	if variant := q.variants[hash]; variant != nil && !variant.taken && subsumes(variant, c) {
		return
	}
	q.added++
	q.variants[hash], q.oldest, c.age = c, append(q.oldest, c), q.added
	heap.Push(&q.lightest, c)
	q.load += c.size
	if q.load > maxLoad {
		q.dropHeavierHalf()
	}
}

func (c *clause) hash() (hash uint64) {
	var variables term.Numbering
	for _, l := range c.Literals {
		hash = logic.HashVariant(hash+uint64(sign(l.Negative)), l.Atom, &variables)
	}
	return hash
}

// dropHeavierHalf makes room, at the cost of completeness.
func (q *passiveSet) dropHeavierHalf() {
	slices.SortFunc(q.lightest, compareWeights) // a sorted slice is still a heap
	half := len(q.lightest) / 2
	q.overflowed, q.ceiling = true, q.lightest[half].weight
	for _, c := range q.lightest[half:] {
		c.taken, q.load = true, q.load-c.size
	}
	q.lightest = slices.Delete(q.lightest, half, len(q.lightest))
	q.oldest = slices.DeleteFunc(q.oldest, func(c *clause) bool { return c.taken })
	maps.DeleteFunc(q.variants, func(_ uint64, c *clause) bool { return c.taken })
}

// take returns the oldest or the lightest clause, or nil if there is none.
func (q *passiveSet) take(byAge bool) *clause {
	for len(q.oldest) > 0 && len(q.lightest) > 0 {
		var c *clause
		if byAge {
			c, q.oldest = q.oldest[0], q.oldest[1:]
		} else {
			c = heap.Pop(&q.lightest).(*clause)
			q.load -= c.size
		}
		if !c.taken {
			c.taken = true
			return c
		}
	}
	return nil
}

func compareWeights(c, d *clause) int { return cmp.Or(c.weight-d.weight, c.age-d.age) }

type byWeight []*clause

func (h byWeight) Len() int           { return len(h) }
func (h byWeight) Less(i, j int) bool { return compareWeights(h[i], h[j]) < 0 }
func (h byWeight) Swap(i, j int)      { h[i], h[j] = h[j], h[i] }
func (h *byWeight) Push(c any)        { *h = append(*h, c.(*clause)) }

func (h *byWeight) Pop() any {
	last := (*h)[len(*h)-1]
	*h = (*h)[:len(*h)-1]
	return last
}
