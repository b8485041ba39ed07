package clauses

import (
	"fmt"
	"strings"
	"testing"

	"github.com/cairn/cairn/planner/internal/plantest"
)

func TestThePlanHasTheFewestSteps(t *testing.T) {
	for goal, want := range map[string]string{"at(4)": "go(1, 2), take, go(2, 3), unlock(4), go(3, 4)", "at(5)": ""} {
		r, err := Plan(t.Context(), plantest.Generator(t, plantest.Corridor+"goal("+goal+")."), 1<<26)
		if err != nil || plantest.Show(r.Steps) != want || r.Resolutions == 0 {
			t.Errorf("%s: got %+v, %v", goal, r, err)
		}
	}
}

func TestOtherFeaturesAreRefusedByName(t *testing.T) {
	if err := check([]string{"costs", "durations"}); !strings.Contains(fmt.Sprint(err), "does not handle durations") {
		t.Errorf("the error is %v", err)
	}
}
