// Package simplex solves the linear relaxation of a packing problem: make the sum of
// some variables, each between 0 and 1, as large as rows of the form
// "these add up to at most so much" allow.
//
// It is the dual simplex method, laid out for few variables and many rows. A vertex
// is where n constraints are tight, be they rows or bounds, and the program keeps
// the n edges that leave it as a dense matrix. A pivot makes one violated constraint
// tight and lets another go. Adding a row or fixing a variable leaves the duals
// feasible, so each solve starts where the last ended, and may stop at any point.
//
// Nothing is taken on trust from floating point: [Program.Bound] works from the rows
// and the duals alone, and is a bound whatever errors the pivots have made.
package simplex

import (
	"math/rand/v2"
	"slices"

	"github.com/cairn/cairn/context/internal/hitting/effort"
)

// A Row says that its members add up to at most Limit.
type Row struct {
	Members []int32
	Limit   int
}

// Sum adds up the values of the row's members.
func (r Row) Sum(values []float64) (sum float64) {
	for _, v := range r.Members {
		sum += values[v]
	}
	return sum
}

// Broken reports whether the values pass the row's limit by enough to be worth a pivot.
func (r Row) Broken(values []float64) bool { return r.Sum(values) > float64(r.Limit)+0.02 }

// A Program is a linear program and a vertex of it. Constraints are numbered with
// the bounds of the n variables first, and then the rows.
type Program struct {
	n            int
	meter        *effort.Meter
	gain         []float64 // about 1 for each variable: small differences break ties
	lower, upper []float64
	rows         []Row
	vertex

	alpha, along, tau []float64 // scratch for a pivot
	nonzero           []int32
}

// A vertex is all that a pivot changes. It has n slots, each with a tight constraint.
type vertex struct {
	edges  []float64 // edges[v*n+k] is how variable v moves as slot k's constraint does
	tight  []int32   // the constraint in each slot
	side   []float64 // of each slot: +1 at a limit or upper bound, -1 at a lower, 0 if fixed
	dual   []float64 // of each slot
	slot   []int32   // of each constraint, or loose
	value  []float64 // of each constraint's left-hand side
	weight []float64 // of each loose constraint: the squared length of its dual edge
	total  float64   // of the objective
	pivots int       // since the edges were computed afresh
}

const loose = -1

func (v *vertex) copy(from *vertex) {
	v.edges = append(v.edges[:0], from.edges...)
	v.tight = append(v.tight[:0], from.tight...)
	v.side = append(v.side[:0], from.side...)
	v.dual = append(v.dual[:0], from.dual...)
	v.slot = append(v.slot[:0], from.slot...)
	v.value = append(v.value[:0], from.value...)
	v.weight = append(v.weight[:0], from.weight...)
	v.total, v.pivots = from.total, from.pivots
}

// New returns a program of n variables and no rows.
func New(n int, meter *effort.Meter) *Program {
	p := allocate(n, meter)
	random := rand.New(rand.NewPCG(1, 1))
	for v := range n {
		p.gain[v] = 1 + random.Float64()*0.002/float64(n)
	}
	p.restart()
	p.computeValues()
	return p
}

func allocate(n int, meter *effort.Meter) *Program {
	floats := func() []float64 { return make([]float64, n) }
	return &Program{
		n: n, meter: meter, gain: floats(), lower: floats(), upper: slices.Repeat([]float64{1}, n),
		alpha: floats(), along: floats(), tau: floats(),
		vertex: vertex{
			edges: make([]float64, n*n), tight: make([]int32, n), slot: make([]int32, n),
			side: floats(), dual: floats(), value: floats(), weight: floats(),
		},
	}
}

// Values returns the variables' values, which the next call may change.
func (p *Program) Values() []float64 { return p.value[:p.n] }

func (p *Program) fixed(v int32) bool { return p.lower[v] == p.upper[v] }

// Add adds a row.
func (p *Program) Add(row Row) {
	p.rows = append(p.rows, row)
	p.slot = append(p.slot, loose)
	p.value = append(p.value, row.Sum(p.value))
	p.weight = append(p.weight, p.express(len(p.slot)-1))
}

// DropSlackRows removes the rows that are far from their limits.
func (p *Program) DropSlackRows() {
	const spare = 0.3
	kept := p.n
	for i, row := range p.rows {
		c := p.n + i
		if p.slot[c] != loose {
			p.tight[p.slot[c]] = int32(kept)
		} else if p.value[c] < float64(row.Limit)-spare {
			continue
		}
		p.rows[kept-p.n], p.slot[kept], p.value[kept], p.weight[kept] = row, p.slot[c], p.value[c], p.weight[c]
		kept++
	}
	p.rows, p.slot, p.value, p.weight = p.rows[:kept-p.n], p.slot[:kept], p.value[:kept], p.weight[:kept]
}

// Bound returns a number that the sum of the variables cannot exceed.
// That bound falls by reduced[v] if v is 0, and by -reduced[v] if v is 1.
func (p *Program) Bound() (bound float64, reduced []float64) {
	bound = 1e-7 // more than the rounding in these sums
	reduced = slices.Repeat([]float64{1}, p.n)
	for k, c := range p.tight {
		if price := p.dual[k]; int(c) >= p.n && price > 0 {
			row := p.rows[int(c)-p.n]
			price = min(price, float64(p.n))
			bound += price * float64(row.Limit)
			for _, v := range row.Members {
				reduced[v] -= price
			}
		}
	}
	for v, gain := range reduced {
		bound += max(gain*p.lower[v], gain*p.upper[v])
	}
	return bound, reduced
}
