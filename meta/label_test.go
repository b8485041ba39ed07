package meta_test

import (
	"errors"
	"fmt"
	"math/bits"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/cairn/cairn/meta"
	"github.com/cairn/cairn/prover/term"
)

// randomAbduction returns a recursive program over the assumables a(0) to a(4), with constraints.
func randomAbduction(random *rand.Rand) string {
	atom := func() string {
		return fmt.Sprintf("%s(%s)", []string{"a", "a", "p", "q"}[random.IntN(4)], []string{"0", "1", "2", "3", "4", "X"}[random.IntN(6)])
	}
	var text strings.Builder
	text.WriteString(`assumable(a(N)) :- between(0, 4, N). fixed(1). fixed(2).`)
	for range 4 + random.IntN(8) {
		head := []string{"p(X)", "q(X)", "p(1)", "q(2)", "goal", "goal", "false"}[random.IntN(7)]
		extra := []string{"true", "true", `\+ fixed(X)`, atom()}[random.IntN(4)]
		fmt.Fprintf(&text, "\n%s :- between(0, 4, X), %s, %s, %s.", head, atom(), atom(), extra)
	}
	return text.String()
}

func subset(t *testing.T, members uint) (facts []term.Term) {
	for ; members != 0; members &= members - 1 {
		facts = append(facts, parse(t, fmt.Sprintf("a(%d)", bits.TrailingZeros(members))))
	}
	return facts
}

func minimal(t *testing.T, test func(members uint) bool) string {
	var found []uint
	var sets [][]term.Term
	for members := range uint(32) {
		if test(members) && !slices.ContainsFunc(found, func(less uint) bool { return less&members == less }) {
			found, sets = append(found, members), append(sets, subset(t, members))
		}
	}
	slices.SortFunc(sets, func(a, b []term.Term) int {
		return term.Compare(term.New(term.Curly, a...), term.New(term.Curly, b...))
	})
	return formatSets(sets)
}

func TestLabelsAgreeWithBruteForceOverSubsets(t *testing.T) {
	for seed := range uint64(300) {
		text := randomAbduction(rand.New(rand.NewPCG(seed, 1986)))
		theory := load(t, text)
		holds := func(goal string, members uint) bool {
			assuming, _ := theory.Add(subset(t, members)...)
			return ask(t, assuming, goal).Len() > 0
		}
		label, err := theory.Label(t.Context(), parse(t, "goal"))
		if err != nil {
			t.Fatal(err)
		}
		got, want := []string{formatSets(label.Environments), formatSets(label.Nogoods), formatSets(label.Diagnoses)}, []string{
			minimal(t, func(m uint) bool { return holds("goal", m) && !holds("false", m) }),
			minimal(t, func(m uint) bool { return holds("false", m) }),
			minimal(t, func(m uint) bool { return !holds("false", 31&^m) }),
		}
		if !slices.Equal(got, want) {
			t.Fatalf("label, nogoods and diagnoses are %q, want %q, in\n%s", got, want, text)
		}
	}
}

func TestReviseGivesUpNothingNeedlessly(t *testing.T) {
	for seed := range uint64(300) {
		text := randomAbduction(rand.New(rand.NewPCG(seed, 1979)))
		all := subset(t, 31)
		theory, _ := load(t, text).Add(all...)
		revised, culprits, err := theory.Revise(t.Context(), all)
		if err != nil || ask(t, revised, "false").Len() > 0 {
			t.Fatalf("it gave up %s with error %v, in\n%s", format(culprits), err, text)
		}
		for _, culprit := range culprits {
			if restored, _ := revised.Add(culprit); ask(t, restored, "false").Len() == 0 {
				t.Fatalf("it need not have given up %s, in\n%s", format(culprits), text)
			}
		}
	}
}

func TestBacktrackingIsDirectedByDependencies(t *testing.T) {
	theory := load(t, "false :- chose(late), chose(later). chose(late). chose(later). false :- doomed.")
	var candidates []term.Term
	for i := range 40 { // going back through these in order would take 2^40 steps
		candidates = append(candidates, parse(t, fmt.Sprintf("chose(%d)", i)))
	}
	theory, _ = theory.Add(candidates...)
	candidates = append(candidates, parse(t, "chose(late)"), parse(t, "chose(later)"))
	work := cost(theory, func() {
		if _, culprits, err := theory.Revise(t.Context(), candidates); err != nil || format(culprits) != "chose(late)" {
			t.Errorf("it gave up %s with error %v", format(culprits), err)
		}
	})
	if work.Resolutions > 20 {
		t.Errorf("it took %+v", work)
	}
	if _, _, err := change(t, theory, "+doomed").Revise(t.Context(), candidates); !errors.Is(err, meta.ErrInconsistent) {
		t.Errorf("a contradiction among the premises gives %v", err)
	}
}
