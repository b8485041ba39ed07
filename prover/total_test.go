package prover

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/cairn/cairn/prover/syntax"
	"github.com/cairn/cairn/prover/term"
)

// twins are two families with the same history of contexts. A test switches some mechanism off in the second.
type twins struct {
	*testing.T
	*generator
	seed    uint64
	history [][2]*Context
}

func newTwins(t *testing.T, seed uint64, adjust func(on, off *tree)) *twins {
	x := &twins{T: t, generator: &generator{Rand: rand.New(rand.NewPCG(seed, 1987))}, seed: seed, history: make([][2]*Context, 1)}
	config := Config{Restore: Restore(x.IntN(2)), Budget: pick(x.generator, []int64{0, 0, 1, 5000, 30000})}
	fuel := pick(x.generator, []int64{0, 0, 1, 7, 40})
	for i := range 2 {
		empty, err := New(config, nil)
		if err != nil {
			t.Fatal(err)
		}
		if fuel > 0 {
			empty.family.tree.fuelFor = func(int64) int64 { return fuel }
		}
		empty.family.tree.policy = always
		x.history[0][i] = empty
	}
	adjust(x.history[0][0].family.tree, x.history[0][1].family.tree)
	return x
}

// some returns a pair of contexts, which is usually the latest.
func (x *twins) some() [2]*Context {
	if x.IntN(5) == 0 {
		return pick(x.generator, x.history[len(x.history)/2:])
	}
	return x.history[len(x.history)-1]
}

// toggle derives contexts with those of some clauses that were absent, and without the others.
func (x *twins) toggle(clauses ...string) {
	pair := x.some()
	for i, c := range pair {
		pair[i] = toggled(x.T, c, clauses...)
	}
	x.history = append(x.history, pair)
}

func toggled(t *testing.T, c *Context, clauses ...string) *Context {
	var gone, come []term.Term
	for _, text := range clauses {
		if clause := parse(t, text); c.Has(clause) {
			gone = append(gone, clause)
		} else {
			come = append(come, clause)
		}
	}
	next, err := c.Replace(gone, come)
	if err != nil {
		t.Fatal(err)
	}
	return next
}

// outcome writes the answers of a goal, or else its error.
func outcome(t *testing.T, c *Context, goal string) string {
	view, err := c.Ask(t.Context(), parse(t, goal), 0)
	if err != nil {
		return err.Error()
	}
	return fmt.Sprint(view.Sorted(), view.Undefined())
}

// compare asks a goal in a pair of contexts.
func (x *twins) compare(pair [2]*Context, goal string) {
	if got, want := outcome(x.T, pair[0], goal), outcome(x.T, pair[1], goal); got != want {
		_, clauses := pair[0].Empty().Diff(pair[0])
		x.Fatalf("seed %d: %s gives %s, want %s, in %v", x.seed, goal, got, want, clauses)
	}
	if err := pair[0].family.tree.check(); err != nil {
		x.Fatalf("seed %d: %v", x.seed, err)
	}
}

