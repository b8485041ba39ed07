package term

// A Trail makes variables, binds them by unification, and remembers enough to
// unbind them again. The zero value is ready to use, by one goroutine at a time.
type Trail struct {
	bound   []*Var
	made    uint64 // the number of variables so far
	horizon uint64 // variables this young or younger were made after the latest mark
}

// A Mark is a moment to which a trail can return.
type Mark struct {
	bound         int
	made, horizon uint64
}

// NewVar returns a fresh variable.
func (tr *Trail) NewVar() *Var {
	tr.made++
	return &Var{age: tr.made - 1}
}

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
}

// Release gives up the mark and all later ones, and keeps the bindings. A trail
// records only variables older than its latest mark, so deterministic work leaves no trace.
func (tr *Trail) Release(m Mark) { tr.horizon = m.horizon }

// Unify makes two live terms identical, with the occurs check. After a failure
// some bindings may remain, until [Trail.Undo].
func (tr *Trail) Unify(a, b Term) bool {
	return allPairs(a, b, func(a, b Term) verdict {
		v, aIsVar := a.(*Var)
		w, bIsVar := b.(*Var)
		switch {
		case aIsVar && (!bIsVar || w.age < v.age):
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

func (tr *Trail) bind(v *Var, value Term) verdict {
	if c, ok := value.(*Compound); ok && c.slots != 0 {
		for inside := range Variables(c) {
			if inside == Term(v) {
				return differ
			}
		}
	}
	v.value = value
	if v.age < tr.horizon {
		tr.bound = append(tr.bound, v)
	}
	return agree
}

// A Frame holds the live values of a stored term's slots. A nil entry is a slot not met yet.
type Frame []Term

// shallow is the depth of stored term up to which plain recursion is used.
const shallow = 256

// Match unifies a stored pattern, read through a frame, with a live term. It is
// Unify(Build(pattern, frame), t), but builds only what a variable of t is bound to.
// [Trail.Undo] does not clear the entries that it fills in the frame.
func (tr *Trail) Match(pattern Term, frame Frame, t Term) bool {
	switch p := pattern.(type) {
	case Slot:
		if frame[p] == nil {
			frame[p] = t
			return true
		}
		return frame[p] == t || tr.Unify(frame[p], t)
	case *Compound:
		c, ok := Deref(t).(*Compound)
		if !ok || p.slots == 0 || p.depth > shallow {
			return tr.Unify(tr.Build(p, frame), t)
		}
		if sameFunctor(p, c) == differ {
			return false
		}
		for i, arg := range p.args {
			if !tr.Match(arg, frame, c.args[i]) {
				return false
			}
		}
		return true
	}
	return pattern == t || tr.Unify(pattern, t)
}

// Build returns the live term that a stored pattern stands for in a frame.
// A slot not met yet gets a fresh variable.
func (tr *Trail) Build(pattern Term, frame Frame) Term {
	switch p := pattern.(type) {
	case Slot:
		if frame[p] == nil {
			frame[p] = tr.NewVar()
		}
		return Deref(frame[p])
	case *Compound:
		if p.slots == 0 {
			return p
		}
		if p.depth > shallow {
			return Substitute(p, func(slot Term) Term { return tr.Build(slot, frame) })
		}
		c := allocate(p.name, len(p.args))
		for i, arg := range p.args {
			c.args[i] = tr.Build(arg, frame)
		}
		return c.seal()
	}
	return pattern
}

// Thaw returns a live copy of a stored term, with fresh variables.
func (tr *Trail) Thaw(stored Term) Term {
	if IsGround(stored) {
		return stored
	}
	return tr.Build(stored, make(Frame, Slots(stored)))
}
