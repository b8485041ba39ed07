package context

import (
	"errors"
	"fmt"
	"maps"
	"math/bits"
	"math/rand/v2"
	"slices"
	"testing"
)

func TestSetsAgreeWithMaps(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	sets, models := []Set{{}}, []map[Assumption]bool{{}}
	some := func() Assumption { return Assumption(random.IntN(40) << random.IntN(24)) }
	for range 300 {
		parent := random.IntN(len(sets))
		draft, model := sets[parent].Edit(), maps.Clone(models[parent])
		for range random.IntN(20) {
			a, present := some(), random.IntN(3) > 0
			if changed := draft.Put(a, present); changed != (model[a] != present) {
				t.Fatalf("Put(%d, %v) reports %v", a, present, changed)
			}
			delete(model, a)
			if present {
				model[a] = true
			}
		}
		sets, models = append(sets, draft.Set()), append(models, model)
	}
	union := map[Assumption]bool{}
	for i, set := range sets {
		j := random.IntN(len(sets))
		moved := maps.Clone(models[i])
		for a, comes := range set.Diff(sets[j]) {
			if set.Has(a) == comes {
				t.Fatalf("Diff and Has disagree on %d", a)
			}
			delete(moved, a)
			if comes {
				moved[a] = true
			}
		}
		if !maps.Equal(moved, models[j]) || set.Equal(sets[j]) != maps.Equal(models[i], models[j]) {
			t.Fatalf("the difference from set %d does not lead to set %d", i, j)
		}
		maps.Copy(union, models[i])
	}
	if got := maps.Collect(Set{}.Diff(Union(slices.Values(sets)))); !maps.Equal(got, union) {
		t.Errorf("the union has %d members, want %d", len(got), len(union))
	}
}

func TestAChangeCopiesOnlyItsPath(t *testing.T) {
	draft := Set{}.Edit()
	for a := range Assumption(1_000_000) {
		draft.Put(a, true)
	}
	million := draft.Set()
	pages := testing.AllocsPerRun(10, func() {
		d := million.Edit()
		d.Put(999_999, false)
	})
	if pages > 6 {
		t.Errorf("one change made %v pages", pages)
	}
}

func TestModelIsWellFounded(t *testing.T) {
	not := func(n Node) Condition { return Condition{n, true} }
	is := func(n Node) Condition { return Condition{Node: n} }
	n := Network{Assumptions: 1, Justifications: [][]Justification{
		0: nil,
		1: {{is(2)}, {is(0)}}, // 1 and 2 support each other
		2: {{is(1)}},
		3: {{not(2)}},
		4: {{not(5)}}, // 4 and 5 deny each other
		5: {{not(4), is(3)}},
	}}
	assumed := Set{}.Edit()
	assumed.Put(0, true)
	for _, c := range []struct {
		context Set
		want    []Truth
	}{
		{Set{}, []Truth{False, False, False, True, Undefined, Undefined}},
		{assumed.Set(), []Truth{True, True, True, False, True, False}},
	} {
		if got := n.Model(c.context).Truth; !slices.Equal(got, c.want) {
			t.Errorf("got %v, want %v", got, c.want)
		}
	}
}

// minimalSubsets returns, by brute force, the minimal subsets of n assumptions that pass a test.
func minimalSubsets(n int, test func(Environment) bool) (minimal []Environment) {
	for members := range uint(1) << n {
		e := Environment{}
		for rest := members; rest != 0; rest &= rest - 1 {
			e = append(e, Assumption(bits.TrailingZeros(rest)))
		}
		if !slices.ContainsFunc(minimal, e.Includes) && test(e) {
			minimal = append(minimal, e)
		}
	}
	slices.SortFunc(minimal, compareEnvironments)
	return minimal
}

func TestLabelsAndDiagnosesAgreeWithBruteForce(t *testing.T) {
	const assumptions, size, goal, contradiction = 6, 14, 12, 13
	for seed := range uint64(500) {
		random := rand.New(rand.NewPCG(seed, 1986))
		n := Network{Assumptions: assumptions, Justifications: make([][]Justification, size)}
		for range 25 {
			var j Justification
			for range min(random.IntN(40), 1+random.IntN(3)) {
				j = append(j, Condition{Node: Node(random.IntN(size))})
			}
			head := assumptions + random.IntN(size-assumptions)
			n.Justifications[head] = append(n.Justifications[head], j)
		}
		holds := func(node Node, e Environment) bool {
			draft := Set{}.Edit()
			for _, a := range e {
				draft.Put(a, true)
			}
			return n.Model(draft.Set()).Truth[node] == True
		}
		label, nogoods, err := n.Flatten(t.Context(), []Node{goal}, []Node{contradiction}, 1e6)
		if err != nil {
			t.Fatal(err)
		}
		diagnoses, err := HittingSets(t.Context(), nogoods, 1e6)
		if err != nil {
			t.Fatal(err)
		}
		got, want := [][]Environment{label, nogoods, diagnoses}, [][]Environment{
			minimalSubsets(assumptions, func(e Environment) bool { return holds(goal, e) && !holds(contradiction, e) }),
			minimalSubsets(assumptions, func(e Environment) bool { return holds(contradiction, e) }),
			minimalSubsets(assumptions, func(e Environment) bool {
				return !slices.ContainsFunc(nogoods, func(nogood Environment) bool { return len(e.union(nogood)) == len(e)+len(nogood) })
			}),
		}
		if fmt.Sprint(got) != fmt.Sprint(want) {
			t.Fatalf("seed %d: label, nogoods and diagnoses are %v, want %v", seed, got, want)
		}
	}
}

// choices returns a network whose last node needs one assumption from each of n pairs.
func choices(n int) Network {
	network := Network{Assumptions: 2 * n, Justifications: make([][]Justification, 2*n, 3*n+1)}
	network.Justifications = append(network.Justifications, []Justification{{}})
	for i := range Node(n) {
		before := Condition{Node: Node(len(network.Justifications) - 1)}
		network.Justifications = append(network.Justifications, []Justification{{before, {Node: 2 * i}}, {before, {Node: 2*i + 1}}})
	}
	return network
}

func TestANogoodPrunesEverySuperset(t *testing.T) {
	const pairs, limit = 30, 500
	n := choices(pairs)
	goal := []Node{Node(len(n.Justifications) - 1)}
	if _, _, err := n.Flatten(t.Context(), goal, nil, limit); !errors.Is(err, ErrTooLarge) {
		t.Fatalf("a label of 2^30 environments gives %v", err)
	}
	var seconds []Justification
	for i := range Node(pairs) {
		seconds = append(seconds, Justification{{Node: 2*i + 1}})
	}
	n.Justifications = append(n.Justifications, seconds)
	label, nogoods, err := n.Flatten(t.Context(), goal, []Node{goal[0] + 1}, limit)
	if err != nil || len(label) != 1 || len(nogoods) != pairs {
		t.Errorf("got %d environments, %d nogoods and %v; want 1, %d and no error", len(label), len(nogoods), err, pairs)
	}
}