func TestTotalsAgreeWithTheMachine(t *testing.T) {
	t.Parallel()
	rules := []string{
		"r(X, Y) :- e(X, Y)", "r(X, Y) :- e(X, Z), r(Z, Y)", "w(X, N) :- e(X, Y), v(Y, N)", `s(X) :- f(X), \+ e(X, _)`,
		"n(X, N) :- f(X), aggregate_all(count, (r(X, Y), f(Y)), N)", "memberchk(X, N) :- v(X, N)",
	}
	// Each of these makes the machine take over for some goal.
	oddities := []string{
		"v(a, 0.5)", "v(b, 9223372036854775807)", "v(c, -9223372036854775808)", "v(a, 1 + 2)", "v(b, x)", "v(c, _)", "f(_)", "e(X, X)",
		`s(X) :- e(X, Y), \+ s(Y)`, `f(d) :- \+ f(d)`, "aggregate_all(count, _, 7)", "aggregate_all(_, _, 8) :- !", "s(X) :- v(X, 2), 0 > a",
		"f(e) :- aggregate_all(count, (f(X), e(X, _)), 2)", "e(X, Y) :- f(X), !, f(Y)",
	}
	conjuncts := []string{
		"f(X)", "f(Y)", "e(X, Y)", "r(X, Y)", "r(a, X)", "s(X)", `\+ s(X)`, `\+ e(X, _)`, "not(f(Y))", "tnot(r(X, X))", `X \== Y`, `\+ X = a`, "true", "false",
		"(f(X) ; s(X))", "member(X, [a, a, b])", `\+ (e(X, Z), f(Z))`, "forall(e(X, Z), f(Z))", "!",
	}
	numeric := []string{"v(X, N)", "v(Y, N)", "w(X, N)", "n(X, N)", "memberchk(X, N)", "v(X, N), N > 1", "v(X, M), N is 6 // M"}
	var kept, joins int
	for seed := range seeds() / 10 {
		x := newTwins(t, seed, func(_, off *tree) { off.keepsTotals = false })
		g, names := x.generator, []string{"a", "b", "c"}
		x.toggle(rules...)
		goals := make([]string, 4)
		for i := range goals {
			goal := pick(g, numeric)
			for range x.IntN(3) {
				goal = fmt.Sprintf(pick(g, []string{"%s, %s", "%[2]s, %[1]s"}), goal, pick(g, conjuncts))
			}
			what := pick(g, []string{"count", "count", "sum(N)", "sum(N)", "sum(2 * N - 1)", "sum(N / 2)", "sum(Free)"})
			goals[i] = fmt.Sprintf("aggregate_all(%s, (%s), %s)", what, goal, pick(g, []string{"T", "T", "T", "2", "N"}))
		}
		for range 30 {
			a, b := pick(g, names), pick(g, names)
			changes := []string{fmt.Sprintf("v(%s, %d)", a, x.IntN(5)-1), pick(g, []string{"f(" + b + ")", "e(" + a + ", " + b + ")"})}
			if x.IntN(6) == 0 {
				changes = []string{slices.Concat(oddities, rules)[(int(seed)+7*x.IntN(2))%(len(oddities)+len(rules))]}
			}
			x.toggle(changes...)
			for range x.IntN(4) {
				x.compare(x.some(), pick(g, goals))
			}
		}
		for table := range x.history[0][0].family.tree.tables.All() {
			if table.total != nil && table.total.callee != nil {
				kept++
			}
		}
		if x.history[0][0].family.tree.hasJoins {
			joins++
		}
	}
	if least := int(seeds() / 40); kept < least || joins < least {
		t.Errorf("only %d totals were kept, and %d trees had joins", kept, joins)
	}
}

func steps(c *Context) int64 {
	s := c.Stats()
	return s.Resolutions + s.Nodes + s.Switches
}

func TestCountsAndSumsCostOnlyTheirChanges(t *testing.T) {
	for _, aggregate := range []string{
		"count, seen(_)", "sum(X), seen(X)", "sum(2 * X), odd(X)", `count, (seen(X), X > 3, \+ odd(X))`, "sum(X + Y), (seen(X), offset(Y))",
	} {
		goal := "aggregate_all(" + aggregate + ", N)"
		work := func(updates int) int64 {
			c := contextOf(t, "odd(X) :- seen(X), X mod 2 =:= 1", "offset(1)", "offset(2)")
			// The machine's work on answers from the tree is not in the Stats, so a run of it is charged here.
			machine := int64(0)
			for i := range updates {
				c = toggled(t, c, fmt.Sprintf("seen(%d)", i), fmt.Sprintf("seen(%d)", i/2-1))
				outcome(t, c, goal)
				if s := c.family.tree.tableOf(parse(t, goal)).total; s == nil || s.callee == nil {
					machine += int64(i)
				}
			}
			return steps(c) + machine
		}
		if few, many := work(300), work(3000); many > 12*few {
			t.Errorf("%s takes %d steps for 300 updates, and %d for 3,000", goal, few, many)
		}
	}
}

func TestAJoinThatOutgrowsTheMemoryIsLeftToTheMachine(t *testing.T) {
	c, err := New(Config{Memory: 1 << 20}, []syntax.Sentence{{Term: parse(t, "p(0)")}})
	if err != nil {
		t.Fatal(err)
	}
	size := 1
	for _, grown := range []int{1, 2, 30, 31} {
		for ; size < grown; size++ {
			c = toggled(t, c, fmt.Sprintf("p(%d)", size))
		}
		const goal = "aggregate_all(count, (p(_), p(_), p(_)), %d)"
		if got := outcome(t, c, "aggregate_all(count, (p(_), p(_), p(_)), N)"); got != outcome(t, c, fmt.Sprintf(goal, size*size*size)) {
			t.Errorf("with %d facts the outcome is %s", size, got)
		}
	}
}

func TestACountNoticesThatAnAnswerHasBecomeUndefined(t *testing.T) {
	c := contextOf(t, `p :- \+ q`, `q :- loop, \+ q`)
	for _, goal := range []string{"aggregate_all(count, p, N)", "setof(x, p, L)"} {
		outcome(t, c, goal)
		if _, err := toggled(t, c, "loop").Ask(t.Context(), parse(t, goal), 0); err == nil {
			t.Errorf("%s counts an undefined answer", goal)
		}
	}
}
