package tptp_test

import (
	"context"
	"errors"
	"fmt"
	"log"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/cairn/cairn/prover/fol"
	"github.com/cairn/cairn/prover/syntax"
	"github.com/cairn/cairn/prover/tptp"
)

func Example() {
	problem, err := tptp.Read(context.Background(), "socrates.p", `
		fof(men, axiom, ! [X] : (man(X) => mortal(X))).
		fof(fact, axiom, man('Socrates')).
		fof(who, conjecture, ? [X] : mortal(X)).`)
	if err != nil {
		log.Fatal(err)
	}
	result, err := fol.Prove(context.Background(), problem, fol.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Status, tptp.Format(result.Proofs[0].Answer[0][0]))
	fmt.Println(strings.Join(tptp.FormatProof(result.Proofs[0]), "\n"))
	// Output:
	// Theorem 'Socrates'
	// cnf(1, negated_conjecture, ~mortal(X1), file('socrates.p', who)).
	// cnf(2, axiom, ~man(X1) | mortal(X1), file('socrates.p', men)).
	// cnf(3, axiom, man('Socrates'), file('socrates.p', fact)).
	// cnf(4, plain, mortal('Socrates'), inference(extension, [status(thm)], [2, 3])).
	// cnf(5, plain, $false, inference(extension, [status(thm)], [1, 4])).
}

func TestErrors(t *testing.T) {
	for text, want := range map[string]string{
		"% nothing":            "t.p: there is no formula",
		"tff(a, type, p: $o).": "t.p:1:1: tff, TPTP's typed first-order dialect, is not supported",
		"fof(a, axiom, p).\nthf(b, axiom, p @ q)": "t.p:2:1: thf, TPTP's higher-order",
		"p(a).":                                                `t.p:1:1: expected cnf, fof or include, but found "p"`,
		"fof(a, axoim, p).":                                    "t.p:1:8: a formula cannot have the role axoim",
		"fof(a, axiom, p)\n":                                   `t.p:1:17: expected ".", but found the end of the file`,
		"fof(a, axiom, p & q | r).":                            "t.p:1:21: | after & is ambiguous",
		"fof(a, axiom, p => q => r).":                          "t.p:1:22: => after => is ambiguous",
		"fof(a, axiom, ! [X] : p(X) & q(X)).":                  "t.p:1:32: no quantifier binds X",
		"fof(a, axiom, Man(s)).":                               "t.p:1:15: Man is a variable, and cannot have arguments",
		"cnf(a, axiom, p(F(a))).":                              "t.p:1:17: F is a variable, and cannot have arguments",
		"fof(a, axiom, ! [x] : p).":                            "t.p:1:18: expected a variable",
		"fof(a, axiom, ! [X: $i] : p).":                        "t.p:1:19: a variable with a type",
		"fof(a, axiom, $less(1, 2)).":                          "t.p:1:15: $less is not supported",
		"cnf(a, axiom, p(1/0)).":                               "t.p:1:17: this number divides by zero",
		"cnf(a, axiom, p(1e99999999999)).":                     "t.p:1:17: the exponent of this number is out of range",
		"cnf(a, axiom, p(" + strings.Repeat("7", 1001) + ")).": "t.p:1:17: this number is longer than 1000",
		"cnf(a, axiom, X).":                                    "t.p:1:15: X is a term, not a formula",
		"cnf(a, axiom, 'é' | ¬é).":                             `t.p:1:21: expected a formula, but found "¬"`,
		"fof(a, axiom, p -> q).":                               `t.p:1:17: expected ")", but found "->"`,
		"cnf(a, axiom, 'p).":                                   "t.p:1:15: this quote is not closed",
		"cnf(a, axiom, p). /* more":                            "t.p:1:19: this comment is never closed",
		"cnf(a, axiom, p, file(":                               `t.p:1:23: expected ")"`,
		"include('none.ax').":                                  "t.p:1:9: cannot find the include",
		"fof(a, axiom, " + strings.Repeat("~", 1e6):            "t.p:1:10015: this is nested more than",
		"fof(a, axiom, " + strings.Repeat("f(", 1e6):           "nested more than",
	} {
		_, err := tptp.Read(t.Context(), "t.p", text)
		if _, placed := errors.AsType[*syntax.Error](err); !placed || !strings.Contains(err.Error(), want) {
			t.Errorf("%.50s: got %v, want %s", text, err, want)
		}
	}
}

