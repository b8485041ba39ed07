package planner_test

import (
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/cairn/cairn/meta"
	"github.com/cairn/cairn/planner"
	"github.com/cairn/cairn/prover/term"
)

// A maker writes small random worlds over the objects 1, 2 and 3.
type maker struct {
	*rand.Rand
	impure bool // conditions may depend on the order of their goals, and on what is bound
}

func (m maker) pick(choices ...string) string { return choices[m.IntN(len(choices))] }

func (m maker) some(least, most int, one func() string) string {
	items := make([]string, least+m.IntN(most-least+1))
	for i := range items {
		items[i] = one()
	}
	return strings.Join(items, ", ")
}

func (m maker) fact(variables ...string) string {
	arg := m.pick(append(append(variables, variables...), "1", "2", "3")...)
	return m.pick("p("+arg+")", "p("+arg+")", "q("+arg+")", "q("+arg+")", "r", "s")
}

func (m maker) literal(variables ...string) string {
	arg := m.pick(append(variables, "1", "3")...)
	atom := m.pick(m.fact(variables...), m.fact(variables...), m.fact(variables...), "reach("+arg+")", "odd("+arg+")",
		"("+m.fact(variables...)+" ; "+m.fact(variables...)+")")
	return m.pick("", "", `\+ `) + atom
}

func (m maker) changes(variables ...string) string {
	fact := func() string { return m.fact(variables...) }
	return "[" + m.some(0, 2, fact) + "], [" + m.some(1, 2, fact) + "]"
}

// impureRules all have 1, 2 and 3 for their only answers.
const impureRules = `
	first(X) :- o(X), \+ q(X), !.
	single(X) :- once((o(X), \+ p(X))).
	typed(X) :- integer(X), o(X).
	late(X) :- \+ p(X), o(X).
	chosen(X) :- ( p(X) -> true ; X = 3 ).
	listed(X) :- findall(Y, link(X, Y), [_]), o(X).
	next(X, Y) :- link(X, Y), !.
	next(3, 1).
	green(Y, X) :- q(Y), !, link(Y, X).
	green(Y, Y).
	hidden(X) :- memberchk(X, [2, 3]).
`

// condition binds X, and is true of nothing but objects.
func (m maker) condition() string {
	if !m.impure {
		return m.some(1, 2, func() string { return m.literal("X") }) + ", o(X)"
	}
	literals := m.pick("", `\+ `) + m.fact("X") // beside a cut, reach/1 would loop
	odd := m.pick("first(X)", "single(X)", "typed(X)", "late(X)", "chosen(X)", "listed(X)", "next(Z, X)", "next(X, Z), o(Z)",
		"hidden(X)", "o(X), !", "o(Z), !, link(Z, X)", "once(o(X))", "(o(X) -> true)", "p(Z), next(Z, X)", "o(Z), green(Z, X)", "green(X, Z), p(Z), o(X)")
	return m.pick(odd, odd+", "+literals, odd+", "+literals+", o(X)", "o(X), "+literals+", "+odd)
}

const randomActions = 5

func (m maker) world() string {
	var w strings.Builder
	w.WriteString(`o(1). o(2). o(3). link(1, 2). link(2, 3). link(3, 2).
		reach(X) :- p(X), r.
		reach(Y) :- reach(X), link(X, Y), q(Y).
		odd(X) :- o(X), \+ reach(X), \+ (p(X), q(X)).
	`)
	if m.impure {
		w.WriteString(impureRules)
	}
	for range m.IntN(4) {
		fmt.Fprintf(&w, "%s.\n", m.fact())
	}
	for i := range randomActions {
		when := func() string { return fmt.Sprintf("when((%s, o(Y)), %s)", m.literal("X", "Y"), m.changes("X", "Y")) }
		fmt.Fprintf(&w, "action(a(%d, X), (%s), %s, %s, [%s]).\n", i, m.condition(),
			m.changes("X"), m.pick("1", "1", "2", "0", "0.3", "X * 7"), m.some(0, m.IntN(3), when))
	}
	if m.IntN(3) == 0 {
		fmt.Fprintf(&w, "reaction((o(X), %s, %s), %s).\n", m.literal("X"), m.literal("X"), m.changes("X"))
	}
	if m.IntN(2) == 0 {
		fmt.Fprintf(&w, "never(c, (o(X), %s, %s, %s)).\n", m.fact("X"), m.literal("X"), m.literal("X"))
	}
	fmt.Fprintf(&w, "goal((%s, %s, o(X))).\n", m.some(1, 5, func() string { return m.fact() }), m.some(1, 2, func() string { return m.literal("X") }))
	return w.String()
}

