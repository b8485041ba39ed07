package simplex

import (
	"math"
	"slices"
)

const (
	negligible   = 1e-11 // an entry this small is zero
	tolerance    = 1e-6  // a violation this small is none, and an entry this small is no pivot
	dualSlack    = 1e-9  // how far a dual may stray to the wrong side, for the sake of a larger pivot
	refreshAfter = 2000  // pivots
)

// Solve pivots until the vertex is optimal, the objective is below floor, or the meter
// runs out. It returns the objective, which is an estimate: only [Program.Bound] proves anything.
func (p *Program) Solve(floor float64) float64 { return p.solve(floor, 20*p.n+100) }

func (p *Program) solve(floor float64, pivots int) float64 {
	for ; pivots > 0 && p.total >= floor-0.001 && !p.meter.Out(); pivots-- {
		if p.pivots >= refreshAfter {
			p.refresh()
		}
		c, excess := p.mostViolated()
		if c < 0 {
			break
		}
		weight := p.express(c)
		k := p.ratioTest(math.Copysign(1, excess))
		if k < 0 { // The program is feasible, so rounding is to blame.
			p.restart()
			p.computeValues()
			continue
		}
		p.pivot(c, k, excess, weight)
	}
	return p.total
}

// mostViolated picks a constraint by the steepest-edge rule, and says how far above
// its limit it is, or below its lower bound. It returns -1 if all are met.
func (p *Program) mostViolated() (worst int, excess float64) {
	worst = -1
	steepest := 0.0
	for c, value := range p.value {
		var by float64
		switch {
		case p.slot[c] != loose:
			continue
		case c >= p.n:
			by = max(value-float64(p.rows[c-p.n].Limit), 0)
		case value > p.upper[c]:
			by = value - p.upper[c]
		case value < p.lower[c]:
			by = value - p.lower[c]
		}
		if math.Abs(by) > tolerance && by*by > steepest*p.weight[c] {
			worst, excess, steepest = c, by, by*by/p.weight[c]
		}
	}
	p.meter.Spend(2 * len(p.value))
	return worst, excess
}

func (p *Program) edgesOf(v int) []float64 { return p.edges[v*p.n:][:p.n] }

// express writes a constraint in terms of the tight ones, into alpha, and returns its weight.
func (p *Program) express(c int) (weight float64) {
	alpha := p.alpha
	if c < p.n {
		copy(alpha, p.edgesOf(c))
	} else {
		clear(alpha)
		for _, v := range p.rows[c-p.n].Members {
			if k := p.slot[v]; k != loose {
				alpha[k]++
				continue
			}
			for k, e := range p.edgesOf(int(v))[:len(alpha)] {
				alpha[k] += e
			}
			p.meter.Spend(p.n / 2)
		}
	}
	p.nonzero = p.nonzero[:0]
	for k, a := range alpha {
		if math.Abs(a) > negligible {
			p.nonzero = append(p.nonzero, int32(k))
			weight += a * a
		}
	}
	p.meter.Spend(2 * p.n)
	return weight + 1
}

// ratioTest returns the slot whose dual reaches zero first as the expressed constraint
// is pushed back, or -1. Among near ties it takes the largest pivot, as Harris does.
func (p *Program) ratioTest(direction float64) int {
	reach := math.Inf(1)
	for _, k := range p.nonzero {
		if rate := p.side[k] * direction * p.alpha[k]; rate > tolerance {
			if ratio := (max(p.side[k]*p.dual[k], 0) + dualSlack) / rate; ratio < reach {
				reach = ratio
			}
		}
	}
	best, largest := -1, tolerance
	for _, k := range p.nonzero {
		if rate := p.side[k] * direction * p.alpha[k]; rate > largest && p.side[k]*p.dual[k] <= reach*rate {
			best, largest = int(k), rate
		}
	}
	p.meter.Spend(6 * len(p.nonzero))
	return best
}

