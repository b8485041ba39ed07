package tptp_test

import (
	"context"
	"errors"
	"os"
	"strings"
	"testing"

	"github.com/cairn/cairn/prover/fol"
	"github.com/cairn/cairn/prover/tptp"
)

// settle returns the status of a problem, and its proof if it has one.
func settle(t *testing.T, name, text string) (fol.Status, string) {
	t.Helper()
	problem, err := tptp.Read(t.Context(), name, text)
	if err != nil {
		return tptp.StatusOf(err), ""
	}
	result, err := fol.Prove(t.Context(), problem, fol.Options{Cores: 1, Inferences: 1000})
	if err != nil {
		t.Fatal(err)
	}
	if len(result.Proofs) == 0 {
		return result.Status, ""
	}
	return result.Status, strings.Join(tptp.FormatProof(result.Proofs[0]), "\n")
}

func TestEveryPartOfTheGrammarHasAStatus(t *testing.T) {
	const goal = " fof(goal, conjecture, wet)."
	statuses := map[string]fol.Status{
		"fof(a, axiom-local, wet).":                                        fol.Theorem,
		"fof(a, axiom-world(1, [w]), wet).":                                fol.Theorem,
		"fof(a, axiom-1, wet).":                                            fol.Theorem,
		"fof(a, axiom, [] --> [wet]).":                                     fol.Theorem,
		"fof(a, axiom, ([p, q] --> [wet, r])). fof(b, axiom, p & q & ~r).": fol.Theorem,
		"fof(a, axiom, [p, q] --> [wet]). fof(b, axiom, p).":               fol.CounterSatisfiable,
		"cnf(a, axiom, ((wet | ~(p) | $false))). cnf(b, axiom, p).":        fol.Theorem,
		"fof(a, axiom, wet, unknown, []).":                                 fol.Theorem,
		"fof(a, axiom, wet, inference(r, [status(thm)], [b:[bind(X, $fot(f(Y)))], 2]), [$tff([.] p), $thf(^ [X: $i] : (p @ X))]).": fol.Theorem,

		"tcf(a, axiom, wet).":                       tptp.Inappropriate,
		"tff(a, axiom, wet).":                       tptp.Inappropriate,
		"thf(a, axiom, wet).":                       tptp.Inappropriate,
		"tpi(a, set_logic, wet).":                   tptp.Inappropriate,
		"fof(a, axiom, $less(2, 1)).":               tptp.Inappropriate,
		"fof(a, axiom, $sum(1, 1) = 3).":            tptp.Inappropriate,
		"fof(a, axiom, $$own(a)).":                  tptp.Inappropriate,
		"fof(a, axiom, p($true)).":                  tptp.Inappropriate,
		"fof(a, axiom, $true = $false).":            tptp.Inappropriate,
		"fof(a, axiom, # [X] : p(X)).":              tptp.Inappropriate,
		"fof(a, axiom, ! [X: $int] : p(X)).":        tptp.Inappropriate,
		"fof(a, axiom, p(1e99999999999)).":          tptp.Inappropriate,
		"fof(a, axiom, wet & ).":                    tptp.SyntaxError,
		"fof(a, axiom, p & q | r).":                 tptp.SyntaxError,
		"fof(a, axiom, $distinct).":                 tptp.SyntaxError,
		"fof(a, axiom, p(‘a’)).":                    tptp.SyntaxError,
		"fof(a, axiom, p, file(x).":                 tptp.SyntaxError,
		"fof(a, axiom, p(1/0)).":                    tptp.SyntaxError,
		"fof(a, axiom, " + strings.Repeat("[", 1e5): tptp.Inappropriate,
		"fof(a, axiom, p(X)).":                      tptp.InputError,
		"fof(a, rumour, wet).":                      tptp.InputError,
		"include('nowhere.ax').":                    tptp.InputError,
	}
	for role := range strings.FieldsSeq("axiom hypothesis definition assumption lemma theorem corollary plain unknown negated_conjecture") {
		statuses["fof(a, "+role+", wet)."] = fol.Theorem
	}
	for role := range strings.FieldsSeq("type logic interpretation interpretation-domain fi_domain fi_functors fi_predicates") {
		statuses["fof(a, "+role+", wet)."] = tptp.Inappropriate
	}
	for text, want := range statuses {
		if got, _ := settle(t, "t.p", text+goal); got != want {
			t.Errorf("%s, want %s, for %.80s", got, want, text)
		}
	}
}

func TestAStatementIsCitedOnlyWithinItsFile(t *testing.T) {
	for text, want := range map[string]string{
		"cnf(3, axiom, p). cnf(3, negated_conjecture, ~p).":                   `cnf(1, negated_conjecture, ~p, file('it\'s.p', 3)).`,
		"cnf('1', axiom, p). cnf(1, negated_conjecture, ~p).":                 `cnf(2, axiom, p, file('it\'s.p', '1')).`,
		`cnf('a\'), 2', axiom, $false).`:                                      `file('it\'s.p', 'a\'), 2')).`,
		"cnf(2.5, axiom, $false).":                                            `file('it\'s.p', '2.5')).`,
		"fof(a, axiom, p & q). fof(1, conjecture, p). fof(2, conjecture, q).": `[status(cth)], [file('it\'s.p', 1), file('it\'s.p', 2)])).`,
		"fof(1, conjecture, (p <=> q) <=> (q <=> p)).":                        `introduced(definition, [file('it\'s.p', 1)], [])).`,
	} {
		_, proof := settle(t, "it's.p", text)
		if again, _ := settle(t, "proof.p", proof); !strings.Contains(proof, want) || again != fol.Unsatisfiable {
			t.Errorf("%s: want %s in a proof that reads back, but got %s from\n%s", text, want, again, proof)
		}
	}
}

func TestFormsOfInclude(t *testing.T) {
	t.Chdir(t.TempDir())
	axioms := `fof(one, axiom, ! [X] : X = "a"). fof(two, axiom, p("b")).` + strings.Repeat("\n", 5000)
	if err := os.WriteFile("things", []byte(axioms), 0o600); err != nil {
		t.Fatal(err)
	}
	for text, want := range map[string]fol.Status{
		"include(things).":             fol.Unsatisfiable,
		"include('things', *).":        fol.Unsatisfiable,
		"include('things', [one]).":    fol.Satisfiable, // "b" is in no formula that was asked for
		"include('things', *, space).": tptp.Inappropriate,
	} {
		got, proof := settle(t, "t.p", text)
		if got != want || proof != "" && !strings.Contains(proof, "file('things', one)") {
			t.Errorf("%s: %s, want %s\n%s", text, got, want, proof)
		}
	}
	if _, err := tptp.Read(&secondLookFails{Context: t.Context()}, "t.p", "include(things). oops"); !errors.Is(err, context.Canceled) {
		t.Errorf("an include that is interrupted: %v", err)
	}
}

// A secondLookFails is a context that has ended by the second time that it is looked at.
type secondLookFails struct {
	context.Context
	looked bool
}

func (c *secondLookFails) Err() error {
	if c.looked {
		return context.Canceled
	}
	c.looked = true
	return nil
}
