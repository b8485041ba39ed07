package prover

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/cairn/cairn/prover/syntax"
	"github.com/cairn/cairn/prover/term"
)

// checkProof checks that each step of a proof is an instance of a clause of the context, and that no goal rests on itself.
func (x *twins) checkProof(c *Context, p *Proof, above []*Proof) {
	if slices.Contains(above, p) {
		x.Fatalf("seed %d: the proof of %v is circular", x.seed, p.Goal)
	}
	if p.Clause != nil {
		var trail term.Trail
		head, body := term.HeadAndBody(trail.Thaw(p.Clause))
		goals := term.Conjuncts(body)
		fits := c.Has(p.Clause) && trail.Unify(head, trail.Thaw(p.Goal))
		if !strings.Contains(syntax.Format(p.Clause), ";") {
			fits = fits && slices.EqualFunc(goals, p.Children, func(goal term.Term, child *Proof) bool { return trail.Unify(goal, trail.Thaw(child.Goal)) })
		}
		if !fits {
			x.Fatalf("seed %d: %v does not follow by %v from its %d children", x.seed, p.Goal, p.Clause, len(p.Children))
		}
	}
	for _, child := range p.Children {
		x.checkProof(c, child, append(above, p))
	}
}

// compareReasons checks the proofs of a goal in the first of a pair of contexts, and that both have the same obstacles.
func (x *twins) compareReasons(pair [2]*Context, goal string) {
	var obstacles [2][]string
	for i, c := range pair {
		why, err := c.Why(x.Context(), parse(x.T, goal), 0)
		if err != nil {
			return
		}
		if len(why.Proofs) != why.View.Len() {
			x.Fatalf("seed %d: %s has %d proofs for %d answers", x.seed, goal, len(why.Proofs), why.View.Len())
		}
		for _, p := range why.Proofs {
			x.checkProof(c, p, nil)
		}
		for _, o := range why.Obstacles {
			obstacles[i] = append(obstacles[i], fmt.Sprint(o.Kind, " ", syntax.Format(o.Goal)))
		}
		slices.Sort(obstacles[i])
	}
	// What blocks a negation depends on which proof was found first, and a bare cycle is reported by any of its goals.
	got, want := obstacles[0], obstacles[1]
	blocked := strings.Contains(fmt.Sprint(got, want), "blocking") || pair[0].Has(parse(x.T, provedByAbsence))
	if !slices.Equal(got, want) && len(want) > 1 && !blocked {
		_, clauses := pair[0].Empty().Diff(pair[0])
		x.Fatalf("seed %d: the obstacles of %s are %q, want %q, in %v", x.seed, goal, got, want, clauses)
	}
}

// provedByAbsence can block a negation of f/1 with a proof whose leaves are reported as missing.
const provedByAbsence = `f(X) :- e(X, X), \+ w(X, [a, b, c], a)`

