package worlds

import (
	"cmp"
	"errors"
	"io"
	"slices"
	"strings"

	"github.com/cairn/cairn/meta"
	"github.com/cairn/cairn/prover/sld"
	"github.com/cairn/cairn/prover/syntax"
	"github.com/cairn/cairn/prover/term"
	"github.com/cairn/cairn/worlds/internal/document"
)

// This file reads the Prolog text in a scenario's values.

// sentences reads a text, or a list of texts.
func (r *reader) sentences(n *document.Node) ([]syntax.Sentence, error) {
	switch n.Kind {
	case document.Scalar:
		return r.resolveDoubt(n, r.parseAll)
	case document.Mapping:
		if isTruthMap(n) {
			return r.truthMap(n)
		}
		return nil, n.Errorf(mappingHint(n), "expected Prolog text, but found a mapping")
	default:
		return r.list(n)
	}
}

func (r *reader) list(n *document.Node) ([]syntax.Sentence, error) {
	var all []syntax.Sentence
	for i, item := range n.Items {
		if looksLikeTower(item) {
			return nil, item.Errorf(`if these are towers, put them under "towers:"`, "expected Prolog text, but found a list of names")
		}
		read, err := r.sentences(item)
		if err != nil {
			return nil, err
		}
		if n.Flow && i > 0 && len(all) > 0 && len(read) > 0 &&
			isOpenRule(n.Items[i-1], all[len(all)-1]) && !term.IsRule(read[0].Term) {
			doubt := errorAt(item.Pos, "put round brackets about the whole rule", "this could be the next item, or more of the rule before it")
			if !term.IsGround(read[0].Term) || isNegation(read[0].Term) { // no list of clauses has such an item
				return nil, doubt
			}
			r.warnf(item.Pos, doubt.Hint, "this is read as the next item, and not as more of the rule before it")
		}
		all = append(all, read...)
	}
	return all, nil
}

func looksLikeTower(n *document.Node) bool {
	return len(n.Items) > 0 && !slices.ContainsFunc(n.Items, func(item *document.Node) bool {
		return item.Kind != document.Scalar || strings.ContainsAny(item.Text, "( ")
	})
}

// isOpenRule reports whether s, read from n, is a rule that nothing but a comma ends.
func isOpenRule(n *document.Node, s syntax.Sentence) bool {
	return term.IsRule(s.Term) && n.Kind == document.Scalar && n.Style == document.Plain &&
		!strings.HasPrefix(n.Text, "(") && !strings.HasSuffix(n.Text, ".")
}

// prologOf returns a reader of a scalar's text, which stops when the context ends.
func (r *reader) prologOf(n *document.Node) *syntax.Reader {
	text := n.Prolog(r.ops)
	text.SetContext(r.ctx)
	return text
}

// only reads a scalar that holds one term.
func (r *reader) only(n *document.Node) (syntax.Sentence, error) {
	if n.Doubt != nil && n.Doubt.Typed == nil { // one term is no list, so a dash in it is a minus
		return r.prologOf(n).Only()
	}
	read, err := r.resolveDoubt(n, func(n *document.Node) ([]syntax.Sentence, error) {
		s, err := r.prologOf(n).Only()
		return []syntax.Sentence{s}, cmp.Or(r.ctx.Err(), err)
	})
	if err != nil {
		return syntax.Sentence{}, err
	}
	return read[0], nil
}

// parseAll reads one term, whose full stop is optional, or several that each have one.
func (r *reader) parseAll(n *document.Node) ([]syntax.Sentence, error) {
	if err := r.ctx.Err(); err != nil {
		return nil, err
	}
	if s, err := r.prologOf(n).Only(); err == nil {
		return []syntax.Sentence{s}, r.noteOperators(s)
	}
	var all []syntax.Sentence
	for text := r.prologOf(n); ; text.SetOperators(r.ops) {
		s, err := text.Next()
		if errors.Is(err, io.EOF) {
			return all, nil
		}
		if err == nil {
			err = cmp.Or(r.ctx.Err(), r.noteOperators(s))
		}
		if err != nil {
			return nil, err
		}
		all = append(all, s)
	}
}

// noteOperators obeys an op directive at once, for the text that follows it.
func (r *reader) noteOperators(s syntax.Sentence) error {
	directive, ok := term.ArgsOf(s.Term, term.Neck, 1)
	if !ok {
		return nil
	}
	for _, goal := range term.Conjuncts(directive[0]) {
		if _, ok := term.ArgsOf(goal, term.NewAtom("op"), 3); ok {
			s.Term = term.New(term.Neck, goal)
			if err := r.declare(s); err != nil {
				return err
			}
		}
	}
	return nil
}

// declare sets the reader's operators to those of a theory that has the present ones, and some directives.
func (r *reader) declare(directives ...syntax.Sentence) error {
	opts := r.opts
	if r.ops != nil {
		opts = append(slices.Clip(opts), meta.WithOperators(r.ops))
	}
	theory, err := meta.New(r.ctx, directives, opts...)
	if err == nil {
		r.ops = theory.Operators()
	}
	return err
}

