package tracker_test

import (
	"fmt"
	"testing"

	"github.com/cairn/cairn/worlds/tracker"
)

const shelves = `
objects: {item: [cup, jug, pan, pot]}
start: [mode(idle), mode(quiet), at(jug, top), at(cup, top), at(pan, low), fixed(pan)]
actions:
  put(I, From, To): {if: "at(I, From)", delete: "at(I, From)", add: "at(I, To)"}
reactions:
  - {when: "at(I, stove), lit", add: hot(I)}
constraints:
  one place: A \= B, at(I, A), at(I, B)
  one mode: mode(idle), mode(busy)
  one of a kind: item(pot), item(lid)
  two to a shelf: at(A, S), at(B, S), at(C, S), A @< B, B @< C
  fixed things stay: fixed(I), \+ at(I, low)
  all is somewhere: item(I), I \= pot, I \= cup, I \= jug, \+ at(I, _)
  the jug is never hot: hot(jug)
`

func TestObserve(t *testing.T) {
	for _, c := range []struct {
		name, world string
		earlier     []string
		seen, want  string
	}{
		{"the old place goes", sussman, nil, "on(c, b)", "[on(c, a)]"},
		{"what is known costs nothing", sussman, nil, "on(c, a)", "[]"},
		{"a block is not lost", sussman, nil, "on(b, a)", `the change would break the constraint "every block is somewhere": block(c), \+ on(c, _A)`},
		{"unless its place is seen too", sussman, nil, "on(b, a), on(c, table)", "[on(b, table) on(c, a)]"},
		{"an object stays although it is named", sussman, nil, "block(d), on(d, a)", `the change would break the constraint "every block is somewhere": block(c), \+ on(c, _A)`},
		{"new facts are trusted", sussman, nil, "on(c, b), on(c, table)", `the change would break the constraint "a block is in one place": on(c, b), on(c, table)`},
		{"a named predicate is open", shelves, nil, "mode(busy)", "[mode(idle)]"},
		{"a type is not", shelves, nil, "item(lid)", `the change would break the constraint "one of a kind": item(pot), item(lid)`},
		{"nor is one that is not named", shelves, nil, "at(pan, top)", `the change would break the constraint "fixed things stay": fixed(pan), \+ at(pan, low)`},
		{"a tie goes by the standard order", shelves, nil, "at(pot, top)", "[at(cup, top)]"},
		{"seeing a fact again renews it", shelves, []string{"at(cup, top)"}, "at(pot, top)", "[at(jug, top)]"},
		{"the fewest beat the oldest", shelves, []string{"at(jug, top)"}, "at(pot, top), at(jug, low)", "[at(jug, top)]"},
		{"a stale fact sets off no reaction", shelves, []string{"at(jug, stove)"}, "lit, at(jug, low)", "[at(jug, stove)]"},
	} {
		t.Run(c.name, func(t *testing.T) {
			robot := start(t, c.world)
			for _, seen := range c.earlier {
				_, _, err := robot.Observe(t.Context(), tracker.Add(seen))
				is(t, err, nil)
			}
			if _, retracted, err := robot.Observe(t.Context(), tracker.Add(c.seen)); err != nil {
				equal(t, err.Error(), c.want)
			} else {
				equal(t, fmt.Sprint(retracted), c.want)
			}
		})
	}
}

func TestAWholeSceneCanBeObserved(t *testing.T) {
	const blocks = 600
	y := newYard(t, blocks)
	var upsideDown []tracker.Edit
	for _, pile := range y.piles {
		for i, block := range pile {
			upsideDown = append(upsideDown, tracker.Add("on(?, ?)", block, append(pile, "table")[i+1]))
		}
	}
	_, retracted, err := y.robot.Observe(t.Context(), upsideDown...)
	is(t, err, nil)
	equal(t, len(retracted), blocks)
}
