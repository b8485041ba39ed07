package worlds_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/cairn/cairn/planner"
	"github.com/cairn/cairn/prover/syntax"
	"github.com/cairn/cairn/prover/term"
	"github.com/cairn/cairn/worlds"
)

// randomTowers shuffles n blocks into about as many towers as a uniformly random state has.
func randomTowers(random *rand.Rand, n int) [][]string {
	var towers [][]string
	for i, block := range random.Perm(n) {
		if i == 0 || random.Float64()*math.Sqrt(float64(n)) < 1 {
			towers = append(towers, nil)
		}
		towers[len(towers)-1] = append(towers[len(towers)-1], fmt.Sprint("b", block))
	}
	return towers
}

func inYAML(towers [][]string) string { return strings.ReplaceAll(fmt.Sprint(towers), " ", ", ") }

func randomBlocks(random *rand.Rand, n int) string {
	return fmt.Sprintf("world: blocks\nstart: {towers: %s}\ngoal: {towers: %s}\n", inYAML(randomTowers(random, n)), inYAML(randomTowers(random, n)))
}

func planWith(t testing.TB, text string, options planner.Options) planner.Result {
	t.Helper()
	scenario := read(t, text)
	result, err := scenario.Plan(t.Context(), options)
	if err != nil {
		t.Fatal(err)
	}
	return result
}

var byAdvice = planner.Options{Search: planner.Advice}

func TestAdviceReachesPartialGoalsWithoutSearch(t *testing.T) {
	for seed := range uint64(200) {
		random := rand.New(rand.NewPCG(seed, 5))
		n, world := 2+random.IntN(8), []string{"blocks", "blocks-arm"}[seed%2]
		var goal []string
		for _, tower := range randomTowers(random, n) {
			for i, support := range append([]string{"table"}, tower[:len(tower)-1]...) {
				goal = append(goal, fmt.Sprintf("on(%s, %s)", tower[i], support))
			}
			goal = append(goal, fmt.Sprintf("clear(%s)", tower[len(tower)-1]))
		}
		random.Shuffle(len(goal), func(i, j int) { goal[i], goal[j] = goal[j], goal[i] })
		text := fmt.Sprintf("world: %s\nstart: {towers: %s}\ngoal: %s\n",
			world, inYAML(randomTowers(random, n)), strings.Join(goal[:1+random.IntN(len(goal))], ", "))
		got, best := planWith(t, text, byAdvice), planWith(t, text, planner.Options{Optimal: true})
		if got.Status != planner.Solved || got.Stats.Generated != int64(len(got.Plan)) || got.Cost > 2*best.Cost+float64(4*n) {
			t.Fatalf("got %v in %d steps with %+v, for\n%s", got.Status, len(got.Plan), got.Stats, text)
		}
	}
}

func TestAdviceIsCloseToOptimal(t *testing.T) {
	var advised, optimal float64
	for seed := range uint64(10) {
		text := randomBlocks(rand.New(rand.NewPCG(seed, 5)), 100)
		advised += planWith(t, text, byAdvice).Cost
		optimal += planWith(t, text, planner.Options{Optimal: true}).Cost
	}
	if advised > 1.15*optimal {
		t.Errorf("advice took %v moves where %v are enough", advised, optimal)
	}
}

func TestAnAdvisedStepCostsTheSameAtAnySize(t *testing.T) {
	perStep := func(n int) float64 {
		result := planWith(t, randomBlocks(rand.New(rand.NewPCG(1, 5)), n), byAdvice)
		return float64(result.Stats.Resolutions+result.Stats.Nodes) / result.Cost
	}
	if small, large := perStep(200), perStep(2000); large > 2*small {
		t.Errorf("a step took %.1f resolutions and nodes among 200 blocks, and %.1f among 2,000", small, large)
	}
}

func TestSearchTakesOverFromAdvice(t *testing.T) {
	const corridor = `
start: at(a), way(a, b), way(b, a), way(b, c), way(c, d), way(a, d), way(a, pit)
actions:
  go(From, To): {if: "at(From), way(From, To)", delete: at(From), add: at(To)}
`
	for _, c := range []struct{ name, advice, goal, want string }{
		{"none", "[]", "at(d)", "[go(a, d)]"},
		{"followed", "[{do: 'go(X, Y)', when: 'at(X), way(X, Y), Y @> X, Y \\= pit, (Y \\= d ; X = c)'}]", "at(d)", "[go(a, b), go(b, c), go(c, d)]"},
		{"runs out", "[{do: 'go(a, b)'}]", "at(c)", "[go(a, b), go(b, c)]"},
		{"loops", "[{do: 'go(a, b)'}, {do: 'go(b, a)'}]", "at(c)", "[go(a, b), go(b, c)]"},
		{"impossible", "[{do: 'go(c, d)'}]", "at(d)", "[go(a, d)]"},
		{"dead end", "[{do: 'go(a, pit)'}]", "at(d)", "[go(a, d)]"},
		{"reads the goal", "[{do: 'go(X, Y)', when: 'goal(at(Y)), at(X)'}]", "at(b)", "[go(a, b)]"},
	} {
		result := planWith(t, corridor+"advice: "+c.advice+"\ngoal: "+c.goal, byAdvice)
		if got := syntax.Format(term.List(result.Plan...)); got != c.want {
			t.Errorf("%s: got %s, want %s", c.name, got, c.want)
		}
	}
	text := corridor + "advice: [{do: 'go(a, b)'}]\ngoal: "
	if result := planWith(t, text+"at(d)", planner.Options{Search: planner.Advice, Optimal: true}); result.Cost != 1 || !result.Optimal {
		t.Errorf("asked for the cheapest plan, it cost %v", result.Cost)
	}
	if result := planWith(t, text+"at(moon)", byAdvice); result.Status != planner.Unsolvable {
		t.Errorf("an unreachable goal is %v", result.Status)
	}
}

func TestAConditionDoesNotSeeTheGoal(t *testing.T) {
	scenario := read(t, "rules: 'wanted :- goal(done).'\nactions: {cheat: {if: wanted, add: done}}\nadvice: [{do: cheat}]\ngoal: done")
	if result, err := scenario.Plan(t.Context(), byAdvice); err != nil || result.Status != planner.Unsolvable {
		t.Errorf("got %v, %v and %v", result.Status, result.Plan, err)
	}
}

func TestAdviceThatCannotBeFollowedIsRefused(t *testing.T) {
	for advice, want := range map[string]string{
		"- do: mvoe(a, b, c)":                   "test.yaml:3:3: there is no action mvoe(a, b, c)",
		"- do: move(B, F, T)\n  when: on(B, F)": "test.yaml:3:3: nothing binds T in move(B, F, T)",
		"- when: on(B, F)\n- do: move(a, b, c)": `test.yaml:3:3: this advice has no "do"`,
	} {
		_, err := worlds.Read(t.Context(), "test.yaml", strings.NewReader("world: blocks\nadvice:\n"+advice))
		if err == nil || !strings.HasPrefix(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

// BenchmarkAdvice reads a random blocks problem, follows the advice, and replays the plan.
func BenchmarkAdvice(b *testing.B) {
	for _, n := range []int{10_000, 100_000} {
		b.Run(fmt.Sprint("blocks=", n), func(b *testing.B) {
			text := randomBlocks(rand.New(rand.NewPCG(1, 5)), n)
			for b.Loop() {
				b.ReportMetric(planWith(b, text, byAdvice).Cost, "moves")
			}
		})
	}
}
