package meta_test

import (
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/cairn/cairn/meta"
)

// The nth answer has about n subterms, so the first 1,414 have a million between them.
func TestStoppedSearchKeepsFewLargeAnswers(t *testing.T) {
	theory := load(t, "nat(z). nat(s(X)) :- nat(X).", meta.WithMemory(16<<20))
	result, err := theory.Query(t.Context(), sentence(t, "nat(X)"), meta.QueryOptions{})
	if err != nil || !errors.Is(result.Stopped, meta.ErrLimit) || len(result.Answers) != 1414 {
		t.Errorf("got %d answers, stopped by %v, with error %v", len(result.Answers), result.Stopped, err)
	}
}

func TestOnlyTheFirstWarningsGetSuggestions(t *testing.T) {
	var text strings.Builder
	for i := range 100 {
		fmt.Fprintf(&text, "p :- missing%d.\n", i)
	}
	warnings := load(t, text.String()).Warnings(sentence(t, "p"))
	if len(warnings) != 100 || warnings[19].Hint == "" || warnings[20].Hint != "" {
		t.Errorf("want 100 warnings, the first 20 with hints; got %v", warnings)
	}
}
