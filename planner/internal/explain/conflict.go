package explain

// Some goals are impossible whatever the actions are, because no legal state
// satisfies them. Search would have to visit every state to learn that. Here we
// suppose that the goal holds and that no constraint is broken, and draw the
// consequences until one contradicts another:
//
//   - An atom holds if one of its rules does.
//   - If an atom is false, so is the last undecided literal of any of its rules.
//   - If an atom holds and only one of its rules can, that rule's literals hold.
//   - An atom is false if it cannot be derived even with all undecided literals
//     in its favour. This catches cycles that could only support themselves.
//
// With a on b and b on a, neither is anywhere else, so neither can be derived to
// rest on the table. The method is sound but not complete.

import (
	"context"
	"slices"

	"github.com/cairn/cairn/planner/internal/task"
)

// maxPasses bounds the effort of one attempt.
const maxPasses = 32

// conflict looks for parts of the goal, and constraints, that no state satisfies together.
// Unless the context ends, it leaves out every one that the proof does not need.
func conflict(ctx context.Context, t *task.Task) (goal, constraints []int, found bool) {
	r := newRefuter(t)
	goal, constraints = upTo(len(t.Goal)), upTo(len(t.Constraints))
	refutes := func(goal, constraints []int) bool { return ctx.Err() == nil && r.refutes(goal, constraints) }
	if !refutes(goal, constraints) {
		return nil, nil, false
	}
	goal = shrink(goal, func(fewer []int) bool { return refutes(fewer, constraints) })
	return goal, shrink(constraints, func(fewer []int) bool { return refutes(goal, fewer) }), true
}

func upTo(n int) []int {
	all := make([]int, n)
	for i := range all {
		all[i] = i
	}
	return all
}

// shrink minimises a set as delta debugging does: it drops ever shorter runs of members, whenever the rest are enough.
func shrink(set []int, enough func([]int) bool) []int {
	for size := len(set); size > 0; size /= 2 {
		for at := 0; at < len(set); {
			if rest := slices.Concat(set[:at], set[min(at+size, len(set)):]); enough(rest) {
				set = rest
			} else {
				at += size
			}
		}
	}
	return set
}

type refuter struct {
	task  *task.Task
	known []bool // by literal
	// The rules end to end, and for each derived atom the rules that need it to hold.
	heads  []task.Atom
	bodies []task.Conjunction
	users  [][]int32

	changed, contradicted bool
}

func newRefuter(t *task.Task) *refuter {
	r := &refuter{task: t, known: make([]bool, 2*len(t.Rules)), users: make([][]int32, len(t.Rules))}
	for head, rules := range t.Rules {
		for _, body := range rules {
			for _, l := range body {
				if r.isDerivation(l) {
					r.users[l.Atom()] = append(r.users[l.Atom()], int32(len(r.heads)))
				}
			}
			r.heads, r.bodies = append(r.heads, task.Atom(head)), append(r.bodies, body)
		}
	}
	return r
}

func (r *refuter) isDerivation(l task.Literal) bool { return !l.Negated() && !r.task.IsFact(l.Atom()) }

func (r *refuter) refutes(goal, constraints []int) bool {
	clear(r.known)
	r.changed, r.contradicted = true, false
	for _, part := range goal {
		r.learn(r.task.Goal[part]...)
	}
	for _, constraint := range constraints {
		r.learn(r.task.Constraints[constraint].False())
	}
	for pass := 0; pass < maxPasses && r.changed && !r.contradicted; pass++ {
		r.changed = false
		for a := len(r.task.Rules) - 1; a >= r.task.Facts; a-- {
			r.propagate(task.Atom(a))
		}
		r.denyUnfounded()
	}
	return r.contradicted
}

func (r *refuter) learn(literals ...task.Literal) {
	for _, l := range literals {
		if !r.known[l] {
			r.known[l], r.changed = true, true
			r.contradicted = r.contradicted || r.known[l.Not()]
		}
	}
}

// undecided counts the literals of a rule that are not known, and returns one of them.
// The count is negative if one is known to be false.
func (r *refuter) undecided(body task.Conjunction) (count int, last task.Literal) {
	for _, l := range body {
		if r.known[l.Not()] {
			return -1, l
		}
		if !r.known[l] {
			count, last = count+1, l
		}
	}
	return count, last
}

func (r *refuter) propagate(a task.Atom) {
	possible, only := 0, task.Conjunction(nil)
	for _, body := range r.task.Rules[a] {
		switch count, last := r.undecided(body); {
		case count < 0:
			continue
		case count == 0:
			r.learn(a.True())
		case count == 1 && r.known[a.False()]:
			r.learn(last.Not())
		}
		possible, only = possible+1, body
	}
	if possible == 1 && r.known[a.True()] {
		r.learn(only...)
	}
}

func (r *refuter) denyUnfounded() {
	founded, missing := make([]bool, len(r.task.Rules)), make([]int32, len(r.bodies))
	var agenda []task.Atom
	fire := func(rule int32) {
		if head := r.heads[rule]; missing[rule] == 0 && !founded[head] {
			founded[head], agenda = true, append(agenda, head)
		}
	}
	for rule, body := range r.bodies {
		for _, l := range body {
			if r.isDerivation(l) {
				missing[rule]++
			}
			if r.known[l.Not()] {
				missing[rule]++ // nothing takes this off again, so the rule never fires
			}
		}
		fire(int32(rule))
	}
	for ; len(agenda) > 0; agenda = agenda[1:] {
		for _, rule := range r.users[agenda[0]] {
			missing[rule]--
			fire(rule)
		}
	}
	for a := r.task.Facts; a < len(founded); a++ {
		if !founded[a] {
			r.learn(task.Atom(a).False())
		}
	}
}
