package sld_test

import (
	"errors"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/cairn/cairn/prover/sld"
	"github.com/cairn/cairn/prover/syntax"
	"github.com/cairn/cairn/prover/term"
)

// A script in testdata is a program with cases among its clauses:
//
//	?- Goal gives Outcomes.
//
// Outcomes has the value of X in each solution, or yes if the goal has no X. Then come
// error(What), thrown(Ball), limit or halt if the run ends so, and wrote(Text) if it wrote.
// Each case starts from the program as written, with the least memory.
// With deepens_to in place of gives, the search is iterative deepening.
func TestScripts(t *testing.T) {
	names, _ := filepath.Glob("testdata/*.pl")
	for _, name := range names {
		t.Run(filepath.Base(name), func(t *testing.T) {
			db, cases := load(t, name, readFile(t, name))
			if len(cases) == 0 {
				t.Fatal("the script has no cases")
			}
			for _, c := range cases {
				_, query, _ := term.Callable(c.Term)
				verb, sides, _ := term.Callable(query[0])
				config := sld.Config{Program: db.Fork(), Memory: 1, Deepening: verb.Name.String() == "deepens_to"}
				got := outcomes(t, config, sides[0], slices.Index(c.Variables, "X"))
				if want := term.Freeze(sides[1]); !term.Equal(got, want) {
					t.Errorf("%s:\n got %s\nwant %s", c.Pos, syntax.Writer{MaxBytes: 500}.Format(got), syntax.Format(want))
				}
			}
		})
	}
}

func outcomes(t *testing.T, config sld.Config, goal term.Term, x int) term.Term {
	shown := term.Term(term.NewAtom("yes"))
	if x >= 0 && x < term.Slots(goal) {
		shown = term.Slot(x)
	}
	var (
		output strings.Builder
		trail  term.Trail
		all    []term.Term
	)
	note := func(name string, args ...term.Term) {
		all = append(all, trail.Thaw(term.New(term.NewAtom(name), args...)))
	}
	config.Output = &output
	// The goal is wrapped in a clause, so that the solutions hold nothing but X.
	config.Program.(*sld.Database).Append(compile(t, term.New(term.Neck, term.New(term.NewAtom("$case"), shown), term.New(term.NewAtom("call"), goal))))
	for solution, err := range sld.Solve(t.Context(), config, parse(t, "'$case'(_)")) {
		exception, thrown := errors.AsType[*sld.Exception](err)
		switch {
		case err == nil:
			all = append(all, trail.Thaw(solution.(*term.Compound).Args()[0]))
		case errors.Is(err, sld.ErrLimit):
			note("limit")
		case errors.Is(err, sld.ErrHalt):
			note("halt")
		case !thrown:
			t.Fatal(err)
		default:
			if parts, ok := term.ArgsOf(exception.Ball, term.NewAtom("error"), 2); ok {
				note("error", parts[0])
			} else {
				note("thrown", exception.Ball)
			}
		}
	}
	if output.Len() > 0 {
		note("wrote", term.String(output.String()))
	}
	return term.Freeze(term.List(all...))
}

// load returns the clauses of a text, and its cases.
func load(t testing.TB, name, text string) (*sld.Database, []syntax.Sentence) {
	t.Helper()
	var (
		clauses []*sld.Clause
		cases   []syntax.Sentence
		ops     *syntax.Operators
	)
	for _, verb := range []string{"gives", "deepens_to"} {
		ops, _ = ops.With(1150, "xfx", term.NewAtom(verb))
	}
	reader := syntax.NewReader(text, syntax.Pos{File: name, Line: 1, Column: 1})
	reader.SetOperators(ops)
	for s, err := reader.Next(); !errors.Is(err, io.EOF); s, err = reader.Next() {
		must(t, err)
		if _, ok := term.ArgsOf(s.Term, term.NewAtom("?-"), 1); ok {
			cases = append(cases, s)
			continue
		}
		translated, err := sld.Translate(s.Term)
		must(t, err)
		clause, err := sld.Compile(translated, s.Pos)
		must(t, err)
		clauses = append(clauses, clause)
	}
	return sld.NewDatabase(clauses, nil), cases
}

func program(t testing.TB, text string) *sld.Database {
	t.Helper()
	db, _ := load(t, "test.pl", text)
	return db
}

func readFile(t testing.TB, name string) string {
	t.Helper()
	text, err := os.ReadFile(name)
	must(t, err)
	return string(text)
}

func parse(t testing.TB, text string) term.Term {
	t.Helper()
	s, err := syntax.Parse(text, syntax.Pos{}, nil)
	must(t, err)
	return s.Term
}

func compile(t testing.TB, clause term.Term) *sld.Clause {
	t.Helper()
	c, err := sld.Compile(clause, syntax.Pos{})
	must(t, err)
	return c
}

func must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}
