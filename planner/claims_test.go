package planner_test

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"math/rand/v2"
	"strconv"
	"strings"
	"testing"

	"github.com/cairn/cairn/meta"
	"github.com/cairn/cairn/planner"
)

// odometer has a step, spin, after which the reactions count in binary through 24 digits.
const odometer = `
	digit(D) :- between(1, 24, D).
	carries(1).
	carries(D) :- digit(D), Below is D - 1, one(Below), carries(Below).
	action(spin, \+ spinning, [], [spinning]).
	action(ring, \+ spinning, [], [rung], 3, []).
	reaction((spinning, carries(D), one(D)), [one(D)], []).
	reaction((spinning, carries(D), \+ one(D)), [], [one(D)]).
`

// ticker is the same with a number, so its tree cannot be closed.
const ticker = `
	ticks(0).
	action(spin, \+ spinning, [], [spinning]).
	action(ring, \+ spinning, [], [rung], 3, []).
	reaction((spinning, ticks(N), M is N + 1), [ticks(N)], [ticks(M)]).
	reaction(ticks(-1), [], [one(24)]).
`

func TestEndlessReactionsArePassedByAndProveNothing(t *testing.T) {
	t.Parallel()
	for name, world := range map[string]string{"closed": odometer, "open": ticker} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			r := plan(t, problem(t, world+"goal((rung ; one(24)))."), planner.Options{Search: planner.AStar, Optimal: true})
			if r.Status != planner.Limit || show(r.Plan) != "ring" || r.Optimal || r.LowerBound != 1 || !strings.HasSuffix(fmt.Sprint(r.Stopped), "262144 rounds, after spin") {
				t.Errorf("got %v with %s, at least %v: %v", r.Status, show(r.Plan), r.LowerBound, r.Stopped)
			}
		})
	}
	if r := plan(t, problem(t, odometer+"goal(one(24))."), planner.Options{Search: planner.Breadth}); r.Status != planner.Limit || !errors.Is(r.Stopped, meta.ErrLimit) {
		t.Errorf("with no other way, got %v: %v", r.Status, r.Stopped)
	}
}

// The lookahead takes warm, whose reactions end after 2,048 rounds, and then spin. From then on warm counts as endless too.
func TestALookaheadStopsAtAStepThatIsPassedBy(t *testing.T) {
	t.Parallel()
	r := plan(t, problem(t, `
		cold.
		digit(D) :- between(1, 20, D).
		carries(1) :- spinning, \+ warmed.
		carries(D) :- digit(D), Below is D - 1, one(Below), carries(Below).
		warmed :- warming, one(12).
		action(warm, cold, [cold], [spinning, warming]).
		action(open, (one(12), \+ spinning), [], [opened]).
		action(spin, (\+ cold, \+ spinning), [], [spinning, lit]).
		action(reach, opened, [], [near]).
		action(light, near, [], [lit]).
		reaction((carries(D), one(D)), [one(D)], []).
		reaction((carries(D), \+ one(D)), [], [one(D)]).
		reaction(warmed, [warming, spinning], []).
		goal((opened, lit)).`), planner.Options{Search: planner.Greedy})
	if show(r.Plan) != "warm, open, reach, light" {
		t.Errorf("got %v with %s: %v", r.Status, show(r.Plan), r.Stopped)
	}
}

// A countdown is a context that ends once it has been looked at so many times.
type countdown struct {
	context.Context
	looks int
}

func (c *countdown) Err() error {
	c.looks--
	if c.looks < 0 {
		return context.Canceled
	}
	return nil
}

func TestReactionsHeedTheirContext(t *testing.T) {
	for _, world := range []string{odometer, ticker} {
		p, ctx := problem(t, world), &countdown{t.Context(), 500}
		if _, _, err := p.Stepper().Apply(ctx, p.Start, steps(t, "spin")[0]); !errors.Is(err, context.Canceled) || ctx.looks < -5 {
			t.Errorf("the error is %v, after %d more looks", err, -ctx.looks)
		}
	}
}

