package step_test

import (
	"context"
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/cairn/cairn/meta"
	"github.com/cairn/cairn/planner/internal/plantest"
	"github.com/cairn/cairn/planner/internal/replay"
	"github.com/cairn/cairn/planner/internal/step"
	"github.com/cairn/cairn/prover/term"
)

// A dice writes parts of random worlds over the facts p(N), q(N), r(N) and e(N, M), for numbers up to 2.
type dice struct{ *rand.Rand }

func (d dice) pick(choices ...string) string { return choices[d.IntN(len(choices))] }

// fact returns a fact, whose arguments may be the given variable.
func (d dice) fact(variable string) string {
	arg := func() string { return d.pick("0", "1", "2", variable, variable) }
	if d.IntN(4) == 0 {
		return fmt.Sprintf("e(%s, %s)", arg(), arg())
	}
	return fmt.Sprintf("%s(%s)", d.pick("p", "q", "r"), arg())
}

// test returns a goal about the variable X, which is bound.
func (d dice) test() string {
	if d.IntN(2) == 0 {
		return d.pick("", `\+ `) + d.fact("X")
	}
	return d.pick("", `\+ `) + d.pick("path(X, 2)", "free(X)", "wrapped(f(X))", "maplist(q, [X])", "member(X, [0, 1])", "path(_, X)",
		"aggregate_all(count, r(_), 1)", "limit(X, high)", "include(X, a, b)", "true", "true")
}

func (d dice) condition() string {
	return fmt.Sprintf("(%s, %s)", d.pick("p(X)", "q(X)", "r(X)", "e(X, _)", "e(_, X)"), d.test())
}

const diceRules = `
	p(0). q(1). e(0, 1). limit(0, high).
	path(A, B) :- e(A, B).
	path(A, C) :- e(A, B), path(B, C).
	free(A) :- \+ e(_, A).
	wrapped(f(A)) :- wrapped(g(g(A))).
	wrapped(g(g(A))) :- r(A).
	include(A, _, _) :- p(A).
`

// update returns a state with a few clauses more or fewer.
func (d dice) update(t *testing.T, state meta.Theory) meta.Theory {
	clause := func() []term.Term {
		if d.IntN(12) == 0 {
			return []term.Term{term.Freeze(plantest.Terms(t, d.pick("(free(A) :- q(A))", "limit(1, high)", "r(_)", "(q(2) :- r(2))"))[0])}
		}
		return plantest.Terms(t, d.fact("2"))
	}
	next, err := state.Replace(append(clause(), clause()...)[:d.IntN(3)], clause()[:d.IntN(2)])
	if err != nil {
		t.Fatal(err)
	}
	return next
}

func TestAnIncrementalStepperAgreesWithAPlainOne(t *testing.T) {
	ended, end := context.WithCancel(t.Context())
	end()
	for seed := range uint64(200) {
		d, text := dice{rand.New(rand.NewPCG(seed, 4))}, diceRules
		for range 1 + d.IntN(3) {
			deleted := d.pick("", "", d.fact("X"), "(p(X) :- true)")
			text += fmt.Sprintf("reaction(%s, [%s], [%s]).\n", d.condition(), deleted, d.pick("", d.fact("X"), d.fact("X"), "(q(2) :- r(2))"))
		}
		if d.IntN(4) == 0 { // it has an unbound effect, or is undefined, while its condition holds
			text += "open(_) :- r(2). odd :- r(2), \\+ odd.\n" + d.pick("reaction(open(X), [], [p(X)]).", "reaction(odd, [], []).", "never(c, odd).")
		}
		for i := range 15 {
			text += fmt.Sprintf("\nnever(c%d, (%s, %s, %s)).", i, d.fact("0"), d.fact("1"), d.condition())
		}
		plain := step.NewStepper(plantest.Problem(t, text))
		incremental, states := plain.Incremental(), []meta.Theory{plain.Problem.Start}
		for range 30 {
			state := d.update(t, states[max(len(states)-1-d.IntN(8)/5, 0)])
			switch d.IntN(15) {
			case 0:
				state.Shed()
			case 1:
				_, _ = incremental.React(ended, state, step.FewRounds)
			}
			want, wantErr := plain.React(t.Context(), state, step.FewRounds)
			got, err := incremental.React(t.Context(), state, step.FewRounds)
			if got != want || fmt.Sprint(err) != fmt.Sprint(wantErr) {
				t.Fatalf("seed %d: from %v it comes to %v (%v), want %v (%v), in%s", seed, state.Clauses(), got.Clauses(), err, want.Clauses(), wantErr, text)
			}
			if got, want := fmt.Sprint(incremental.FirstBroken(t.Context(), got)), fmt.Sprint(plain.FirstBroken(t.Context(), got)); got != want {
				t.Fatalf("seed %d: the first broken constraint is %s, want %s, in%s", seed, got, want, text)
			}
			states = append(states, got)
		}
	}
}

