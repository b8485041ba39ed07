package simplex

import (
	"math"
	"slices"
)

// A Decision says whether a variable is fixed, and where.
type Decision uint8

// The decisions.
const (
	Open Decision = iota
	Zero
	One
)

// fix holds a variable at 0 or 1. If it is tight, the values must then be computed again.
func (p *Program) fix(v int, decision Decision) {
	to := float64(decision - Zero)
	p.lower[v], p.upper[v] = to, to
	if k := p.slot[v]; k != loose {
		p.side[k] = 0
	}
}

// broken reports whether the fixed variables break a row. Nothing else makes a packing infeasible.
func (p *Program) broken() bool {
	return slices.ContainsFunc(p.rows, func(row Row) bool {
		p.meter.Spend(len(row.Members))
		return row.Sum(p.lower) > float64(row.Limit)
	})
}

// Trials is room for [Program.Try] to work in.
type Trials struct{ vertex }

// Try estimates, in a few pivots, the objective with a fractional variable fixed, and reports
// whether it is proved to be below floor. It leaves the program as it was.
func (p *Program) Try(v int32, decision Decision, floor float64, pivots int, room *Trials) (total float64, below bool) {
	room.copy(&p.vertex)
	p.meter.Spend(len(p.edges) / 4)
	p.fix(int(v), decision)
	below = p.broken()
	if !below {
		total = p.solve(floor, pivots)
		if total < floor {
			bound, _ := p.Bound()
			below = bound < floor
		}
	}
	p.lower[v], p.upper[v] = 0, 1
	p.vertex, room.vertex = room.vertex, p.vertex
	return total, below
}

// Given returns the smaller program on the variables that stay open, numbered afresh,
// at a vertex near this one. It returns nil if the others break a row.
func (p *Program) Given(decisions []Decision) *Program {
	whole := allocate(p.n, p.meter)
	whole.gain, whole.rows = p.gain, p.rows
	whole.copy(&p.vertex)
	p.meter.Spend(len(p.edges))
	for v, decision := range decisions {
		if decision != Open {
			whole.fix(v, decision)
		}
	}
	if whole.broken() {
		return nil
	}
	whole.computeValues()
	for v, decision := range decisions {
		if decision != Open && whole.slot[v] == loose && !whole.tighten(v) {
			whole.restart()
			whole.computeValues()
		}
	}
	return whole.withoutFixed()
}

// tighten gives a fixed variable a slot. It fails only through rounding.
func (p *Program) tighten(v int) bool {
	excess, weight := p.value[v]-p.lower[v], p.express(v)
	direction := math.Copysign(1, excess)
	k := p.ratioTest(direction)
	if k < 0 {
		k = p.ratioTest(-direction)
	}
	if k >= 0 {
		p.pivot(v, k, excess, weight)
	}
	return k >= 0
}

// withoutFixed leaves out the fixed variables, which must all be tight, and their slots.
func (p *Program) withoutFixed() *Program {
	var variables, slots []int32
	renumbered := make([]int32, p.n)
	for i := range int32(p.n) {
		renumbered[i] = int32(len(variables))
		if !p.fixed(i) {
			variables = append(variables, i)
		}
		if c := p.tight[i]; int(c) >= p.n || !p.fixed(c) {
			slots = append(slots, i)
		}
	}
	q := allocate(len(variables), p.meter)
	q.pivots = p.pivots
	newSlot := make([]int32, p.n)
	for j, k := range slots {
		newSlot[k], q.side[j], q.dual[j] = int32(j), p.side[k], p.dual[k]
	}
	q.slot, q.weight = q.slot[:0], q.weight[:0]
	carry := func(c int) {
		k := p.slot[c]
		if k != loose {
			k = newSlot[k]
			q.tight[k] = int32(len(q.slot))
		}
		q.slot, q.weight = append(q.slot, k), append(q.weight, p.weight[c])
	}
	for i, v := range variables {
		from, to := p.edgesOf(int(v)), q.edgesOf(i)
		for j, k := range slots {
			to[j] = from[k]
		}
		q.gain[i] = p.gain[v]
		carry(int(v))
	}
	for i, row := range p.rows {
		rest := Row{Members: make([]int32, 0, len(row.Members)), Limit: row.Limit - int(row.Sum(p.lower))}
		for _, v := range row.Members {
			if !p.fixed(v) {
				rest.Members = append(rest.Members, renumbered[v])
			}
		}
		if len(rest.Members) > rest.Limit || p.slot[p.n+i] != loose {
			q.rows, q.value = append(q.rows, rest), append(q.value, 0)
			carry(p.n + i)
		}
	}
	for c, k := range q.slot { // The edges are shorter now.
		if k == loose {
			q.weight[c] = q.express(c)
		}
	}
	q.computeValues()
	return q
}
