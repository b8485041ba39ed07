package advice_test

import (
	"testing"

	"github.com/cairn/cairn/planner/internal/advice"
	"github.com/cairn/cairn/planner/internal/plantest"
)

func TestFollow(t *testing.T) {
	const onward = "advise(go(A, B), (at(A), door(A, B)))."
	for _, c := range []struct {
		hints, steps   string
		valid, suspect bool
	}{
		{"advise(take, true). advise(unlock(R), locked(R)). " + onward, "go(1, 2), take, go(2, 3), unlock(4), go(3, 4)", true, false},
		{onward, "go(1, 2), go(2, 3)", false, false},
		{"advise(go(1, 2), true). advise(go(2, 1), true).", "go(1, 2), go(2, 1), go(1, 2)", false, false},
		{"advise(cheat(F), goal(F)). action(cheat(F), goal(F), [], [at(4)]).", "cheat(at(4))", true, true},
	} {
		watched := 0
		path, err := advice.Follow(t.Context(), plantest.Generator(t, plantest.Corridor+c.hints+" goal(at(4))."), func() { watched++ })
		if err != nil || plantest.Show(path.Steps) != c.steps || path.Valid != c.valid || path.Suspect != c.suspect || watched != len(path.Steps) {
			t.Errorf("%s\ngot %s, %+v, %v", c.hints, plantest.Show(path.Steps), path, err)
		}
	}
}
