package meta_test

import (
	"errors"
	"fmt"
	"math/bits"
	"math/rand/v2"
	"runtime"
	"strings"
	"testing"

	"github.com/cairn/cairn/meta"
	"github.com/cairn/cairn/prover/term"
)

// randomConstraints returns constraints over f(0) to f(n-1) that a retraction can break as well as mend.
func randomConstraints(rng *rand.Rand, n int) string {
	body := func(derived int) string {
		goals := make([]string, 1+rng.IntN(3))
		for i := range goals {
			goals[i] = fmt.Sprintf("f(%d)", rng.IntN(n))
			if derived > 0 && rng.IntN(3) == 0 {
				goals[i] = fmt.Sprintf("d%d", rng.IntN(derived))
			}
			if rng.IntN(3) == 0 {
				goals[i] = `\+ ` + goals[i]
			}
		}
		return strings.Join(goals, ", ")
	}
	text := fmt.Sprintf("d0 :- findall(X, f(X), All), length(All, %d).\n", rng.IntN(n+1))
	for i := 1; i < 4; i++ {
		text += fmt.Sprintf("d%d :- %s.\nd%[1]d :- %[3]s.\n", i, body(i), body(i))
	}
	for range 2 + rng.IntN(5) {
		text += "false :- " + body(4) + ".\n"
	}
	return text
}

func TestReviseAgreesWithTryingEverySubset(t *testing.T) {
	const n = 6
	// The earliest candidate is the highest bit, so among subsets of one size the greatest is the best.
	facts := func(mask uint) (facts []term.Term) {
		for i := range n {
			if mask&(1<<(n-1-i)) != 0 {
				facts = append(facts, parse(t, fmt.Sprintf("f(%d)", i)))
			}
		}
		return facts
	}
	for seed := range uint64(300) {
		text, all := randomConstraints(rand.New(rand.NewPCG(seed, 1979)), n), facts(1<<n-1)
		theory, _ := load(t, text).Add(all...)
		best, possible := uint(0), false
		for mask := range uint(1 << n) {
			without, _ := theory.Delete(facts(mask)...)
			if ask(t, without, "false").Len() == 0 && (!possible || bits.OnesCount(mask) <= bits.OnesCount(best)) {
				best, possible = mask, true
			}
		}
		_, culprits, err := theory.Revise(t.Context(), all)
		if possible && (err != nil || format(culprits) != format(facts(best))) || !possible && !errors.Is(err, meta.ErrInconsistent) {
			t.Fatalf("it gave up %s with error %v, want %s (%v), in\n%s", format(culprits), err, format(facts(best)), possible, text)
		}
	}
}

func TestIndependentContradictionsAreNotMultiplied(t *testing.T) {
	const pairs = 50
	theory := load(t, "")
	var candidates []term.Term
	for i := range pairs {
		candidates = append(candidates, parse(t, fmt.Sprintf("left(%d)", i)), parse(t, fmt.Sprintf("right(%d)", i)))
	}
	theory, _ = theory.Add(append(candidates, parse(t, "false :- left(X), right(X)"))...)
	work := cost(theory, func() {
		if _, culprits, err := theory.Revise(t.Context(), candidates); err != nil || len(culprits) != pairs {
			t.Errorf("it gave up %s with error %v", format(culprits), err)
		}
	})
	if work.Resolutions > 20*pairs {
		t.Errorf("it took %+v", work)
	}
}

func TestARevisionCostsItsBreachesAndNotTheFacts(t *testing.T) {
	for _, constraint := range []string{`at(O, A), at(O, B), A \= B`, "twice(O)"} {
		revision := meta.Revision{Constraints: []term.Term{parse(t, constraint)}, Rank: isFact}
		var bytes [2]uint64
		for size, facts := range []int{300, 3000} {
			text := `twice(O) :- at(O, A), at(O, B), A \= B.` + "\n"
			for object := range facts {
				text += fmt.Sprintf("at(%d, 0).\n", object)
			}
			theory := load(t, text)
			ask(t, theory, constraint)
			var before, after runtime.MemStats
			runtime.ReadMemStats(&before)
			for object := range 200 {
				theory, _ = theory.Add(parse(t, fmt.Sprintf("at(%d, 1)", object)))
				theory, _, _ = theory.ReviseBy(t.Context(), revision)
			}
			runtime.ReadMemStats(&after)
			bytes[size] = after.TotalAlloc - before.TotalAlloc
		}
		if bytes[1] > 3*bytes[0] {
			t.Errorf("%v: among ten times the facts, revisions allocate %d bytes in place of %d", constraint, bytes[1], bytes[0])
		}
	}
}

func isFact(clause term.Term) (rank int64, candidate bool) { return 0, !term.IsRule(clause) }

// The first rule proves bad(b), but gives no answer to bad(X).
func TestARuleThatHoldsOnlyOfAnInstanceIsNotBlamed(t *testing.T) {
	theory := load(t, `bad(X) :- \+ sound(X), part(X). bad(X) :- worn(X), fitted(X). sound(a). part(b). worn(b). fitted(b).`)
	_, culprits, err := theory.ReviseBy(t.Context(), meta.Revision{Constraints: []term.Term{parse(t, "bad(X)")}, Rank: isFact})
	if err != nil || format(culprits) != format([]term.Term{parse(t, "fitted(b)")}) {
		t.Errorf("it gave up %s with error %v", format(culprits), err)
	}
}