// conjuncts reads goals or facts, for which a list and a text with commas mean the same.
func (r *reader) conjuncts(n *document.Node) ([]syntax.Sentence, error) {
	sentences, err := r.sentences(n)
	var all []syntax.Sentence
	for s := range r.each(sentences) {
		all = append(all, s.Conjuncts()...)
	}
	return all, cmp.Or(err, r.ctx.Err())
}

// goals reads what is to be proved.
func (r *reader) goals(n *document.Node) ([]syntax.Sentence, error) {
	goals, err := r.conjuncts(n)
	for s := range r.each(goals) {
		if err := r.callable(s, "a goal"); err != nil {
			return nil, err
		}
		if functor(s.Term).Name == term.Neck {
			return nil, errorAt(s.Pos, `put it under "rules:"`, "expected a goal, but found a rule or a directive")
		}
		if err := cmp.Or(checkOperator(s), checkClause(s.Pos, term.New(term.Neck, term.False, s.Term))); err != nil {
			return nil, err
		}
	}
	return goals, err
}

// checkClause refuses now what a theory would refuse only once a plan had come to it.
func checkClause(pos syntax.Pos, clause term.Term) error {
	if head, body := term.HeadAndBody(clause); head == term.Term(term.False) {
		clause = term.New(term.Neck, term.NewAtom("constraint"), body)
	}
	if err := sld.Check(clause); err != nil {
		return syntax.Errorf(pos, "%w", err)
	}
	return nil
}

// clauses reads facts or rules. The hint is for the error if a fact is negated.
func (r *reader) clauses(n *document.Node, negationHint string) ([]syntax.Sentence, error) {
	clauses, err := r.conjuncts(n)
	for s := range r.each(clauses) {
		if err := cmp.Or(r.callable(s, "a fact"), r.checkValue(s, negationHint)); err != nil {
			return nil, err
		}
		switch pred := functor(s.Term); {
		case isNegation(s.Term) || pred == negative:
			return nil, errorAt(s.Pos, negationHint, "a fact cannot be negated")
		case strayOperators[pred] != explanation{}:
			return nil, checkOperator(s)
		case pred.Arity == 1 && pred.Name == term.Neck:
			return nil, errorAt(s.Pos, `put it under "rules:"`, "expected a fact, but found a directive")
		}
	}
	return clauses, err
}

// callable refuses a sentence that is not a name, with or without arguments.
func (r *reader) callable(s syntax.Sentence, what string) error {
	hint := "write a name with its arguments, as in on(a, b)"
	switch s.Term.(type) {
	case term.Slot:
		hint = variableHint
	case term.String:
		hint = "remove the double quotes, or put one pair round the whole text"
	default:
		if pred, _, ok := term.Callable(s.Term); ok && pred.Name != term.Cons && pred.Name != term.Nil {
			return nil
		}
	}
	return errorAt(s.Pos, hint, "expected %s, but found %s", what, r.quote(s))
}

var (
	minus    = term.Indicator{Name: term.NewAtom("-"), Arity: 2}
	negative = term.Indicator{Name: term.NewAtom("-"), Arity: 1}
)

// An explanation is the message and the hint of an error.
type explanation struct{ message, hint string }

// strayOperators are those that Prolog finds at the top of a fact, a goal or an action that was meant to have none, as in pick-up(a).
var strayOperators = map[term.Indicator]explanation{
	minus:                                {"Prolog takes the - in this name for a minus", "use an underscore, or put single quotes round the name"},
	negative:                             {"Prolog takes this - for a minus", `for "not", write \+`},
	{Name: term.NewAtom("//"), Arity: 2}: {"Prolog takes the // in this text for a division", "start a comment with #"},
	{Name: term.NewAtom(":"), Arity: 2}:  {"Prolog takes the : in this text for a module", "line up the keys of a mapping, and give each a colon and a space"},
	{Name: term.NewAtom("?-"), Arity: 1}: {"?- is a prompt, and no part of a goal", "remove it"},
}

// checkOperator refuses a sentence whose functor is one of strayOperators.
func checkOperator(s syntax.Sentence) error {
	stray, ok := strayOperators[functor(s.Term)]
	if !ok {
		return nil
	}
	if meant, ok := factFromComparison(s.Term, s.Variables); ok {
		return errorAt(s.Pos, "write "+brief(nil, meant, s.Variables), noValues)
	}
	return errorAt(s.Pos, stray.hint, "%s", stray.message)
}

const variableHint = "a name that starts with a capital is a variable: use lower case, or put single quotes round it"

// show writes a term for a message.
func (r *reader) show(t term.Term, variables ...string) string { return brief(r.ops, t, variables) }

// quote writes a sentence for a message.
func (r *reader) quote(s syntax.Sentence) string { return brief(r.ops, s.Term, s.Variables) }

func brief(ops *syntax.Operators, t term.Term, variables []string) string {
	return syntax.Writer{Operators: ops, Variables: variables, MaxBytes: 120}.Format(t)
}
