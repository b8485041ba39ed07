package pddl

// Types form a graph, which is nearly always a forest. A walk from the top lists the
// declarations of objects so that those below a type are one run of the list. Whether
// an object is of a type is then a comparison of numbers, however deep the type lies.
// A type that reaches another by a second parent takes in that one's runs too. Only
// one that would have many runs, or that lies on a cycle, has to search for its objects.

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
	// inLaws and inGuards say which conditions of the problem as it stands use that test. See [writer.guarding].
	inLaws, inGuards bool

	walked bool
	// runs have all its objects, and the walk made the first below it. They are nil if it has to search.
	runs []run

	// Its objects are gathered when they are first needed, since a deep hierarchy has each many times.
	gathered bool
	members  term.Index
	within   map[*kind]bool
}

// A run is a range of [task.listed].
type run struct{ from, to int }

func (r run) covers(other run) bool { return r.from <= other.from && other.to <= r.to }

// maxRuns is the most that a kind keeps.
const maxRuns = 16

func (k *kind) adopt(child *kind) {
	k.children, child.parents = append(k.children, child), append(child.parents, k)
}

// listObjects makes the walk. All objects must have been read.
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
	runs := []run{{from, len(t.listed)}}
	for _, child := range k.children {
		if child != k && child.runs == nil {
			return
		}
		for _, r := range child.runs {
			if r.from < r.to && !covered(r, runs) {
				runs = append(runs, r)
			}
		}
		if len(runs) > maxRuns {
			return
		}
	}
	k.runs = runs
}

func covered(r run, runs []run) bool {
	return slices.ContainsFunc(runs, func(outer run) bool { return outer.covers(r) })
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
	for _, r := range k.runs {
		declarations = append(declarations, k.task.listed[r.from:r.to]...)
	}
	if k.runs == nil {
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
	if k.runs != nil {
		positions := k.task.listedAt[object]
		return slices.ContainsFunc(k.runs, func(r run) bool {
			i, _ := slices.BinarySearch(positions, r.from)
			return i < len(positions) && positions[i] < r.to
		})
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

// liesIn reports whether the runs show that all its objects are of another kind.
func (k *kind) liesIn(other *kind) bool {
	return k.runs != nil && !slices.ContainsFunc(k.runs, func(r run) bool { return r.from < r.to && !covered(r, other.runs) })
}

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
