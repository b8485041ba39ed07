package sexpr

import (
	"strconv"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"github.com/cairn/cairn/prover/syntax"
	"github.com/cairn/cairn/prover/term"
)

// Constant returns the term for a bare name. It is a number only if that prints
// as it was typed, so 7 is an integer and 007 an atom.
func Constant(word string) term.Term {
	if word == "" || word[0] != '-' && (word[0] < '0' || word[0] > '9') {
		return term.NewAtom(word)
	}
	if i, err := strconv.ParseInt(word, 10, 64); err == nil && strconv.FormatInt(i, 10) == word {
		return term.Int(i)
	}
	if f, err := strconv.ParseFloat(word, 64); err == nil && strings.Contains(word, ".") && syntax.Format(term.Float(f)) == word {
		return term.Float(f)
	}
	return term.NewAtom(word)
}

// Term reads back what [Format] wrote for a ground term. Each bare word goes through spell.
func (e Expr) Term(spell func(string) string) (term.Term, error) {
	switch {
	case e.IsList():
		return e.compound(spell)
	case e.Word[0] == '?':
		return nil, e.Errorf("put an object in its place", "expected a name, but found the variable %v", e)
	case e.Word[0] == '\'' || e.Word[0] == '"':
		s, err := syntax.Parse(e.Word, e.Pos, nil)
		return s.Term, err
	case strings.HasSuffix(e.Word, ","):
		return nil, e.Errorf("write (move a b) or move(a, b)", "in this notation, arguments take no commas")
	}
	return Constant(spell(e.Word)), nil
}

func (e Expr) compound(spell func(string) string) (term.Term, error) {
	if e.Head() == "" {
		return nil, e.Errorf("write a name and its arguments, as in (move a b)", "expected a name after this (")
	}
	parts := make([]term.Term, len(e.Items))
	for i, item := range e.Items {
		var err error
		parts[i], err = item.Term(spell)
		if err != nil {
			return nil, err
		}
	}
	name, ok := parts[0].(term.Atom)
	if !ok {
		return nil, e.Items[0].Errorf("", "expected a name, but found %v", e.Items[0])
	}
	return term.New(name, parts[1:]...), nil
}

// Format writes an argument. What PDDL has no words for keeps its shape: a
// compound is a list, and a name that would be misread is in Prolog's quotes.
func Format(t term.Term) string {
	switch t := t.(type) {
	case term.Atom:
		name := t.String()
		if isBare(name) && Constant(name) == term.Term(t) {
			return name
		}
		return quote(t)
	case term.Slot:
		return "?x" + strconv.Itoa(int(t))
	case *term.Compound:
		words := []string{Format(t.Name())}
		for _, arg := range t.Args() {
			words = append(words, Format(arg))
		}
		return "(" + strings.Join(words, " ") + ")"
	default:
		return syntax.Format(t)
	}
}

// isBare reports whether a name reads back as one word, unchanged.
func isBare(name string) bool {
	breaks := func(c rune) bool { return endsWord(c) || c == ',' || c == '"' || !unicode.IsPrint(c) }
	return name != "" && name[0] != '\'' && !strings.ContainsFunc(name, breaks) &&
		norm.NFC.IsNormalString(name) && syntax.Lookalike(name, syntax.Pos{}) == nil
}

func quote(name term.Atom) string {
	text := syntax.Format(name)
	if text[0] != '\'' { // a name such as ; or ??, which Prolog writes bare
		return "'" + strings.ReplaceAll(name.String(), `\`, `\\`) + "'"
	}
	return text
}
