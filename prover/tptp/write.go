package tptp

import (
	"fmt"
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
func FormatProof(proof fol.Proof) []string {
	lines := make([]string, len(proof.Steps))
	for i, step := range proof.Steps {
		role, source := "plain", "theory(equality)"
		switch {
		case step.Rule == "definition":
			source = "introduced(definition, [from(" + step.Statement + ")], [])"
		case step.Statement != "":
			if role, source = "axiom", step.Statement; step.Goal {
				role = "negated_conjecture"
			}
		case len(step.Premises) > 0:
			numbers := make([]string, len(step.Premises))
			for j, place := range step.Premises {
				numbers[j] = strconv.Itoa(place + 1)
			}
			source = "inference(" + step.Rule + ", [status(thm)], [" + strings.Join(numbers, ", ") + "])"
		}
		lines[i] = fmt.Sprintf("cnf(%d, %s, %s, %s).", i+1, role, FormatClause(step.Literals), source)
	}
	return lines
}
