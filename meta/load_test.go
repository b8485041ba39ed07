package meta_test

import (
	"context"
	"errors"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/cairn/cairn/meta"
)

func TestLoadingPlacesItsErrors(t *testing.T) {
	for text, want := range map[string]string{
		"p.\nq(a b).":                      "test.pl:2:",
		"p.\n3 :- p.":                      "test.pl:2:1:",
		"p.\nX = Y :- p(X, Y).":            "test.pl:2:1:",
		":- dynamic p.":                    "test.pl:1:1: p does not name a predicate",
		":- table path(_, min).":           "test.pl:1:1: Cairn does not have mode-directed tabling (answer subsumption)",
		"p.\n:- op(9999, xfx, a).":         "test.pl:2:1:",
		"p.\n:- if(false).\nq.\n:- endif.": "test.pl:2:1: Cairn has no conditional compilation",
		"\n:- X is foo + 1.":               "test.pl:2:1:",
		"\n:- include(nowhere).":           "test.pl:2:1: there is no file called nowhere",
	} {
		if _, err := meta.Read(t.Context(), "test.pl", text); err == nil || !strings.HasPrefix(err.Error(), want) {
			t.Errorf("%q gives %v, want %s", text, err, want)
		}
	}
}

func TestNothingIsReadAfterEndOfFile(t *testing.T) {
	expect(t, load(t, "p(a).\nend_of_file.\np(b). and some notes"), "p(X)", "p(a)")
}

func TestANameWithACapitalGetsAWarning(t *testing.T) {
	warnings := load(t, "same(Thing, Thing). any(X, _Other). first([Item|Rest], Item).\nparent(Tom, bob).").Warnings()
	if len(warnings) != 1 || !strings.HasPrefix(warnings[0].Error(), "test.pl:2:1: Tom is a variable") {
		t.Errorf("got %v", warnings)
	}
}

func TestAFileMayLoadItselfButNotIncludeItself(t *testing.T) {
	folder := t.TempDir()
	files := map[string]string{
		"a.pl":    ":- [a, b].\n:- consult('./a.pl').\nfrom(a).",
		"b.pl":    ":- ensure_loaded(a).\nfrom(b).",
		"loop.pl": "from(loop).\n:- include(loop).",
	}
	for name, text := range files {
		if err := os.WriteFile(filepath.Join(folder, name), []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	theory, err := meta.Read(t.Context(), filepath.Join(folder, "a.pl"), files["a.pl"])
	if err != nil {
		t.Fatal(err)
	}
	expect(t, theory, "findall(X, from(X), L)", "findall(_A, from(_A), [b, a])")
	_, err = meta.Read(t.Context(), filepath.Join(folder, "loop.pl"), files["loop.pl"])
	if err == nil || !strings.Contains(err.Error(), "loop.pl:2:1: ") || !strings.HasSuffix(err.Error(), "includes itself") {
		t.Errorf("got %v", err)
	}
}

func TestDeepRecursionNeedsNoGoStack(t *testing.T) {
	depth := "1000000"
	if testing.Short() {
		depth = "50000"
	}
	theory := load(t, "depth(0, z). depth(N, s(D)) :- N > 0, M is N - 1, depth(M, D).")
	if answers := ask(t, theory, "depth("+depth+", _)"); answers.Len() != 1 {
		t.Errorf("got %d answers", answers.Len())
	}
}

func TestCancellingIsUnknownAndHarmless(t *testing.T) {
	theory := load(t, "up(N) :- M is N + 1, up(M). p(a).")
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	result, err := theory.Query(ctx, sentence(t, "up(0)"), meta.QueryOptions{})
	if err != nil || result.Status != meta.Limit || !errors.Is(result.Stopped, context.Canceled) {
		t.Errorf("got %+v and %v", result, err)
	}
	expect(t, theory, "p(X)", "p(a)")
}

func TestTheClimateIsProvedInAnyClauseOrder(t *testing.T) {
	clauses := []string{
		"warmerClimate :- hotterSun.", "warmerClimate :- albedoDecrease.", "warmerClimate :- carbonIncrease.",
		"iceMelts :- warmerClimate.", "albedoDecrease :- iceMelts.", "carbonIncrease.",
	}
	orders := 0
	var permute func(from int)
	permute = func(from int) {
		if from == len(clauses) {
			theory := load(t, strings.Join(clauses, "\n"))
			expect(t, theory, "iceMelts", "iceMelts")
			expect(t, change(t, theory, "-carbonIncrease"), "iceMelts", "") // the cycle does not keep itself alive
			orders++
		}
		for i := from; i < len(clauses); i++ {
			clauses[from], clauses[i] = clauses[i], clauses[from]
			permute(from + 1)
			clauses[from], clauses[i] = clauses[i], clauses[from]
		}
	}
	permute(0)
	if orders != 720 {
		t.Errorf("tried %d orders", orders)
	}
}
