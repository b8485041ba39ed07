package tptp

import (
	"cmp"
	"context"
	"fmt"
	"regexp"
	"strconv"
	"strings"

	"github.com/cairn/cairn/prover/fol"
	"github.com/cairn/cairn/prover/term"
)

// Format returns the text of a stored term of a problem that [Read] has read.
func Format(t term.Term) string {
	var text strings.Builder
	write(&text, t)
	return text.String()
}

func write(text *strings.Builder, t term.Term) {
	switch t := t.(type) {
	case term.Slot:
		fmt.Fprint(text, "X", t+1)
	case *term.Compound:
		text.WriteString(t.Name().String())
		separator := "("
		for _, arg := range t.Args() {
			text.WriteString(separator)
			write(text, arg)
			separator = ", "
		}
		text.WriteString(")")
	default:
		fmt.Fprint(text, t)
	}
}

// FormatClause returns the text of a disjunction.
func FormatClause(literals []fol.Literal) string {
	if len(literals) == 0 {
		return "$false"
	}
	texts := make([]string, len(literals))
	for i, l := range literals {
		sides, isEquation := term.ArgsOf(l.Atom, term.NewAtom("="), 2)
		switch {
		case isEquation && l.Negative:
			texts[i] = Format(sides[0]) + " != " + Format(sides[1])
		case isEquation:
			texts[i] = Format(sides[0]) + " = " + Format(sides[1])
		case l.Negative:
			texts[i] = "~" + Format(l.Atom)
		default:
			texts[i] = Format(l.Atom)
		}
	}
	return strings.Join(texts, " | ")
}

// FormatProof returns a line for each step of a proof: a cnf formula, whose name is its number from 1.
// The name of a statement appears only within file(File, Name), so it cannot be taken for that of a step.
func FormatProof(proof fol.Proof) []string {
	lines, _ := FormatProofContext(context.Background(), proof) // this context never ends
	return lines
}

// FormatProofContext is [FormatProof], but stops with the error of its context when that ends.
func FormatProofContext(ctx context.Context, proof fol.Proof) ([]string, error) {
	lines := make([]string, len(proof.Steps))
	for i, step := range proof.Steps {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		role, source := justify(step)
		lines[i] = fmt.Sprintf("cnf(%d, %s, %s, %s).", i+1, role, FormatClause(step.Literals), source)
	}
	return lines, nil
}

// justify returns the role and the source of a step.
func justify(step fol.Step) (role, source string) {
	sources := step.Sources
	if len(sources) == 0 && step.Statement != "" {
		sources = []fol.Source{{Statement: step.Statement}}
	}
	var parents []string
	for _, s := range sources {
		parents = append(parents, "file("+quote(cmp.Or(s.File, "unknown"))+", "+formulaName(s.Statement)+")")
	}
	for _, place := range step.Premises {
		parents = append(parents, strconv.Itoa(place+1))
	}
	list := "[" + strings.Join(parents, ", ") + "]"
	switch {
	case step.Rule == "definition":
		return "plain", "introduced(definition, " + list + ", [])"
	case len(sources) > 1:
		return "negated_conjecture", "inference(negate_conjunction, [status(cth)], " + list + ")"
	case len(sources) == 1 && step.Goal:
		return "negated_conjecture", parents[0]
	case len(sources) == 1:
		return "axiom", parents[0]
	case len(step.Premises) > 0:
		return "plain", "inference(" + step.Rule + ", [status(thm)], " + list + ")"
	case step.Rule == "distinct":
		return "plain", "introduced(tautology, [theory(distinct)], [])"
	}
	return "plain", "theory(equality)"
}

var (
	legalName = regexp.MustCompile(`^(?:[a-z]\w*|[+-]?(?:0|[1-9]\d*)|'(?:[^'\\]|\\['\\])+')$`)
	escapes   = strings.NewReplacer(`\`, `\\`, `'`, `\'`)
)

// formulaName puts quotes round the name of a statement, unless it is a name in TPTP as it stands.
func formulaName(name string) string {
	if legalName.MatchString(name) {
		return name
	}
	return quote(cmp.Or(name, "unknown"))
}

func quote(text string) string { return "'" + escapes.Replace(text) + "'" }
