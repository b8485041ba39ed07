package cycles

import (
	"slices"

	"github.com/cairn/cairn/context/internal/hitting/packing"
)

// A lifter finds strong rows by sequential lifting. It starts from r vertices and the row "keep at most r of these".
// A vertex may join the row if it closes a cycle with every r members that have no cycle among themselves.
// With r = 1 this gives cliques of mutual neighbours. With more it gives rings of mutual neighbours, and
// cycles in which each place can be filled by any of several vertices. One such row
// does the work of many nogoods, and bounds the linear program far better than they do.
type lifter struct {
	oracle
	values    []float64
	support   []int32 // the vertices whose values are above zero
	supported set
	rows      []packing.Row // the rows found so far that the values break

	members    []int32
	candidates set   // the vertices that could join
	closers    []set // scratch, for each size of subset
}

const (
	maxRank = 6   // the largest limit of a lifted row: the work grows as a power of it
	jitter  = 0.1 // the share of chance in choosing a vertex, so that each round finds new rows
)

func newLifter(o oracle, values []float64) *lifter {
	n := o.size()
	l := &lifter{oracle: o, values: values, supported: newSet(n), candidates: newSet(n), closers: newSets(maxRank+1, n)}
	for v, value := range values {
		if value > 1e-4 {
			l.support = append(l.support, int32(v))
			l.supported.add(int32(v))
		}
	}
	return l
}

func (l *lifter) offer(row packing.Row) {
	if row.Broken(l.values) {
		l.rows = append(l.rows, row)
	}
}

// lift grows a row from some vertices, taking those of highest value first.
// It gives up if only vertices of value zero are left and the row is not broken.
func (l *lifter) lift(seed ...int32) {
	rank := len(seed)
	l.members = append(l.members[:0], seed...)
	copy(l.candidates, l.cycleClosers(seed))
	sum := packing.Row{Members: seed}.Sum(l.values)
	for _, v := range seed {
		l.candidates.remove(v)
	}
	for {
		best, most := int32(-1), -1.0
		for v := range l.candidates.all() {
			if value := l.values[v] + jitter*l.random.Float64()*(l.values[v]+0.001); value > most {
				best, most = v, value
			}
			l.meter.Spend(6)
		}
		if best < 0 || !l.supported.has(best) && sum <= float64(rank)+1e-4 {
			break
		}
		l.candidates.remove(best)
		var subset [maxRank]int32
		l.narrow(append(subset[:0], best), l.members, rank)
		l.members, sum = append(l.members, best), sum+l.values[best]
	}
	if sum > float64(rank) {
		l.offer(packing.Row{Members: slices.Clone(l.members), Limit: rank})
	}
}

// narrow keeps the candidates that close a cycle with every way of filling
// the subset, from the others, to rank vertices without a cycle.
func (l *lifter) narrow(subset, others []int32, rank int) {
	closers := l.cycleClosers(subset)
	if len(subset) == rank {
		for i, word := range closers {
			l.candidates[i] &= word
		}
		return
	}
	for i, v := range others {
		if !closers.has(v) && !l.candidates.empty() {
			l.narrow(append(subset, v), others[i+1:], rank)
		}
	}
}

// cycleClosers returns the vertices that lie on a cycle whose other vertices are all in the subset.
func (l *lifter) cycleClosers(subset []int32) set {
	var leads [maxRank]uint8 // bit j of leads[i] is set if a path leads from subset[i] to subset[j]
	for i, a := range subset {
		for j, b := range subset {
			if i == j || l.out[a].has(b) {
				leads[i] |= 1 << j
			}
		}
	}
	for via := range subset {
		for i := range subset {
			if leads[i]&(1<<via) != 0 {
				leads[i] |= leads[via]
			}
		}
	}
	closers := l.closers[len(subset)]
	clear(closers)
	for i, first := range subset {
		for j, last := range subset {
			if leads[i]&(1<<j) != 0 {
				for w, word := range l.in[first] {
					closers[w] |= word & l.out[last][w]
				}
			}
		}
	}
	l.meter.Spend(10 + len(subset)*len(subset)*(6+len(closers)))
	return closers
}
