package sld

import "github.com/cairn/cairn/prover/term"

// This file notices that a search goes round in a circle: a call is a variant of one of its own ancestors.
//
// The machine keeps no ancestors, so a sample of the calls leave a record in the continuation, and each is compared with the records
// above it. A branch that goes round finitely many calls for ever must repeat a sampled one, however sparse the sample. What is spent
// on each predicate grows as the square root of the run's calls, so a long run hardly pays for it.

// A Loop is a call that is a variant of one of its ancestors.
type Loop struct {
	Predicate term.Indicator
	// Endless says that the ancestor has had no solution, so the search can never get past it.
	// Otherwise it may be a generator, which a cut will end.
	Endless bool
	// Gathered says that no cut stands between the call and a findall/3 or the like, or the end of the run.
	Gathered bool
	// Calls counts the run's calls of the program's predicates so far.
	Calls int64
}

const (
	// unwatchedCalls is how many calls a run makes before it looks for loops.
	unwatchedCalls = 1 << 11
	// stepsPerSample is how many compounds may be copied, or activations passed, for the cost of one sample.
	stepsPerSample = 8
	// maxSampleSize is the most compounds in a call that is sampled.
	maxSampleSize = 1 << 20
)

// loopDetector is what a run keeps in order to find loops.
type loopDetector struct {
	calls   int64
	sampled map[uint64]bool // the hashes of the calls that have been sampled
}

// leaveSampled is where a sampled call goes on. Its activation has the frozen call, and whether that has had a solution.
var leaveSampled = &instruction{op: opLeaveSampled, next: proceed}

// sample looks at a call of the program's clauses, if its predicate has not used up its share.
func (m *machine) sample(t *target) error {
	m.calls++
	if share := t.samplingWork / 16; m.calls <= unwatchedCalls || share*share > m.calls {
		return nil
	}
	goal := term.New(t.pred.Name, m.args...)
	size := stepsPerSample
	for size <= maxSampleSize && term.Exceeds(goal, size) {
		size *= 2
	}
	t.samplingWork += int64(size / stepsPerSample)
	if size > maxSampleSize {
		return nil
	}
	goal = term.Freeze(goal)
	if m.sampled[term.Hash(goal)] {
		if loop, ok := m.findLoop(t, goal); ok {
			if err := m.Looping(loop); err != nil {
				return err
			}
		}
	}
	if m.sampled == nil {
		m.sampled = map[uint64]bool{}
	}
	m.sampled[term.Hash(goal)] = true
	m.pushContinuation(leaveSampled, goal, term.False)
	return nil
}

// findLoop looks through the continuation for a record of a frozen goal, and for what becomes of the goal's solutions.
func (m *machine) findLoop(t *target, goal term.Term) (loop Loop, found bool) {
	loop = Loop{Predicate: t.pred, Calls: m.calls}
	decided, passed := false, int64(0)
	for pc, env := m.pc, m.env; env != nil && (!found || !decided); pc, env = env.next, env.parent {
		passed++
		switch {
		case pc == leaveSampled && !found && term.Equal(env.slots[0], goal):
			found, loop.Endless = true, env.slots[1] == term.Term(term.False)
		case decided:
		case pc == collect:
			decided, loop.Gathered = true, found
		case pc.cutAhead || pc.within != nil:
			decided = true
		}
	}
	loop.Gathered = loop.Gathered || !decided
	t.samplingWork += passed / stepsPerSample
	return loop, found
}