func TestInlinedTailCallsAgreeWithTables(t *testing.T) {
	t.Parallel()
	clauses := []string{
		"w(X, [X|_], _)", "w(X, [_|T], A) :- w(X, T, A)", "w(X, [H|T], _) :- f(H), w(X, T, H)", `w(X, [H|T], A) :- \+ f(H), w(X, T, A)`,
		"w(X, L, A) :- L = [H|T], (X = H ; w(X, T, A))", `w(X, [H, _|T], A) :- H \== a, w(X, T, A)`, "w(k(H, A), [H|_], A) :- f(H)",
		"w(k(X, Y), [_|T], A) :- w(k(Y, X), T, A)", "w(k(X, X), [_|T], A) :- w(k(X, X), T, A)", "w(X, [X|T], A) :- w(X, T, A)",
		"w(X, [_|T], A) :- w(A, T, X)", "w(end, [], _)", "w(b, [a, b], a)", "w(X, [H|T], A) :- e(H, X), w(X, T, A)",
		provedByAbsence,
		"f(a)", "f(b)", "f(c)", "e(a, b)", "e(b, a)", "e(c, c)",
	}
	// A program has a cut or a cycle of calls, but not both, since which call reports a cycle through a cut is not fixed.
	cutOrCycle := []string{"w(X, [c, c], _) :- f(X), !", "w(X, [H|T], A) :- e(H, G), [_|U] = [_, G|T], w(X, U, A)"}
	inlined := uint64(0)
	for seed := range seeds() / 10 {
		x := newTwins(t, seed, func(on, off *tree) { on.longList, off.longList = int(seed%3), math.MaxInt })
		g, clauses := x.generator, append(slices.Clip(clauses), cutOrCycle[seed%2], cutOrCycle[seed%2])
		x.toggle(clauses[x.IntN(2)], clauses[1+x.IntN(5)], pick(g, clauses), pick(g, clauses))
		goals := make([]string, 3)
		for i := range goals {
			items := make([]string, 1+x.IntN(6))
			for j := range items {
				items[j] = pick(g, []string{"a", "b", "c"})
			}
			goals[i] = fmt.Sprintf("w(%s, [%s], %s)", pick(g, []string{"X", "X", "a", "k(X, Y)", "k(X, X)", "k(a, X)"}), strings.Join(items, ", "), pick(g, []string{"a", "a", "Z", "X"}))
		}
		found := false
		for range 15 {
			pair, goal := x.some(), pick(g, goals)
			x.compare(pair, goal)
			x.compareReasons(pair, goal)
			found = found || pair[0].family.tree.tableOf(parse(t, goal)).inlines
			x.toggle(pick(g, clauses))
		}
		if found {
			inlined++
		}
	}
	if inlined < seeds()/20 {
		t.Errorf("only %d programs had an inlined call", inlined)
	}
}

func TestAWalkDownAListIsLinear(t *testing.T) {
	var program []syntax.Sentence
	for _, clause := range []string{
		"len([], 0)", "len([_|T], N) :- len(T, M), N is M + 1",
		"sum([], 0)", "sum([H|T], S) :- sum(T, R), S is R + H",
		"app([], L, L)", "app([H|T], L, [H|R]) :- app(T, L, R)",
		"rev([], A, A)", "rev([H|T], A, R) :- rev(T, [H|A], R)",
		"final([X], X)", "final([_|T], X) :- final(T, X)",
		"nth(I, [X|_], I, X)", "nth(I, [_|T], N, X) :- J is I + 1, nth(J, T, N, X)",
		"map([], [])", "map([H|T], [k(H, D)|R]) :- D is 2 * H, map(T, R)",
		"mem(X, [X|_])", "mem(X, [_|T]) :- mem(X, T)",
		"large(X, L) :- L = [H|T], (H > 99, X = H ; large(X, T))",
		"hop(X, [X|_])", "hop(X, [_|T]) :- hop(X, T)", "hop(X, [_, _|T]) :- hop(X, T)",
	} {
		program = append(program, syntax.Sentence{Term: parse(t, clause)})
	}
	for _, goal := range []string{
		"len(L, _)", "sum(L, _)", "app(L, [x], _)", "rev(L, [], _)", "final(L, _)", "nth(1, L, N, _)", "nth(1, L, _, _)", "map(L, _)",
		"mem(_, L)", "mem(N, L)", "map(L, P), mem(k(_, _), P)", "mem(k(_), L)", "large(_, L)", "hop(_, L)",
	} {
		for _, restore := range []Restore{Stored, Replay} {
			work := func(items int) int64 {
				c, err := New(Config{Restore: restore}, program)
				if err == nil {
					_, err = c.Why(t.Context(), parse(t, fmt.Sprintf("N = %d, numlist(1, N, L), %s, fail", items, goal)), 0)
				}
				if err != nil {
					t.Fatal(err)
				}
				return steps(c)
			}
			if few, many := work(200), work(2000); many > 11*few {
				t.Errorf("%s takes %d steps for 200 items, and %d for 2,000", goal, few, many)
			}
		}
	}
}
