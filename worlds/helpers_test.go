package worlds_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/cairn/cairn/meta"
	"github.com/cairn/cairn/planner"
	"github.com/cairn/cairn/prover/syntax"
	"github.com/cairn/cairn/prover/term"
	"github.com/cairn/cairn/worlds"
)

func read(t testing.TB, text string) *worlds.Scenario {
	t.Helper()
	s, err := worlds.Read(t.Context(), "f.yaml", strings.NewReader(text))
	if err != nil {
		t.Fatal(err)
	}
	return s
}

func load(t *testing.T, name string) *worlds.Scenario {
	t.Helper()
	s, err := worlds.Load(t.Context(), name)
	if err != nil {
		t.Fatal(err)
	}
	return s
}

func cheapest(t *testing.T, s *worlds.Scenario) planner.Result {
	t.Helper()
	result, err := s.Plan(t.Context(), planner.Options{Optimal: true})
	if err != nil {
		t.Fatal(err)
	}
	return result
}

func show(terms ...term.Term) string {
	texts := make([]string, len(terms))
	for i, t := range terms {
		texts[i] = syntax.Format(t)
	}
	return strings.Join(texts, "; ")
}

// facts lists a state's ground facts in the standard order of terms.
func facts(state meta.Theory) string {
	all := slices.DeleteFunc(state.Clauses(), func(clause term.Term) bool { return !term.IsGround(clause) })
	return show(slices.SortedFunc(slices.Values(all), term.Compare)...)
}

func answers(t *testing.T, state meta.Theory, goal string) string {
	t.Helper()
	var all []string
	for answer, err := range state.Demo(t.Context(), goal) {
		if err != nil {
			t.Fatal(err)
		}
		all = append(all, answer.String())
	}
	return strings.Join(all, "; ")
}
