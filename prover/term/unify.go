package term

import (
	"context"
	"slices"
)

// A Trail makes variables, binds them by unification, and remembers enough to
// unbind them again. The zero value is ready to use, by one goroutine at a time.
type Trail struct {
	// Recycle lets the trail overwrite the live terms that [Trail.Undo] has made garbage.
	Recycle bool
	// Context, if set, is looked at now and then by long work on the trail's terms, which ends with its error.
	Context context.Context
	// Room, unless it is zero, is the most bytes of new terms that one step on the trail
	// should make. The trail only carries it, for those who know the size of a step.
	Room int64

	recent []*listCell // the list cells made most recently, oldest first
	inUse  int         // how many of the recent cells are not garbage

	bound   []*Var
	made    uint64 // the number of variables so far
	horizon uint64 // a variable of this age or more was made after the latest mark, and is not trailed
	credit  int    // how many more entries Release may scan without removing them
}

// A Mark is a moment to which a trail can return.
type Mark struct {
	bound         int
	made, horizon uint64
}

// NewVar returns a fresh variable.
func (tr *Trail) NewVar() *Var {
	tr.made++
	return &Var{stamp: (tr.made - 1) << 1}
}

// Len returns the number of bindings that the trail could undo.
func (tr *Trail) Len() int { return len(tr.bound) }

// Mark notes the present moment.
func (tr *Trail) Mark() Mark {
	m := Mark{len(tr.bound), tr.made, tr.horizon}
	tr.horizon = tr.made
	return m
}

// Undo unbinds what was bound since the mark, which stays usable.
// Terms made since the mark must not be used again.
func (tr *Trail) Undo(m Mark) {
	for _, v := range tr.bound[m.bound:] {
		v.value = nil
	}
	clear(tr.bound[m.bound:])
	tr.bound, tr.horizon = tr.bound[:m.bound], m.made
	tr.reclaim(m)
}

// Changed reports whether a variable that existed at the mark has been bound since.
func (tr *Trail) Changed(m Mark) bool {
	return slices.ContainsFunc(tr.bound[m.bound:], func(v *Var) bool { return v.Age() < m.made })
}

// Release gives up the mark and all later ones, and keeps the bindings. A trail
// records only variables older than its latest mark, so deterministic work leaves no trace.
func (tr *Trail) Release(m Mark) {
	tr.horizon = m.horizon
	if tr.credit <= 0 || m.bound >= len(tr.bound) {
		return
	}
	kept := slices.DeleteFunc(tr.bound[m.bound:], func(v *Var) bool { return v.Age() >= m.horizon })
	tr.bound = tr.bound[:m.bound+len(kept)]
	tr.credit -= len(kept)
}

// creditPerEntry keeps the total work of Release linear, however deeply marks nest.
const creditPerEntry = 8

// Unify makes two live terms identical, with the occurs check. After a failure
// some bindings may remain, until [Trail.Undo].
func (tr *Trail) Unify(a, b Term) bool {
	return allPairs(a, b, func(a, b Term) verdict {
		v, aIsVar := a.(*Var)
		w, bIsVar := b.(*Var)
		switch {
		case aIsVar && (!bIsVar || w.stamp < v.stamp):
			return tr.bind(v, b)
		case bIsVar:
			return tr.bind(w, a)
		}
		x, ok := a.(*Compound)
		y, alike := b.(*Compound)
		if !ok || !alike || x.slots == 0 && y.slots == 0 && x.hash != y.hash {
			return differ
		}
		return sameFunctor(x, y)
	})
}

// bind gives an unbound variable a dereferenced value, unless it occurs there.
func (tr *Trail) bind(v *Var, value Term) verdict {
	if v.stamp&enclosed != 0 {
		switch value := value.(type) {
		case *Var:
			value.enclose()
		case *Compound:
			if value.slots != 0 && v.occursIn(value) {
				return differ
			}
		}
	}
	tr.assign(v, value)
	return agree
}

func (tr *Trail) assign(v *Var, value Term) {
	v.value = value
	if v.Age() < tr.horizon {
		tr.bound = append(tr.bound, v)
		tr.credit += creditPerEntry
	}
}

func (v *Var) occursIn(c *Compound) bool {
	for _, arg := range c.args {
		switch arg := Deref(arg).(type) {
		case *Var:
			if arg == v {
				return true
			}
		case *Compound:
			for inside := range EachVariable(arg) {
				if inside == Term(v) {
					return true
				}
			}
		}
	}
	return false
}

// A Frame holds the live values of a stored term's slots. A nil entry is a slot not met yet.
type Frame []Term

// maxRecursion is the depth of stored term up to which plain recursion is used.
const maxRecursion = 256