func TestAProofReadsBack(t *testing.T) {
	text := `/* spelling */ cnf(1, axiom, 'p'('a b', -1.5e3, 2/3, "it's", 'o\'k') | f(X) != X, file('x.p', y), [note("(")]).
		fof('the goal', conjecture, ! [X] : f(X) = X => ? [A, B, C] : p(A, B, 2/3, C, 'o\'k')).`
	for range 2 {
		problem, err := tptp.Read(t.Context(), "t.p", text)
		if err != nil {
			t.Fatal(err, text)
		}
		result, err := fol.Prove(t.Context(), problem, fol.Options{})
		if err != nil || len(result.Proofs) != 1 {
			t.Fatal(result.Status, err, text)
		}
		text = strings.Join(tptp.FormatProof(result.Proofs[0]), "\n")
		if !strings.Contains(text, "$false") {
			t.Fatal(text)
		}
	}
}

func TestANumberHasOneSpelling(t *testing.T) {
	for want, spellings := range map[string]string{
		"1": "+1 001", "0": "-0", "10": "010", "-12345678901234567890": "-012345678901234567890",
		"1/2": "2/4 +05/010", "-1/1": "-3/3", "0/1": "-0/7",
		"1.0": "1.00 1e0 0.1E+1 100e-2", "0.0": "-0.0 0e99", "-1500.0": "-1.5e3", "0.025": "25e-3", "12.5": "+0.125e2",
		"1.0e999999999": "10e999999998", "1.25e-30": "125e-32",
	} {
		for spelling := range strings.FieldsSeq(want + " " + spellings) {
			problem, err := tptp.Read(t.Context(), "t.p", "fof(a, axiom, p("+spelling+")). fof(b, conjecture, ? [X] : p(X)).")
			if err != nil {
				t.Fatal(err)
			}
			result, err := fol.Prove(t.Context(), problem, fol.Options{Cores: 1})
			if err != nil || tptp.Format(result.Proofs[0].Answer[0][0]) != want {
				t.Errorf("%s: got %v and %v, want %s", spelling, result.Proofs, err, want)
			}
		}
	}
}

func TestIncludes(t *testing.T) {
	root := t.TempDir()
	for name, text := range map[string]string{
		"problems/near.ax":         "fof(near, axiom, p).",
		"library/near.ax":          "fof(far, axiom, p).",
		"library/Axioms/both.ax":   "\ufefffof(one, axiom, p).\r\nfof(two, axiom, q). include('beside.ax').",
		"library/Axioms/beside.ax": "fof(beside, axiom, r).",
		"library/loop.ax":          "include('loop.ax').",
		"library/bad.ax":           "\nfof(bad, axiom, &).",
	} {
		path := filepath.Join(root, name)
		if err := errors.Join(os.MkdirAll(filepath.Dir(path), 0o700), os.WriteFile(path, []byte(text), 0o600)); err != nil {
			t.Fatal(err)
		}
	}
	for text, want := range map[string]string{
		"include('near.ax'). include('near.ax').": "near",
		"include('Axioms/both.ax').":              "one two beside",
		"include('Axioms/both.ax', [two]).":       "two",
		"include('near.ax'). include('Axioms/both.ax', [two]). include('Axioms/both.ax', [one, two]).": "near two one",
		"include('Axioms/both.ax', [twoo]).": "has no formula called twoo",
		"include('loop.ax').":                "loop.ax includes itself",
		"include('bad.ax').":                 `bad.ax:2:17: expected a formula, but found "&"`,
	} {
		problem, err := tptp.Read(t.Context(), filepath.Join(root, "problems", "t.p"), text, filepath.Join(root, "library"))
		var names []string
		for _, s := range problem.Statements {
			names = append(names, s.Name)
		}
		if got := strings.Join(names, " "); got != want && (err == nil || !strings.HasSuffix(err.Error(), want)) {
			t.Errorf("%s: got %q and %v, want %s", text, got, err, want)
		}
	}
}
