// Package term holds the terms of Cairn's logic, their order, and unification.
//
// # Stored and live terms
//
// A stored term is immutable. Its variables are numbered [Slot]s, so it can be
// hashed, compared and shared between goroutines. Clauses, goals and answers are
// all stored terms. A live term has [Var] cells instead, which one [Trail] binds
// and unbinds while it proves something. [Trail.Thaw] makes a live copy of a
// stored term and [Freeze] goes back. A ground term is both, and is never copied.
//
// Freeze numbers variables in order of appearance, so two terms are variants
// exactly when their frozen forms are [Equal].
//
// # Depth
//
// No function here recurses without bound: a list or a chain of any length that
// fits in memory is safe.
package term

import "strconv"

// A Term is an [Atom], [Int], [Float], [String], [*Compound], [Slot], [*Var] or [Handle].
type Term interface{ isTerm() }

// An Int is an integer.
type Int int64

// A Float is a finite floating-point number.
type Float float64

// A String is text that was written in double quotes.
type String string

// A Slot is a variable of a stored term. Slots count from zero.
type Slot int32

// A Var is a variable of a live term. Only the [Trail] that made it may bind it.
type Var struct {
	value Term
	stamp uint64 // twice the age, plus the enclosed bit
}

// enclosed is a bit of a variable's stamp, which is set for good once some compound leads to the variable.
// A variable without it occurs in no compound, so binding it needs no occurs check.
const enclosed = 1

// enclose records that a compound leads to v, and so to any variable that v is bound to.
func (v *Var) enclose() {
	for ok := true; ok; v, ok = v.value.(*Var) {
		v.stamp |= enclosed
	}
}

// Age orders the variables of one trail: an older variable has a smaller age.
func (v *Var) Age() uint64 { return v.stamp >> 1 }

// A Handle is a Go value, such as a theory, that travels through terms as a
// constant. Its type must embed [Opaque] and be comparable: two handles unify
// when they are ==.
type Handle interface {
	Term
	// Kind names the sort of value, for printing.
	Kind() string
	// Fingerprint hashes and orders handles. It is the same on every run.
	Fingerprint() uint64
}

// Opaque is embedded by the types that implement [Handle].
type Opaque struct{}

// A Compound is a name applied to one or more arguments.
type Compound struct {
	name  Atom
	args  []Term
	hash  uint64 // a live term has no hash
	slots int32  // one more than the highest slot in the term, or the constant live
	depth int32  // how deep the deepest slot lies
}

// live is the value of Compound.slots for a compound that holds a Var, bound or not.
const live = -1

// New applies a name to arguments, which it copies. Without arguments it returns the name.
func New(name Atom, args ...Term) Term {
	if len(args) == 0 {
		return name
	}
	c := allocate(name, len(args))
	copy(c.args, args)
	return c.seal()
}

// Name returns the compound's principal functor.
func (c *Compound) Name() Atom { return c.name }

// Args returns the compound's arguments, which the caller must not change.
func (c *Compound) Args() []Term { return c.args }

// allocate makes a compound and, for the common arities, its arguments in one piece.
func allocate(name Atom, arity int) *Compound {
	switch arity {
	case 1:
		p := &struct {
			Compound
			room [1]Term
		}{}
		p.name, p.args = name, p.room[:]
		return &p.Compound
	case 2:
		p := &struct {
			Compound
			room [2]Term
		}{}
		p.name, p.args = name, p.room[:]
		return &p.Compound
	case 3:
		p := &struct {
			Compound
			room [3]Term
		}{}
		p.name, p.args = name, p.room[:]
		return &p.Compound
	}
	return &Compound{name: name, args: make([]Term, arity)}
}

// seal computes a compound's hash, slots and depth once its arguments are in place.
func (c *Compound) seal() *Compound {
	isLive := false
	for _, arg := range c.args {
		switch arg := arg.(type) {
		case *Var:
			arg.enclose()
			isLive = true
		case Slot:
			c.slots = max(c.slots, int32(arg)+1)
		case *Compound:
			if arg.slots > 0 {
				c.slots, c.depth = max(c.slots, arg.slots), max(c.depth, arg.depth+1)
			}
			isLive = isLive || arg.slots == live
		}
	}
	if isLive {
		c.slots = live
	} else {
		c.hash = HashOf(c.name, c.args)
	}
	return c
}

// Deref follows bound variables to a term that is not one.
func Deref(t Term) Term {
	for {
		v, ok := t.(*Var)
		if !ok || v.value == nil {
			return t
		}
		t = v.value
	}
}

// IsGround reports, in constant time, whether t holds no slot and no variable.
// A bound variable counts as a variable: [Freeze] a live term first.
func IsGround(t Term) bool {
	switch t := t.(type) {
	case *Compound:
		return t.slots == 0
	case Slot, *Var:
		return false
	}
	return true
}

// Slots returns the size of the frame that a stored term needs: one more than its highest slot.
func Slots(t Term) int {
	switch t := t.(type) {
	case Slot:
		return int(t) + 1
	case *Compound:
		return max(int(t.slots), 0)
	}
	return 0
}

// An Indicator names a predicate, as in on/2.
type Indicator struct {
	Name  Atom
	Arity int
}

func (i Indicator) String() string { return i.Name.String() + "/" + strconv.Itoa(i.Arity) }

// Callable takes an atom or a compound apart. It reports false for any other term.
func Callable(t Term) (Indicator, []Term, bool) {
	switch t := Deref(t).(type) {
	case Atom:
		return Indicator{t, 0}, nil, true
	case *Compound:
		return Indicator{t.name, len(t.args)}, t.args, true
	}
	return Indicator{}, nil, false
}

// ArgsOf returns the arguments of t if it is a compound with the given name and arity.
func ArgsOf(t Term, name Atom, arity int) ([]Term, bool) {
	if c, ok := Deref(t).(*Compound); ok && c.name == name && len(c.args) == arity {
		return c.args, true
	}
	return nil, false
}

func (Atom) isTerm()      {}
func (Int) isTerm()       {}
func (Float) isTerm()     {}
func (String) isTerm()    {}
func (Slot) isTerm()      {}
func (*Var) isTerm()      {}
func (*Compound) isTerm() {}
func (Opaque) isTerm()    {}
