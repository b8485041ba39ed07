package explain_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/cairn/cairn/planner/internal/explain"
	"github.com/cairn/cairn/planner/internal/heuristic"
	"github.com/cairn/cairn/planner/internal/plantest"
	"github.com/cairn/cairn/planner/internal/simplify"
)

func TestRefute(t *testing.T) {
	for goal, want := range map[string]string{
		"at(4)":                  "false false [] ",
		"(at(9), held, seen(8))": "true true [] at(9), seen(8)",
		"(at(1), held, at(3))":   "true false [one_place] at(1), at(3)",
	} {
		g := plantest.Generator(t, plantest.Corridor+"never(one_place, (at(A), at(B), A < B)). goal("+goal+").")
		problem := simplify.Relevance(plantest.Compiled(t, g))
		r, refuted := explain.Refute(t.Context(), g.Stepper, problem, heuristic.NewGraph(problem))
		if got := fmt.Sprintf("%v %v %v %s", refuted, r.Each, r.Constraints, plantest.Show(r.Parts)); got != want {
			t.Errorf("%s: got %q, want %q", goal, got, want)
		}
	}
}

func TestACycleIsFoundWithThePathToIt(t *testing.T) {
	g := plantest.Generator(t, plantest.Corridor+`reaction((held, \+ hum), [], [hum]). reaction(hum, [hum], []). goal(at(4)).`)
	if err := explain.Cycle(t.Context(), g, nil, 1<<24); !strings.HasSuffix(fmt.Sprint(err), "hum comes and goes, after go(1, 2), take") {
		t.Errorf("the error is %v", err)
	}
}
