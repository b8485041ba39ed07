package store

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	atms "github.com/cairn/cairn/context"
	"github.com/cairn/cairn/prover/syntax"
	"github.com/cairn/cairn/prover/term"
)

func parse(t *testing.T, format string, args ...any) term.Term {
	t.Helper()
	s, err := syntax.Parse(fmt.Sprintf(format, args...), syntax.Pos{}, nil)
	if err != nil {
		t.Fatal(err)
	}
	return s.Term
}

func load(t *testing.T, clauses ...string) (*Store, Subset) {
	t.Helper()
	var sentences []syntax.Sentence
	for i, text := range clauses {
		sentences = append(sentences, syntax.Sentence{Term: parse(t, "%s", text), Pos: syntax.Pos{File: "file", Line: i + 1, Column: 1}})
	}
	s := New(func(term.Term) error { return nil })
	file, err := s.Load(t.Context(), sentences)
	if err != nil {
		t.Fatal(err)
	}
	return s, file
}

func unifies(clause *Clause, call term.Term) bool {
	var trail term.Trail
	return trail.Unify(trail.Thaw(clause.Head()), trail.Thaw(call))
}

// TestSearchesAgreeWithAScan searches the subsets of a branching history, some of whose rows are reclaimed.
func TestSearchesAgreeWithAScan(t *testing.T) {
	for seed := range uint64(100) {
		random := rand.New(rand.NewPCG(seed, 7))
		atom := func() term.Term {
			args := []string{"a", "b", "1", "f(a, b)", "f(b, b)", "a", "b", "f(a, X)", "X"}
			return parse(t, "%s(%s, %s)", []string{"p", "q"}[random.IntN(2)], args[random.IntN(len(args))], args[random.IntN(len(args))])
		}
		s, file := load(t, "q(b, b)", "q(a, a)", "p(X, a) :- q(X, X)")
		held := []Subset{file}
		for range 100 {
			from := held[max(0, len(held)-1-random.IntN(4)*random.IntN(2))]
			sub, err := s.Replace(from, []term.Term{atom(), atom(), atom()}, []term.Term{atom()})
			if err != nil {
				t.Fatal(err)
			}
			held = append(held, sub)
			if random.IntN(30) == 0 {
				held = []Subset{file, sub}
				s.Retain(atms.Union(slices.Values([]atms.Set{file.set, sub.set})))
			}
			compareWithScan(t, s, held[random.IntN(len(held))], atom())
			compareWithScan(t, s, sub, atom())
		}
	}
}

func compareWithScan(t *testing.T, s *Store, sub Subset, call term.Term) {
	t.Helper()
	pred, args, _ := term.Callable(call)
	_, all := s.Diff(Subset{}, sub, func(p term.Indicator) bool { return p == pred }, nil, nil)
	keep := func(clauses []*Clause, wanted func(*Clause) bool) []*Clause {
		return slices.DeleteFunc(slices.Clone(clauses), func(c *Clause) bool { return !wanted(c) })
	}
	matches := func(c *Clause) bool { return unifies(c, call) }
	found := s.Match(sub, pred, MaskOf(args), args)
	if !slices.Equal(keep(found, matches), keep(all, matches)) || s.Count(sub, pred, math.MaxInt) != len(all) {
		t.Fatalf("%s finds %d clauses, which are not those that match among %d", syntax.Format(call), len(found), len(all))
	}
	if !slices.Equal(sub.RulesOf(pred), keep(all, func(c *Clause) bool { return !c.GroundFact })) {
		t.Fatalf("the rules of %s are wrong", pred)
	}
	want := keep(found, func(c *Clause) bool { return c.GroundFact })
	same := func(f Fact, c *Clause) bool { return term.Equal(term.New(pred.Name, f.Args...), c.Term) }
	if got, ok := s.Facts(nil, new(Path), &sub, pred, MaskOf(args), args, len(found)); !ok || !slices.EqualFunc(got, want, same) {
		t.Fatalf("%s finds the facts %v, want %v", syntax.Format(call), got, want)
	}
}

func TestASearchDoesNotPassOverTheRowsOfPastSubsets(t *testing.T) {
	s, sub := load(t, "holding(0)")
	holding, passed := term.PredicateOf(parse(t, "holding(_)")), 0
	for i := range 2000 {
		sub, _ = s.Replace(sub, []term.Term{parse(t, "holding(%d)", i)}, []term.Term{parse(t, "holding(%d)", i+1)})
		if count := s.Count(sub, holding, math.MaxInt); count != 1 {
			t.Fatalf("got %d facts", count)
		}
		passed = max(passed, s.front.passed)
	}
	if passed > 8 || s.front.set != sub.set {
		t.Errorf("up to %d rows were passed over before the front followed", passed)
	}
}

func TestDistantSubsetsAreSearchedInTurnWithoutAWalk(t *testing.T) {
	const others = 500
	s, empty := load(t)
	var seen []term.Term
	for i := range others {
		_, _ = s.Replace(empty, nil, []term.Term{parse(t, "holding(%d)", i), parse(t, "holding(%d)", -i)})
		seen = append(seen, parse(t, "seen(%d)", i))
	}
	far, _ := s.Replace(empty, nil, seen)
	subsets, holding := []Subset{empty, far}, term.PredicateOf(parse(t, "holding(_)"))
	var settled front
	for i := range 100 {
		sub, fact := &subsets[i%2], parse(t, "holding(%d)", i)
		*sub, _ = s.Replace(*sub, []term.Term{parse(t, "holding(%d)", i-2)}, []term.Term{fact})
		if found := s.Match(*sub, holding, 0, nil); len(found) != 1 || !term.Equal(found[0].Term, fact) {
			t.Fatalf("search %d finds %d clauses", i, len(found))
		}
		if i == 10 {
			settled = s.front
		}
	}
	if s.front != settled {
		t.Error("searches still pass over rows, or move the front")
	}
}

func TestTheMachineGetsTheFileWithItsRepetitions(t *testing.T) {
	s, file := load(t, "p(2)", "p(1)", "p(2)", "p(X) :- q(X)", "p(1) :- true")
	sub, _ := s.Replace(file, nil, []term.Term{parse(t, "p(4)"), parse(t, "p(3)")})
	_, all := s.Diff(Subset{}, sub, nil, nil, nil)
	program, err := s.Program(all)
	var got []string
	for _, c := range program {
		got = append(got, fmt.Sprint(syntax.Format(c.Term()), "@", c.Pos().Line))
	}
	if want := "p(2)@1 p(1)@2 p(2)@1 p(_A) :- q(_A)@4 p(1)@2 p(3)@0 p(4)@0"; err != nil || strings.Join(got, " ") != want {
		t.Errorf("got %q and %v, want %s", got, err, want)
	}
}
