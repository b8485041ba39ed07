package sld

import (
	"fmt"

	"github.com/cairn/cairn/prover/sld/internal/builtin"
	"github.com/cairn/cairn/prover/sld/internal/fault"
	"github.com/cairn/cairn/prover/term"
)

var atomRule, atomPhrase = term.NewAtom("-->"), term.NewAtom("phrase")

// Translate returns the frozen clause that a stored grammar rule, Head --> Body,
// stands for. Any other term comes back as it is.
func Translate(t term.Term) (term.Term, error) {
	if _, ok := term.ArgsOf(t, atomRule, 2); !ok {
		return t, nil
	}
	g := grammar{trail: &term.Trail{}}
	parts, _ := term.ArgsOf(g.trail.Thaw(t), atomRule, 2)
	head, body := parts[0], parts[1]
	from, to := g.trail.NewVar(), g.trail.NewVar()
	if pushback, ok := term.ArgsOf(head, term.Comma, 2); ok {
		middle := g.trail.NewVar()
		head, body = pushback[0], term.And(g.body(body, from, middle), g.body(pushback[1], to, middle))
	} else {
		body = g.body(body, from, to)
	}
	if !isCallable(head) {
		g.err = fault.Type("callable", head)
	}
	if g.err != nil {
		return nil, asException(g.err, term.Indicator{})
	}
	return term.Freeze(term.New(term.Neck, extend(head, []term.Term{from, to}), body)), nil
}

// phrase is phrase/2 and phrase/3.
func phrase(m *machine, args []term.Term) (bool, error) {
	rest := term.Term(term.Nil)
	if len(args) == 3 {
		rest = args[2]
	}
	if builtin.Unbound(args[0]) {
		return false, fault.Instantiation()
	}
	for _, list := range args[1:] {
		if _, ok := term.ArgsOf(list, term.Cons, 2); !ok && list != term.Term(term.Nil) && !builtin.Unbound(list) {
			return false, fault.Type("list", list)
		}
	}
	g := grammar{trail: &m.trail}
	goal := g.body(args[0], args[1], rest)
	if g.err != nil {
		return false, g.err
	}
	return m.callGoal(goal)
}

// A grammar translates live bodies, and keeps the first fault that it meets.
type grammar struct {
	trail *term.Trail
	depth int
	err   error
}

// body returns the goal that holds if a body spans the list from, up to its tail to.
func (g *grammar) body(body, from, to term.Term) term.Term {
	g.depth++
	if g.depth > maxNesting {
		g.err = fmt.Errorf("%w: a grammar rule has more than %d parts", ErrLimit, maxNesting)
	}
	defer func() { g.depth-- }()
	body = term.Deref(body)
	pred, args, callable := term.Callable(body)
	nothing := func(goal term.Term) term.Term { return term.And(goal, term.New(atomUnify, from, to)) }
	text, isText := body.(term.String)
	switch {
	case g.err != nil:
	case builtin.Unbound(body):
		return term.New(atomPhrase, body, from, to)
	case isText:
		var codes []term.Term
		for _, r := range text {
			codes = append(codes, term.Int(r))
		}
		return term.New(atomUnify, from, term.Prepend(codes, to))
	case !callable:
		g.err = fault.Type("callable", body)
	case body == term.Term(term.Nil) || pred == term.Indicator{Name: term.Cons, Arity: 2}:
		var terminals []term.Term
		terminals, g.err = builtin.List(body)
		return term.New(atomUnify, from, term.Prepend(terminals, to))
	case body == term.Term(term.Cut):
		return nothing(body)
	case pred == term.Indicator{Name: term.Curly, Arity: 1}:
		return nothing(args[0])
	case controlArgs(pred, args) == nil:
		return extend(body, []term.Term{from, to})
	case pred.Name == term.Not:
		return nothing(term.New(term.Not, g.body(args[0], from, g.trail.NewVar())))
	case pred.Name == term.Semicolon || pred.Name == atomBar:
		return term.New(term.Semicolon, g.body(args[0], from, to), g.body(args[1], from, to))
	default:
		middle := g.trail.NewVar()
		return term.New(pred.Name, g.body(args[0], from, middle), g.body(args[1], middle, to))
	}
	return atomFail
}
