package recognise_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/cairn/cairn/planner/internal/blocks/recognise"
	"github.com/cairn/cairn/planner/internal/plantest"
)

const crates = `
	crate(x). crate(y). under(floor, x). under(x, y).
	free(floor). free(C) :- crate(C), \+ under(C, _).
	action(shift(To, C, From), (crate(C), free(C), under(From, C), free(To), To \= C, To \= From), [under(From, C)], [under(To, C)]).
	goal(under(y, x)).
`

func TestAWorldIsRecognisedWhateverItsNames(t *testing.T) {
	m, err := recognise.Blocks(t.Context(), plantest.Generator(t, crates))
	if err != nil {
		t.Fatal(err)
	}
	if got := plantest.Show(m.Steps(m.Problem.Quick().Moves)); got != "shift(floor, y, x), shift(y, x, floor)" {
		t.Errorf("got %s", got)
	}
}

func TestTheErrorSaysHowAWorldDiffers(t *testing.T) {
	for more, want := range map[string]string{
		"reaction(under(x, x), [under(x, x)], []).":           "there are reactions",
		"action(rest, true, [], [], 2, []).":                  "rest does not cost 1",
		"action(paint(C), crate(C), [], [red(C, 1, 2)]).":     "the actions change more than where blocks are",
		"action(lift(C, S), under(S, C), [under(S, C)], []).": "is no move of the blocks world",
	} {
		if _, err := recognise.Blocks(t.Context(), plantest.Generator(t, crates+more)); !strings.Contains(fmt.Sprint(err), want) {
			t.Errorf("with %s the error is %v", more, err)
		}
	}
}
