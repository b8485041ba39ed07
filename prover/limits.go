package prover

import "context"

// This file stops a goal when its round's fuel, its memory or its Go context runs out.

// limits are those of the goal being asked.
type limits struct {
	ctx        context.Context
	heap       heapWatch
	pauseAt    int64 // if positive, the effort at which the goal stops for now
	handOverAt int64 // if positive, the size at which a goal that has met a cycle is handed over: see unlabelled.go
	metCycle   bool
	edgesLeft  int64                  // how many more edges may be grown
	fuelFor    func(size int64) int64 // it is firstFuel, unless a test has replaced it
}

func (tr *tree) pausing() bool { return tr.pauseAt > 0 && tr.effort() > tr.pauseAt }

// effort is the tree's size and the bytes of the terms that it has copied, which for lists of variables are far more.
func (tr *tree) effort() int64 {
	const bytesPerVariable = 96 // this includes the list cell that holds the variable
	return tr.size() + tr.copied*bytesPerVariable
}

// spend pays for one step, and now and then looks at the limits.
func (tr *tree) spend() error {
	tr.fuel--
	if tr.fuel&0xff != 0 && tr.fuel > 0 {
		if !tr.tested {
			return nil
		}
		return tr.checkDoubling()
	}
	return tr.checkLimits()
}

// checkDoubling follows a step with a primitive, which may double a term each time and so cannot wait for the next
// look at the limits. A term of variables is stored, numbered and made live again several times in one step.
func (tr *tree) checkDoubling() error {
	const bytesPerVariable = 1800 // that the next step may need, for twice as many
	before, now := tr.widestBefore, tr.widest
	tr.tested, tr.widestBefore, tr.widest = false, now, 0
	// A far larger jump is one large term, such as length/2 makes, and is no sign that the next step will grow too.
	doubled := now > before+before/2 && now < 8*before
	if doubled && now*bytesPerVariable > tr.Memory {
		return errMemory
	}
	return tr.ctx.Err()
}

func (tr *tree) checkLimits() error {
	switch {
	case tr.ctx.Err() != nil:
		return tr.ctx.Err()
	case tr.size() > tr.Memory || tr.edgesLeft < 0 || tr.heap.grewBy(max(tr.Memory, minHeapGrowth)):
		return errMemory
	case tr.metCycle && tr.handOverAt > 0 && tr.size() > tr.handOverAt && tr.sound():
		return errHandOver
	case tr.pausing() && tr.sound():
		return errSpent
	case tr.fuel > 0:
	case tr.reserve <= 0 || tr.sound():
		return errSpent
	default:
		tr.fuel, tr.reserve = tr.reserve, 0
	}
	return nil
}

// A heapWatch catches what the estimate of the tree's size misses: a runaway that
// grows few nodes, but ever larger terms. It sees the whole process, so it is lenient.
type heapWatch struct {
	checks int
	base   int64
}

const minHeapGrowth = 256 << 20

func (h *heapWatch) grewBy(limit int64) bool {
	h.checks++
	if h.checks < 4 {
		return false
	}
	live := int64(runtimeMetric("/gc/heap/live:bytes"))
	if h.checks == 4 || live < h.base {
		h.base = live
	}
	return live-h.base > limit+limit/2
}
