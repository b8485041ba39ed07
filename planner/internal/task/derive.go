package task

// A deriver works out which derived atoms hold in a state, one stratum after
// another. Most of a rule's literals are settled before its stratum begins, and an
// index finds the few rules whose settled literals hold. The rest of such a rule
// is atoms of its own stratum. It waits on one of them that is still false, and is
// looked at again when that one is derived. This gives the least fixpoint, in time
// that follows the true facts: "rests on the table" over n blocks has n² rules, of
// which a state wakes n.

import "slices"

type deriver struct {
	strata []stratum
	// set holds the facts of the state last given to derive, and what follows from them.
	set []uint64

	waiting []int32 // by atom: the first rule that waits for it, or none
	agenda  []int32 // scratch
	work    int64
}

const none = -1

type stratum struct {
	settled *index
	rules   []rule
}

type rule struct {
	head  Atom
	next  int32  // the next rule that waits for the same atom
	needs []Atom // of its own stratum
}

// newDeriver prepares to evaluate the given conjunctions, and derives nothing that they do not need.
func newDeriver(t *Task, levels []int32, roots []Conjunction) *deriver {
	d := &deriver{set: NewSet(len(t.Rules)), waiting: make([]int32, len(t.Rules))}
	var settled [][]Conjunction
	for head, needed := range t.support(roots) {
		d.waiting[head] = none
		if !needed || t.IsFact(Atom(head)) {
			continue
		}
		level := levels[head]
		for int(level) >= len(d.strata) {
			d.strata, settled = append(d.strata, stratum{}), append(settled, nil)
		}
		for _, body := range t.Rules[head] {
			r, known := rule{head: Atom(head)}, make(Conjunction, 0, len(body))
			for _, l := range body {
				if a := l.Atom(); !t.IsFact(a) && levels[a] == level {
					r.needs = append(r.needs, a)
				} else {
					known = append(known, l)
				}
			}
			d.strata[level].rules, settled[level] = append(d.strata[level].rules, r), append(settled[level], known)
		}
	}
	for i := range d.strata {
		d.strata[i].settled = newIndex(settled[i], len(t.Rules))
	}
	return d
}

func (d *deriver) clone() *deriver {
	c := &deriver{set: slices.Clone(d.set), waiting: slices.Clone(d.waiting)}
	for _, s := range d.strata {
		c.strata = append(c.strata, stratum{s.settled.clone(), slices.Clone(s.rules)})
	}
	return c
}

// levels gives each derived atom the lowest stratum that is above those of the atoms it negates.
func (t *Task) levels() []int32 {
	type use struct {
		head Atom
		rise int32
	}
	uses := make([][]use, len(t.Rules))
	var changed []Atom
	for head := Atom(t.Facts); int(head) < len(t.Rules); head++ {
		changed = append(changed, head)
		for _, body := range t.Rules[head] {
			for _, l := range body {
				if !t.IsFact(l.Atom()) {
					uses[l.Atom()] = append(uses[l.Atom()], use{head, int32(l & 1)})
				}
			}
		}
	}
	levels := make([]int32, len(t.Rules))
	for ; len(changed) > 0; changed = changed[1:] {
		for _, u := range uses[changed[0]] {
			if level := levels[changed[0]] + u.rise; level > levels[u.head] {
				levels[u.head], changed = level, append(changed, u.head)
			}
		}
	}
	return levels
}

// derive returns a state's facts with the atoms that follow. The result is valid until the next call.
func (d *deriver) derive(state []uint64) []uint64 {
	if len(d.strata) == 0 {
		return state
	}
	clear(d.set[copy(d.set, state):])
	for i := range d.strata {
		d.saturate(&d.strata[i])
	}
	return d.set
}

func (d *deriver) saturate(s *stratum) {
	set, stalled := d.set, 0
	agenda := s.settled.match(set, d.agenda[:0])
rules:
	for i := 0; i < len(agenda); i++ {
		r := &s.rules[agenda[i]]
		for _, need := range r.needs {
			if !need.In(set) {
				r.next, d.waiting[need] = d.waiting[need], agenda[i]
				stalled++
				continue rules
			}
		}
		r.head.Put(set)
		for woken := d.waiting[r.head]; woken != none; woken = s.rules[woken].next {
			agenda = append(agenda, woken)
			stalled--
		}
		d.waiting[r.head] = none
	}
	if stalled > 0 {
		for _, i := range agenda {
			for _, need := range s.rules[i].needs {
				d.waiting[need] = none
			}
		}
	}
	d.agenda, d.work = agenda, d.work+int64(10*len(agenda))+s.settled.lastWork()
}