// pivot makes the expressed constraint c tight in slot k.
func (p *Program) pivot(c, k int, excess, weight float64) {
	pivot, leaving := p.alpha[k], p.tight[k]
	price := p.side[k] * max(p.side[k]*p.dual[k], 0) / pivot
	for _, j := range p.nonzero {
		p.dual[j] -= price * p.alpha[j]
	}
	p.total -= price * excess
	p.exchange(c, k)
	p.dual[k], p.side[k] = price, math.Copysign(1, excess)
	if c < p.n && p.fixed(int32(c)) {
		p.side[k] = 0
	}

	move := func(c int, along, tau float64) {
		p.value[c] -= excess * along
		p.weight[c] = max(p.weight[c]+along*(along*weight-2*tau), 1+along*along)
	}
	for v, along := range p.along {
		if along != 0 {
			move(v, along, p.tau[v])
		}
	}
	steps := 4 * p.n
	for i, row := range p.rows {
		if j := p.slot[p.n+i]; j == loose || int(j) == k {
			var along, tau float64
			for _, v := range row.Members {
				along += p.along[v]
				tau += p.tau[v]
			}
			move(p.n+i, along, tau)
			steps += len(row.Members) + 8
		}
	}
	p.weight[leaving] = max(weight/(pivot*pivot), 1)
	p.meter.Spend(steps)
	p.pivots++
}

// exchange updates the edges for the expressed constraint c taking slot k. It leaves
// the new edge of that slot in along, and the old edges times alpha in tau.
func (p *Program) exchange(c, k int) {
	alpha, nonzero, inverse := p.alpha, p.nonzero, 1/p.alpha[k]
	steps := p.n
	for v := range p.n {
		if j := p.slot[v]; j != loose && int(j) != k {
			p.along[v], p.tau[v] = 0, alpha[j]
			continue
		}
		edges := p.edgesOf(v)[:len(alpha)]
		along, tau := edges[k]*inverse, 0.0
		if math.Abs(along) > negligible {
			for _, j := range nonzero {
				e, a := edges[j], alpha[j]
				tau += e * a
				edges[j] = e - along*a
			}
		} else {
			along = 0
			for _, j := range nonzero {
				tau += edges[j] * alpha[j]
			}
		}
		edges[k], p.along[v], p.tau[v] = along, along, tau
		steps += len(nonzero)
	}
	if c < p.n {
		clear(p.edgesOf(c))
		p.edgesOf(c)[k] = 1
	}
	p.slot[p.tight[k]] = loose
	p.tight[k], p.slot[c] = int32(c), int32(k)
	p.meter.Spend(steps)
}

// computeValues puts each tight variable at the bound that its dual asks for, and works out all values.
func (p *Program) computeValues() {
	at := p.alpha
	for k, c := range p.tight {
		switch {
		case int(c) >= p.n:
			p.side[k], at[k] = 1, float64(p.rows[int(c)-p.n].Limit)
		case p.fixed(c):
			p.side[k], at[k] = 0, p.lower[c]
		case p.dual[k] > tolerance || p.dual[k] > -tolerance && p.side[k] > 0:
			p.side[k], at[k] = 1, 1
		default:
			p.side[k], at[k] = -1, 0
		}
	}
	p.total = 0
	for v := range p.n {
		value := 0.0
		if k := p.slot[v]; k != loose {
			value = at[k]
		} else {
			for k, e := range p.edgesOf(v)[:len(at)] {
				value += e * at[k]
			}
			p.meter.Spend(p.n)
		}
		p.value[v] = value
		p.total += p.gain[v] * value
	}
	for i, row := range p.rows {
		p.value[p.n+i] = row.Sum(p.value)
		p.meter.Spend(len(row.Members))
	}
}

// restart goes to the vertex where only bounds are tight.
func (p *Program) restart() {
	clear(p.edges)
	for v := range p.n {
		p.edgesOf(v)[v], p.tight[v], p.slot[v], p.dual[v] = 1, int32(v), int32(v), p.gain[v]
	}
	for i, row := range p.rows {
		p.slot[p.n+i], p.weight[p.n+i] = loose, float64(1+len(row.Members))
	}
	p.pivots = 0
	p.meter.Spend(len(p.edges) / 4)
}

// refresh computes the same vertex afresh, which rids it of rounding errors.
func (p *Program) refresh() {
	was, weights := slices.Clone(p.slot), slices.Clone(p.weight)
	p.restart()
	for c := p.n; c < len(was); c++ {
		if was[c] == loose {
			continue
		}
		p.express(c)
		best, largest := -1, tolerance
		for _, k := range p.nonzero {
			if size := math.Abs(p.alpha[k]); size > largest && was[p.tight[k]] == loose {
				best, largest = int(k), size
			}
		}
		if best >= 0 {
			p.exchange(c, best)
		}
	}
	clear(p.dual)
	for v, gain := range p.gain {
		for k, e := range p.edgesOf(v) {
			p.dual[k] += gain * e
		}
	}
	copy(p.weight, weights)
	for k, c := range p.tight {
		if int(c) >= p.n && p.dual[k] < -tolerance { // It was no vertex after all.
			p.restart()
			break
		}
	}
	p.computeValues()
}