func TestAReactionBringsBackWhatAnUpdateHasUndone(t *testing.T) {
	const world = "seen(a). reaction(seen(X), [lost(X)], [known(X)])."
	s := step.NewStepper(plantest.Problem(t, world)).Incremental()
	for _, start := range []meta.Theory{s.Problem.Start, plantest.Problem(t, world).Start} { // the second is of another family
		settled, _ := s.React(t.Context(), start, step.FewRounds)
		undone, _ := settled.Replace(plantest.Terms(t, "known(a)"), plantest.Terms(t, "lost(a)"))
		if again, err := s.React(t.Context(), undone, step.FewRounds); err != nil || plantest.Show(again.Clauses()) != "seen(a), known(a)" {
			t.Errorf("got %v, %v", again.Clauses(), err)
		}
	}
}

func TestOnlyTheConstraintsThatAChangeTouchesAreAsked(t *testing.T) {
	const constraints = 100
	var text strings.Builder
	for i := range constraints {
		fmt.Fprintf(&text, "never(c%d, (seen(%[1]d), lost(%[1]d))).\n", i)
	}
	s := step.NewStepper(plantest.Problem(t, text.String())).Incremental()
	state := s.Problem.Start
	for i := range constraints {
		if broken, err := s.FirstBroken(t.Context(), state); broken >= 0 || err != nil {
			t.Fatal(broken, err)
		}
		state, _ = state.Add(plantest.Terms(t, fmt.Sprintf("seen(%d)", i))...)
		if due, err := s.DueConstraints(t.Context(), state); len(due) > 1 || err != nil {
			t.Fatalf("after update %d the constraints %v are due, with error %v", i, due, err)
		}
	}
}

func TestAConstraintMayHaveAnswersWithoutEnd(t *testing.T) {
	text := "n(0) :- alarm. n(s(N)) :- n(N). never(endless, n(_))." + strings.Repeat(" never(other, fire).", 20)
	s := step.NewStepper(plantest.Problem(t, text)).Incremental()
	alarmed, _ := s.Problem.Start.Add(plantest.Terms(t, "alarm")...)
	for i, state := range []meta.Theory{s.Problem.Start, alarmed, alarmed, s.Problem.Start} {
		if got, err := s.FirstBroken(t.Context(), state); err != nil || (got == 0) != (state == alarmed) {
			t.Errorf("in state %d the first broken constraint is %d, with error %v", i, got, err)
		}
	}
}

func TestAClauseThatAPlanDoesNotReadLeavesItsVerdict(t *testing.T) {
	untouched := 0
	for seed := range uint64(300) {
		d := dice{rand.New(rand.NewPCG(seed, 6))}
		text := diceRules + fmt.Sprintf("goal(%s).\n", d.fact("0")) + d.pick("", "", fmt.Sprintf("never(c, (e(2, 2), %s)).\n", d.condition())) +
			d.pick("", "", fmt.Sprintf("reaction(%s, [], [%s]).\n", d.condition(), d.fact("X")))
		var plan []term.Term
		for i := range 3 {
			text += fmt.Sprintf("action(a%d(X), (%s ; %s), [%s], [%s], 1, [when(%s, [], [%s])]).\n",
				i, d.test(), d.test(), d.fact("X"), d.pick(d.fact("X"), "(free(A) :- r(A))"), d.test(), d.fact("X"))
			plan = append(plan, plantest.Terms(t, fmt.Sprintf("a%d(%d)", i, d.IntN(3)))...)
		}
		s := step.NewStepper(plantest.Problem(t, text))
		reads, err := s.Reads(t.Context(), s.Problem.Start, plan)
		if err != nil {
			t.Fatal(err)
		}
		for state, tries := s.Problem.Start, 0; tries < 30; tries++ {
			next, from, touched := d.update(t, state), d.IntN(len(plan)+1), false
			gone, come := state.Diff(next)
			for _, clause := range append(gone, come...) {
				touched = touched || reads.Touches(clause, from)
			}
			verdict := func(state meta.Theory) string {
				v, err := replay.Plan(t.Context(), s, state, plan[from:])
				return fmt.Sprint(v.Valid, v.Costs, v.Refusal, err)
			}
			if !touched && next != state {
				untouched++
				if got, want := verdict(next), verdict(state); got != want {
					t.Fatalf("seed %d: without %v and with %v, %v gets %s in place of %s, in%s", seed, gone, come, plan[from:], got, want, text)
				}
			}
			if plantest.Show(next.Rules()) == plantest.Show(state.Rules()) {
				state = next
			}
		}
	}
	if untouched < 1000 {
		t.Errorf("only %d changes were left unread", untouched)
	}
}