// Match unifies a stored pattern, read through a frame, with a live term. It is
// Unify(Build(pattern, frame), t), but builds only what a variable of t is bound to.
// [Trail.Undo] does not clear the entries that it fills in the frame.
// If t is stored its slots count as constants, so the match is one-way.
func (tr *Trail) Match(pattern Term, frame Frame, t Term) bool {
	return tr.MatchAll([]Term{pattern}, frame, []Term{t})
}

// MatchAll matches each pattern with the term in the same place, from the left.
func (tr *Trail) MatchAll(patterns []Term, frame Frame, terms []Term) bool {
	terms = terms[:len(patterns)]
	for i, pattern := range patterns {
		t := terms[i]
		if slot, ok := pattern.(Slot); ok {
			if frame[slot] == nil {
				frame[slot] = t
				continue
			}
			pattern = Deref(frame[slot])
		} else if p, ok := pattern.(*Compound); ok && p.slots > 0 {
			if !tr.matchCompound(p, frame, t) {
				return false
			}
			continue
		}
		if !tr.unifyTops(pattern, Deref(t)) {
			return false
		}
	}
	return true
}

// matchCompound has short cuts for the commonest pattern, which is a pair of slots such as [X|Xs].
func (tr *Trail) matchCompound(p *Compound, frame Frame, t Term) bool {
	var left, right *Term
	if len(p.args) == 2 && p.depth == 0 {
		x, xIsSlot := p.args[0].(Slot)
		if y, ok := p.args[1].(Slot); ok && xIsSlot && x != y && frame[y] == nil {
			left, right = &frame[x], &frame[y]
		}
	}
	v, isVar := t.(*Var)
	for isVar && v.value != nil {
		t = v.value
		v, isVar = t.(*Var)
	}
	if isVar && left != nil && *left != nil && p.name == Cons && IsGround(*left) {
		*right = tr.extend(v, *left)
		return true
	}
	if isVar {
		return tr.unifyTops(tr.instantiate(p, frame), t)
	}
	c, ok := t.(*Compound)
	switch {
	case !ok || sameFunctor(p, c) == differ:
		return false
	case p.depth > maxRecursion:
		return tr.matchDeep(p, frame, c)
	case left != nil && *left == nil:
		*left, *right = c.args[0], c.args[1]
		return true
	}
	return tr.MatchAll(p.args, frame, c.args)
}

// matchDeep goes down a deep pattern with a stack of its own, as far as its shallow parts.
func (tr *Trail) matchDeep(pattern Term, frame Frame, t Term) bool {
	for stack := [][2]Term{{pattern, t}}; len(stack) > 0; {
		pattern, t, stack = stack[len(stack)-1][0], Deref(stack[len(stack)-1][1]), stack[:len(stack)-1]
		p, _ := pattern.(*Compound)
		c, _ := t.(*Compound)
		if p != nil && c != nil && p.depth > maxRecursion && sameFunctor(p, c) == descend {
			for i, arg := range slices.Backward(p.args) {
				stack = append(stack, [2]Term{arg, c.args[i]})
			}
		} else if !tr.Match(pattern, frame, t) {
			return false
		}
	}
	return true
}

// unifyTops is Unify for dereferenced terms, with a short cut for the commonest case.
func (tr *Trail) unifyTops(a, b Term) bool {
	if v, ok := b.(*Var); ok {
		if _, both := a.(*Var); !both {
			return tr.bind(v, a) == agree
		}
	}
	return a == b || tr.Unify(a, b)
}

// Build returns the live term that a stored pattern stands for in a frame.
// A slot not met yet gets a fresh variable. A live pattern stands for itself.
func (tr *Trail) Build(pattern Term, frame Frame) Term {
	var built [1]Term
	tr.BuildAll([]Term{pattern}, frame, built[:])
	return built[0]
}

// BuildAll builds each pattern into the same place of terms.
func (tr *Trail) BuildAll(patterns []Term, frame Frame, terms []Term) {
	terms = terms[:len(patterns)]
	for i, t := range patterns {
		if slot, ok := t.(Slot); ok {
			t = frame[slot]
			if t == nil {
				t = tr.NewVar()
				frame[slot] = t
			} else if v, ok := t.(*Var); ok && v.value != nil {
				t = Deref(v.value)
			}
		} else if p, ok := t.(*Compound); ok && p.slots > 0 {
			t = tr.instantiate(p, frame)
		}
		terms[i] = t
	}
}

func (tr *Trail) instantiate(p *Compound, frame Frame) Term {
	if p.depth > maxRecursion {
		return Substitute(p, func(slot Term) Term { return tr.Build(slot, frame) })
	}
	c := allocate(p.name, len(p.args))
	tr.BuildAll(p.args, frame, c.args)
	return c.seal()
}

// Thaw returns a live copy of a stored term, with fresh variables.
func (tr *Trail) Thaw(stored Term) Term {
	if IsGround(stored) {
		return stored
	}
	return tr.Build(stored, make(Frame, Slots(stored)))
}
