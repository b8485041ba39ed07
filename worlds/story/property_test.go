package story_test

import (
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/cairn/cairn/worlds/story"
)

// A naive story lists every history, with each state as the bits of four facts. It
// writes itself as a scenario as it goes, and notes what each line should come to.
type naive struct {
	*rand.Rand
	text      strings.Builder
	actions   []naiveAction
	histories [][]int
	want      []string
}

// A literal is a fact that holds, or one that does not.
type literal struct {
	fact  int
	holds bool
}

func (l literal) in(state int) bool { return (state>>l.fact&1 == 1) == l.holds }

func (l literal) String() string {
	if l.holds {
		return fmt.Sprintf("p%d", l.fact)
	}
	return fmt.Sprintf(`\+ p%d`, l.fact)
}

// A naiveAction is possible if either of two literals holds. It deletes one fact, and adds another when a third does.
type naiveAction struct {
	either, or, when literal
	delete, add      int
}

func (n *naive) literal() literal { return literal{n.IntN(4), n.IntN(2) == 0} }

func (n *naive) begin() {
	n.text.WriteString("start: p0\nunknown: [p1, p2]\nactions:\n")
	n.histories = [][]int{{1}, {3}, {5}, {7}}
	for i := range 4 {
		a := naiveAction{n.literal(), n.literal(), n.literal(), n.IntN(4), n.IntN(4)}
		n.actions = append(n.actions, a)
		fmt.Fprintf(&n.text, "  a%d: {if: %v ; %v, delete: p%d, effects: {when: %v, add: p%d}}\n", i, a.either, a.or, a.delete, a.when, a.add)
	}
	n.text.WriteString("story:\n")
}

func (n *naive) do() {
	order := n.Perm(4)
	fmt.Fprintf(&n.text, "  - do: {one_of: [a%d, a%d, together: [a%d, a%d]]}\n", order[0], order[1], order[2], order[3])
	var next [][]int
	for _, h := range n.histories {
		for _, together := range [][]int{order[:1], order[1:2], order[2:]} {
			state, possible, deleted, added := h[len(h)-1], true, 0, 0
			for _, i := range together {
				a := n.actions[i]
				possible, deleted = possible && (a.either.in(state) || a.or.in(state)), deleted|1<<a.delete
				if a.when.in(state) {
					added |= 1 << a.add
				}
			}
			if possible {
				next = append(next, append(slices.Clone(h), state&^deleted|added))
			}
		}
	}
	n.histories = next
}

// line adds a line, and returns the number of histories in which an ask holds.
func (n *naive) line() (holding int) {
	l, at := n.literal(), n.IntN(len(n.histories[0]))
	fitting := slices.DeleteFunc(slices.Clone(n.histories), func(h []int) bool { return !l.in(h[at]) })
	switch n.IntN(5) {
	case 0:
		fmt.Fprintf(&n.text, "  - {observe: %v, at: %d}\n", l, at)
		n.histories = fitting
	case 1, 2:
		fmt.Fprintf(&n.text, "  - {ask: %v, at: %d}\n", l, at)
		return len(fitting)
	default:
		n.do()
	}
	return -1
}

func TestAgainstListingEveryHistory(t *testing.T) {
	for seed := range uint64(300) {
		n := naive{Rand: rand.New(rand.NewPCG(seed, 0))}
		for n.begin(); len(n.want) < 12 && len(n.histories) > 0; {
			holding, ends, answer := n.line(), map[int]bool{}, story.Unknown
			for _, h := range n.histories {
				ends[h[len(h)-1]] = true
			}
			switch holding {
			case -1:
				answer, holding = story.None, 0
			case 0:
				answer = story.No
			case len(n.histories):
				answer = story.Yes
			}
			n.want = append(n.want, fmt.Sprint(answer, holding, len(n.histories), len(ends)))
		}
		telling := tell(t, read(t, n.text.String()))
		var got []string
		for _, told := range telling.Lines {
			holding := int64(0)
			if told.Kind == story.Ask && told.Cases[0].Answer == story.Yes {
				holding = told.Cases[0].Histories.Int64()
			}
			got = append(got, fmt.Sprint(told.Answer, holding, told.Histories, told.States))
		}
		if !slices.Equal(got, n.want) || telling.Impossible != (len(n.histories) == 0) {
			t.Fatalf("seed %d:\n%s\ngot  %q\nwant %q", seed, &n.text, got, n.want)
		}
		if listed := len(slices.Collect(telling.Histories())); !telling.Impossible && listed != len(n.histories) {
			t.Fatalf("seed %d: %d histories are listed, want %d", seed, listed, len(n.histories))
		}
	}
}

// What an ask keeps for later ones must not show: each gives the same cases when it is the story's only ask.
func TestAnAskIsTheSameWithoutThoseBeforeIt(t *testing.T) {
	isAsk := func(l story.Line) bool { return l.Kind == story.Ask }
	for seed := range uint64(60) {
		n := naive{Rand: rand.New(rand.NewPCG(seed, 1))}
		for n.begin(); len(n.histories) > 0 && len(n.histories[0]) < 6; {
			n.line()
			for at := range 2 * min(len(n.histories), 1) {
				fmt.Fprintf(&n.text, "  - {ask: %v, at: %d}\n", n.literal(), at*(len(n.histories[0])-1))
			}
		}
		s := read(t, n.text.String())
		lines := s.Story.Lines
		for i, told := range tell(t, s).Lines {
			if !isAsk(told.Line) {
				continue
			}
			s.Story.Lines = append(slices.DeleteFunc(slices.Clone(lines[:i]), isAsk), told.Line)
			alone := tell(t, s).Lines[len(s.Story.Lines)-1]
			if got, want := fmt.Sprint(told.Cases), fmt.Sprint(alone.Cases); got != want {
				t.Fatalf("seed %d, line %d:\n%s\ngot  %s\nwant %s", seed, i, &n.text, got, want)
			}
		}
	}
}

// Forty facts come and go in any order, so a step can list only some of those that it keeps.
func TestAStepListsTheFirstFactsThatPersist(t *testing.T) {
	rng, holds := rand.New(rand.NewPCG(1988, 2)), map[int]bool{}
	text := "actions:\n  put(N): {add: p(N)}\n  take(N): {delete: p(N)}\nstory:\n"
	var want []string
	for range 300 {
		n, verb := rng.IntN(40), "put"
		if holds[n] {
			verb = "take"
		}
		text += fmt.Sprintf("  - do: %s(%d)\n", verb, n)
		delete(holds, n)
		var kept []string
		for _, other := range slices.Sorted(maps.Keys(holds)) {
			kept = append(kept, fmt.Sprintf("{p(%d) true}", other))
		}
		want = append(want, fmt.Sprint(kept[:min(len(kept), 16)], max(len(kept)-16, 0)))
		if verb == "put" {
			holds[n] = true
		}
	}
	for i, told := range tell(t, read(t, text)).Lines {
		if got := fmt.Sprint(told.Change.Kept, told.Change.Unlisted); got != want[i] {
			t.Fatalf("step %d keeps %s, want %s", i+1, got, want[i])
		}
	}
}
