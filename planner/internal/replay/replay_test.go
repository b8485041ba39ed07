package replay_test

import (
	"fmt"
	"testing"

	"github.com/cairn/cairn/planner/internal/plantest"
	"github.com/cairn/cairn/planner/internal/replay"
)

func TestVerdicts(t *testing.T) {
	g := plantest.Generator(t, plantest.Corridor+"goal((at(4), held)).")
	for steps, want := range map[string]string{
		"go(1, 2), take, go(2, 3), unlock(4), go(3, 4)": "true [2 1 2 1 2] 8 <nil> ",
		"go(1, 2), go(2, 3), go(3, 4), take":            `false [2 2] 4 go(3, 4) \+ locked(4)`,
		"go(1, 2), take":                                "false [2 1] 3 <nil> at(4)",
	} {
		v, err := replay.Plan(t.Context(), g.Stepper, g.Start, plantest.Terms(t, steps))
		if got := fmt.Sprintf("%v %v %v %v %s", v.Valid, v.Costs, v.Cost(), v.Refusal.Step, plantest.Show(v.Refusal.Because)); got != want || err != nil {
			t.Errorf("%s: got %q, %v; want %q", steps, got, err, want)
		}
	}
}