func isCycle(err error) bool { return err != nil && strings.Contains(err.Error(), "cycle") }

// cheapest tries every step in every state, by Apply alone, until no cost falls.
// It reports false for a world that is bad input.
func cheapest(t *testing.T, p *planner.Problem) (cost float64, ok bool) {
	ctx, stepper := t.Context(), p.Stepper()
	if breach, _ := stepper.Broken(ctx, p.Start); breach != nil {
		return 0, false
	}
	best, costs := math.Inf(1), map[meta.Theory]float64{p.Start: 0}
	for agenda := []meta.Theory{p.Start}; len(agenda) > 0; agenda = agenda[1:] {
		state := agenda[0]
		if v, _ := stepper.Validate(ctx, state, nil); v.Valid {
			best = min(best, costs[state])
		}
		for i := range randomActions * 3 {
			next, cost, err := stepper.Apply(ctx, state, term.New(term.NewAtom("a"), term.Int(i/3), term.Int(i%3+1)))
			if _, refused := errors.AsType[*planner.Refusal](err); refused || isCycle(err) {
				continue
			} else if err != nil {
				t.Fatal(err)
			}
			if old, met := costs[next]; !met || costs[state]+cost < old {
				costs[next], agenda = costs[state]+cost, append(agenda, next)
			}
		}
	}
	return best, true
}

func TestSearchesAgreeWithTryingEverything(t *testing.T) {
	long := 0
	for seed := range uint64(300) {
		world := maker{Rand: rand.New(rand.NewPCG(seed, 0))}.world()
		p := problem(t, world)
		want, ok := cheapest(t, p)
		if !ok {
			continue
		}
		check := func(name string, search planner.Search, r planner.Result, err error) {
			proved := search != planner.Greedy && search != planner.Meta
			switch {
			case isCycle(err) && math.IsInf(want, 1):
			case err != nil, r.Status == planner.Limit, math.IsInf(want, 1) != (r.Status == planner.Unsolvable),
				r.Status == planner.Solved && (proved && !r.Optimal || r.Optimal && math.Abs(r.Cost-want) > 1e-9 || r.LowerBound > want+1e-9):
				t.Fatalf("seed %d, %v on the %s tree: got %v at %v, %v; want %v\n%s", seed, search, name, r.Status, r.Cost, err, want, world)
			case len(r.Plan) > 2 && search == planner.AStar:
				long++
			}
		}
		for _, search := range searches {
			r, err := p.Plan(t.Context(), planner.Options{Search: search})
			check("closed", search, r, err)
			if search != planner.Meta && r.Stats.SearchResolutions > 0 {
				t.Fatalf("seed %d: the tree was left open\n%s", seed, world)
			}
		}
		for _, search := range []planner.Search{planner.Greedy, planner.Breadth} {
			r, err := p.PlanOnOpenTree(t.Context(), planner.Options{Search: search})
			check("open", search, r, err)
		}
	}
	if long < 20 {
		t.Errorf("only %d worlds had a plan of some length", long)
	}
}

func TestClaimsHoldWhereConditionsAreNotPure(t *testing.T) {
	proved, unknown := 0, 0
	for seed := range uint64(100) {
		world := maker{rand.New(rand.NewPCG(seed, 1)), true}.world()
		p := problem(t, world)
		want, ok := cheapest(t, p)
		if !ok {
			continue
		}
		for _, search := range []planner.Search{planner.AStar, planner.Meta} {
			r, err := p.Plan(t.Context(), planner.Options{Search: search, Optimal: true})
			switch none := math.IsInf(want, 1); {
			case isCycle(err) && none:
			case err == nil && r.Status == planner.Limit && strings.Count(world, "hidden(X)") > 1:
				unknown++
			case err != nil, r.Status == planner.Limit, none != (r.Status == planner.Unsolvable), !none && math.Abs(r.Cost-want) > 1e-9:
				t.Fatalf("seed %d, %v: got %v at %v, %v, %v; want %v\n%s", seed, search, r.Status, r.Cost, r.Stopped, err, want, world)
			default:
				proved++
			}
		}
	}
	if proved < 100 || unknown == 0 {
		t.Errorf("%d answers were proved, and %d unknown", proved, unknown)
	}
}
