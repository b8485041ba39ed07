package pddl

// Types form a graph, which is nearly always a forest. A walk from the top lists the
// declarations of objects so that those below a type are one run of the list. Whether
// an object is of a type is then a comparison of numbers, however deep the type lies.
// Only a type that reaches another by a second parent has to search for its objects.

import (
	"slices"

	"github.com/cairn/cairn/prover/term"
)

// A kind is a type. It may have two parents, or be among its own.
type kind struct {
	name              string
	parents, children []*kind
	own               []int // the declarations that give an object this very type, by number
	task              *task
	// test is the predicate that holds of its objects, once that has been named.
	test *term.Atom

	visit    int  // when the walk came to it, from 1
	from, to int  // the run of [task.listed] that the walk made below it
	isTree   bool // the run has all its objects

	// Its objects are gathered when they are first needed, since a deep hierarchy has each many times.
	gathered bool
	members  term.Index
	within   map[*kind]bool
}

func (k *kind) adopt(child *kind) {
	k.children, child.parents = append(k.children, child), append(child.parents, k)
}

// listObjects makes the walk. All objects must have been read.
func (t *task) listObjects() {
	visits := 0
	// walk returns the earliest visit to a type that k reaches.
	var walk func(k *kind) int
	walk = func(k *kind) int {
		if k.visit > 0 {
			return k.visit
		}
		visits++
		k.visit, k.from = visits, len(t.listed)
		for _, i := range k.own {
			t.listedAt[t.declared[i]] = append(t.listedAt[t.declared[i]], len(t.listed))
			t.listed = append(t.listed, i)
		}
		earliest := k.visit
		for _, child := range k.children {
			earliest = min(earliest, walk(child))
		}
		k.to, k.isTree = len(t.listed), earliest == k.visit
		return earliest
	}
	for _, k := range t.kinds {
		if len(k.parents) == 0 {
			walk(k)
		}
	}
	for _, k := range t.kinds { // those that are left lie on or below a cycle
		walk(k)
	}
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

// objects returns those of the kind and of all below it, in order of declaration.
func (k *kind) objects() []term.Term {
	if k.gathered {
		return k.members.Terms()
	}
	var declarations []int
	if k.isTree {
		declarations = slices.Clone(k.task.listed[k.from:k.to])
	} else {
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
	positions := k.task.listedAt[object]
	i, _ := slices.BinarySearch(positions, k.from)
	if inRun := i < len(positions) && positions[i] < k.to; inRun || k.isTree {
		return inRun
	}
	k.objects()
	_, ok := k.members.Find(object)
	return ok
}

// excludes reports whether an argument cannot be of the kind. A variable comes with its binding.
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

// liesIn reports whether all its objects are in the run of another kind.
func (k *kind) liesIn(other *kind) bool { return k.isTree && other.from <= k.from && k.to <= other.to }

// isWithin reports whether each of its objects is of another kind too.
func (k *kind) isWithin(other *kind) bool {
	if _, known := k.within[other]; !known {
		k.within[other] = k.liesIn(other) || other.name == universal || other.hasAll(k.objects())
	}
	return k.within[other]
}

// isSubtype reports whether that is so whatever objects there may come to be.
func (k *kind) isSubtype(other *kind) bool {
	if k == other || slices.Contains(k.task.above(k), other) {
		return true
	}
	return k.isUnion() && !slices.ContainsFunc(k.children, func(part *kind) bool { return !part.isSubtype(other) })
}
