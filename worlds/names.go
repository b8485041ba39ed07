package worlds

import (
	"regexp"
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"github.com/cairn/cairn/prover/syntax"
	"github.com/cairn/cairn/prover/term"
	"github.com/cairn/cairn/worlds/internal/document"
	"github.com/cairn/cairn/worlds/internal/sexpr"
)

// This file reads the bare names that objects and towers hold in place of Prolog text.

// objects reads lists of names by type, and gives each name a fact.
func (r *reader) objects(n *document.Node) error {
	given, err := entries(n, `"objects"`, "list the objects by type, as in room: [hall, lab]")
	for _, entry := range given {
		if err := entry.Key.Lookalike(); err != nil {
			return err
		}
		if entry.Key.Style == document.Plain && strings.ContainsAny(entry.Key.Text, "(,") {
			return entry.Key.Errorf("give each type a line, as in room: [hall, lab]", "expected the name of a type, but found %.40q", entry.Key.Text)
		}
		kind := term.NewAtom(entry.Key.Text)
		pred := term.Indicator{Name: kind, Arity: 1}
		r.declared, r.Objects = append(r.declared, pred), append(r.Objects, pred)
		for _, item := range items(entry.Value) {
			object, err := r.object(item)
			if err != nil {
				return err
			}
			r.start.facts = append(r.start.facts, syntax.Sentence{Term: term.New(kind, object), Pos: item.Pos})
		}
	}
	return err
}

// object reads a name. Nothing here is a variable, so A is an atom. So is 007,
// because a number counts as one only if it prints as it was typed.
//
// A YAML library quotes a name or not as it pleases, so quotes change little: they keep 7 from
// being a number, and accept a name that would otherwise be refused as a likely mistake.
func (r *reader) object(n *document.Node) (term.Term, error) {
	text := norm.NFC.String(n.Text) // an escape may have spelt an accent apart
	switch {
	case r.ctx.Err() != nil:
		return nil, r.ctx.Err()
	case n.Kind != document.Scalar:
		return nil, n.Errorf("put a name with brackets or a colon in quotes", "expected a name, but found %v", n.Kind)
	case n.Style != document.Quoted && strings.Contains(text, "\n"):
		return nil, n.Errorf("separate the names with commas, inside [ and ]", "this name runs over several lines")
	case strings.Contains(text, "("):
		return r.bracketedObject(n, text)
	case n.Style != document.Plain:
		r.noteObject(text)
		return term.NewAtom(text), nil
	}
	err := checkName(n)
	spaced := strings.ContainsFunc(text, unicode.IsSpace)
	switch {
	case (err != nil || spaced) && r.quoted()[text]:
	case err != nil:
		return nil, err
	case spaced:
		text = words(n) // this makes any white space one plain space
		r.warnf(n.Pos, "put a comma between two names, or quotes round one",
			"%s is read as one name", r.show(term.NewAtom(text)))
	}
	r.noteObject(text)
	return sexpr.Constant(text), nil
}

// checkName refuses a name without quotes that is more likely a mistake.
func checkName(n *document.Node) error {
	switch text := n.Text; {
	case n.Doubt != nil && n.Doubt.Typed == nil:
		return n.Doubt.Warning
	case strings.ContainsAny(text, ",;"):
		return n.Errorf("separate the names with commas, inside [ and ]", "expected one name, but found %.40q", text)
	case strings.Contains(text, " %"), strings.Contains(text, " //"):
		return n.Errorf("start a comment with #", "this name runs on into a comment")
	case strings.Contains(text, ".."):
		return n.Errorf("list each name, or derive them under rules with between/3", "%s is not read as a range", text)
	case strings.HasSuffix(text, "."):
		return n.Errorf("remove it, or put the name in quotes", "this name ends in a full stop")
	}
	return n.Lookalike()
}

// bracketedObject reads a name such as cell(1, 2), which is a compound, or Lab (north), which can only be an atom.
func (r *reader) bracketedObject(n *document.Node, text string) (term.Term, error) {
	compound, err := r.compoundObject(n)
	switch plain := n.Style == document.Plain; {
	case (err != nil || !plain) && r.quoted()[text]:
	case !plain && (err != nil || !strings.HasPrefix(text, functor(compound).Name.String()+"(")): // with an operator it is more likely prose
	default:
		r.compounds = append(r.compounds, n)
		return compound, err
	}
	return term.NewAtom(text), nil
}

// warnOfQuotedCompounds looks for a compound name that the present file's Prolog text has as an atom.
func (r *reader) warnOfQuotedCompounds() {
	r.compounds = slices.DeleteFunc(r.compounds, func(n *document.Node) bool {
		if !r.quoted()[n.Text] {
			return false
		}
		r.warnf(n.Pos, "leave out the single quotes there",
			"this name is a compound, but Prolog text has the atom %s", r.show(term.NewAtom(n.Text)))
		return true
	})
}

func (r *reader) compoundObject(n *document.Node) (term.Term, error) {
	s, err := r.only(n)
	switch {
	case err != nil:
		return nil, err
	case !term.IsGround(s.Term):
		return nil, n.Errorf(variableHint, "the name %s has a variable in it", r.quote(s))
	case len(term.Conjuncts(s.Term)) > 1:
		return nil, n.Errorf("put the names inside [ and ]", "expected one name, but found several")
	}
	return s.Term, nil
}

var quotedAtom = regexp.MustCompile(`\B'(?:[^'\\\n]|''|\\.)*'`)

// quotedAtoms returns the atoms that stand in single quotes anywhere in the scalars of a file.
func (r *reader) quotedAtoms(root *document.Node) map[string]bool {
	atoms := map[string]bool{}
	for pending := []*document.Node{root}; len(pending) > 0 && r.ctx.Err() == nil; pending = pending[1:] {
		n := pending[0]
		pending = append(pending, n.Items...)
		for _, entry := range n.Entries {
			pending = append(pending, entry.Key, entry.Value)
		}
		for line := range strings.Lines(n.Text) {
			if !strings.Contains(line, "'") || r.ctx.Err() != nil {
				continue
			}
			for _, quoted := range quotedAtom.FindAllString(line, -1) {
				s, _ := syntax.Parse(quoted, syntax.Pos{}, nil) // prose may have quotes too
				if atom, ok := s.Term.(term.Atom); ok {
					atoms[atom.String()] = true
				}
			}
		}
	}
	return atoms
}