// Each world is a choice of roads from one place to the next, after a toll that dwarfs them.
func TestOptimalIsClaimedOnlyWhereSumsCanTell(t *testing.T) {
	proved := 0
	for seed := range uint64(150) {
		random := rand.New(rand.NewPCG(seed, 2))
		toll := []string{"0", "1000.0", "1.0e9", "1.0e12", "1.0e13", "1.0e14", "1.0e15"}[random.IntN(7)]
		unit := []float64{4, 10, 100}[random.IntN(3)]
		world := fmt.Sprintf("action(pay, true, [], [at(0)], %s, []). goal(at(5)).", toll)
		costs, cheapest := map[string]*big.Rat{}, []*big.Rat{new(big.Rat)}
		for to := 1; to <= 5; to++ {
			for from := range to {
				cost := strconv.FormatFloat(float64(1+random.IntN(6*(to-from)))/unit, 'f', 2, 64)
				world += fmt.Sprintf(" action(go(%d, %d), at(%[1]d), [at(%[1]d)], [at(%[2]d)], %s, []).", from, to, cost)
				exact, _ := new(big.Rat).SetString(cost)
				costs[fmt.Sprintf("go(%d, %d)", from, to)] = exact
				if total := new(big.Rat).Add(cheapest[from], exact); from == 0 {
					cheapest = append(cheapest, total)
				} else if total.Cmp(cheapest[to]) < 0 {
					cheapest[to] = total
				}
			}
		}
		for _, search := range []planner.Search{planner.Auto, planner.AStar, planner.Breadth} {
			r, total := plan(t, problem(t, world), planner.Options{Search: search, Optimal: true}), new(big.Rat)
			for i := 1; i < len(r.Plan); i++ {
				if cost := costs[show(r.Plan[i:i+1])]; cost != nil {
					total.Add(total, cost)
				}
			}
			provable := unit == 4 || toll == "0" || toll == "1000.0" // quarters add up exactly
			if r.Optimal && total.Cmp(cheapest[5]) != 0 || r.Optimal != (r.Status == planner.Solved) || provable && !r.Optimal {
				t.Fatalf("seed %d, %v: got %v, %s at %v; want %v\n%s", seed, search, r.Status, show(r.Plan), total, cheapest[5], world)
			} else if r.Optimal {
				proved++
			}
		}
	}
	if proved < 150 {
		t.Errorf("only %d plans were proved optimal", proved)
	}
}

// The ferry is the shortest way, so a greedy search finds it first. The counter keeps the tree open.
func TestAPenaltyThatTheBestPlanAvoidsCastsNoDoubt(t *testing.T) {
	const roads = `action(board, true, [], [aboard], 0.1, []). action(ferry, aboard, [], [across], 1.0e13, []).
		action(walk, true, [], [at(bank)], 0.1, []). action(wade, at(bank), [], [at(ford)], 0.2, []).
		action(climb, at(ford), [], [across], 0.3, []). goal(across).`
	for _, world := range []string{roads, roads + " n(0). action(count(N, M), (n(N), M is N + 1), [n(N)], [n(M)])."} {
		for _, search := range []planner.Search{planner.Auto, planner.AStar, planner.Breadth, planner.Meta} {
			r := plan(t, problem(t, world), planner.Options{Search: search, Optimal: true})
			if r.Status != planner.Solved || !r.Optimal || show(r.Plan) != "walk, wade, climb" {
				t.Errorf("%v: got %v with %s: %v", search, r.Status, show(r.Plan), r.Stopped)
			}
		}
	}
}

func TestPartsThatAreEachOutOfReachAreToldFromAConflict(t *testing.T) {
	for world, each := range map[string]bool{
		"action(light(X), (lamp(X), fuel), [fuel], [lit(X)]). lamp(1). lamp(2). goal((lit(1), lit(2))).":                 true,
		"action(light(X), lamp(X), [], [lit(X)]). lamp(1). lamp(2). never(c, (lit(1), lit(2))). goal((lit(1), lit(2))).": false,
	} {
		if r := plan(t, problem(t, world), planner.Options{}); show(r.Because) != "lit(1), lit(2)" || r.EachImpossible != each {
			t.Errorf("got %s, %v, for %s", show(r.Because), r.EachImpossible, world)
		}
	}
}
