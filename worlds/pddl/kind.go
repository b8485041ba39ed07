package pddl

// Types form a graph, which is nearly always a forest. A walk from the top lists the declarations
// of objects in preorder, so that those below a type are one interval of the list. Whether
// an object is of a type is then a comparison of numbers, however deep the type lies.
// A type that reaches another by a second parent takes in that one's intervals too. Only a type
// that would have many intervals, or that lies on a cycle, has to search for its objects.

import (
	"slices"

	"github.com/cairn/cairn/prover/term"
)

// A kind is a PDDL type, so called because "type" is a keyword of Go. It may have several parents, and be its own ancestor.
type kind struct {
	name              string
	parents, children []*kind
	own               []int // the indexes in task.declared of the objects that have this very type
	task              *task
	// test is the predicate that holds of its objects, once that has been named.
	test *term.Atom
	// inConditions and inGuards say whether the conditions, and the guards of costs, use that test
	// when the objects are fixed. A type that only guards use is left out of a world's hash.
	inConditions, inGuards bool

	walked bool
	// intervals together have all its objects. They are nil if it has to search for those.
	intervals []interval

	// members has its objects once gathered is set. That waits until they are needed, since a deep hierarchy has each many times.
	gathered bool
	members  term.Index
	within   map[*kind]bool // a cache for isWithin
}

// An interval is a range of [task.listed].
type interval struct{ from, to int }

func (r interval) covers(other interval) bool { return r.from <= other.from && other.to <= r.to }

// maxIntervals is the most intervals that a kind keeps.
const maxIntervals = 16

func (k *kind) addSubtype(child *kind) {
	k.children, child.parents = append(k.children, child), append(child.parents, k)
}

// listObjects fills in task.listed and the intervals of the kinds. All objects must have been read.
func (t *task) listObjects() {
	for _, k := range t.kinds {
		if len(k.parents) == 0 {
			k.walk()
		}
	}
	for _, k := range t.kinds { // those that are left lie on or below a cycle
		k.walk()
	}
}

func (k *kind) walk() {
	if k.walked {
		return
	}
	t, from := k.task, len(k.task.listed)
	k.walked = true
	for _, i := range k.own {
		t.listedAt[t.declared[i]] = append(t.listedAt[t.declared[i]], len(t.listed))
		t.listed = append(t.listed, i)
	}
	for _, child := range k.children {
		child.walk()
	}
	intervals := []interval{{from, len(t.listed)}}
	for _, child := range k.children {
		if child != k && child.intervals == nil {
			return
		}
		for _, r := range child.intervals {
			if r.from < r.to && !covered(r, intervals) {
				intervals = append(intervals, r)
			}
		}
		if len(intervals) > maxIntervals {
			return
		}
	}
	k.intervals = intervals
}

func covered(r interval, intervals []interval) bool {
	return slices.ContainsFunc(intervals, func(outer interval) bool { return outer.covers(r) })
}

// reach returns some kinds, and all that lie any number of links from them.
func reach(links func(*kind) []*kind, from ...*kind) (found []*kind) {
	met := map[*kind]bool{}
	for pending := slices.Clone(from); len(pending) > 0; pending = pending[1:] {
		if k := pending[0]; !met[k] {
			met[k] = true
			found, pending = append(found, k), append(pending, links(k)...)
		}
	}
	return found
}

// below returns the kind and its subtypes.
func (k *kind) below() []*kind { return reach(func(k *kind) []*kind { return k.children }, k) }

// above returns some kinds and their supertypes, of which object is always one.
func (t *task) above(kinds ...*kind) []*kind {
	return reach(func(k *kind) []*kind { return append(slices.Clip(k.parents), t.types[universal]) }, kinds...)
}

// objects returns the objects of the kind and of its subtypes, in order of declaration.
func (k *kind) objects() []term.Term {
	if k.gathered {
		return k.members.Terms()
	}
	var declarations []int
	for _, r := range k.intervals {
		declarations = append(declarations, k.task.listed[r.from:r.to]...)
	}
	if k.intervals == nil {
		for _, below := range k.below() {
			declarations = append(declarations, below.own...)
		}
	}
	slices.Sort(declarations)
	for _, i := range declarations {
		k.members.Add(k.task.declared[i])
	}
	k.gathered = true
	return k.members.Terms()
}

func (k *kind) has(object term.Term) bool {
	if k.intervals != nil {
		positions := k.task.listedAt[object]
		return slices.ContainsFunc(k.intervals, func(r interval) bool {
			i, _ := slices.BinarySearch(positions, r.from)
			return i < len(positions) && positions[i] < r.to
		})
	}
	k.objects()
	_, ok := k.members.Find(object)
	return ok
}

// excludes reports whether an argument cannot be of the kind. If it is a variable, its binding is given too.
func (k *kind) excludes(arg term.Term, variable *binding) bool {
	if variable == nil {
		return !k.has(arg)
	}
	own := variable.kind
	if own == nil || own == k || own.liesIn(k) || k.liesIn(own) || len(k.objects()) == 0 || own.isWithin(k) {
		return false
	}
	return !slices.ContainsFunc(own.objects(), k.has)
}

// hasAll reports whether each of some objects is of the kind.
func (k *kind) hasAll(objects []term.Term) bool {
	return !slices.ContainsFunc(objects, func(object term.Term) bool { return !k.has(object) })
}

// liesIn reports whether the intervals alone show that all the kind's objects are of another kind.
func (k *kind) liesIn(other *kind) bool {
	return k.intervals != nil && !slices.ContainsFunc(k.intervals, func(r interval) bool { return r.from < r.to && !covered(r, other.intervals) })
}

// isWithin reports whether each of the kind's objects is of another kind too.
func (k *kind) isWithin(other *kind) bool {
	if _, known := k.within[other]; !known {
		k.within[other] = k.liesIn(other) || other.name == universal || other.hasAll(k.objects())
	}
	return k.within[other]
}

// isSubtype reports whether the declarations put the kind within another, whatever objects there may come to be.
func (k *kind) isSubtype(other *kind) bool {
	if k == other || slices.Contains(k.task.above(k), other) {
		return true
	}
	return k.isUnion() && !slices.ContainsFunc(k.children, func(part *kind) bool { return !part.isSubtype(other) })
}
