package worlds

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/cairn/cairn/meta"
	"github.com/cairn/cairn/planner"
	"github.com/cairn/cairn/prover/syntax"
	"github.com/cairn/cairn/prover/term"
	"github.com/cairn/cairn/worlds/internal/document"
)

func (r *reader) readRules(n *document.Node) error {
	rules, err := r.sentences(n)
	for s := range r.each(rules) {
		if _, ok := term.ArgsOf(s.Term, term.Comma, 2); ok { // facts with commas between them
			r.rules = append(r.rules, s.Conjuncts()...)
			continue
		}
		r.rules = append(r.rules, s)
		if head, body := term.HeadAndBody(s.Term); head == term.Term(term.False) {
			name := r.quote(s)
			s.Term = body
			r.Constraints, r.conditions = append(r.Constraints, planner.Constraint{Name: name, Goal: s}), append(r.conditions, s)
			r.queries = append(r.queries, query{goals: s.Conjuncts()})
		}
	}
	return err
}

func (r *reader) readStart(n *document.Node) error {
	return r.arrange(&r.start, n, "the start", func(n *document.Node) ([]syntax.Sentence, error) {
		facts, err := r.clauses(n, "leave it out: whatever the start does not list is false")
		for s := range r.each(facts) {
			if !term.IsGround(s.Term) && !term.IsRule(s.Term) {
				return nil, errorAt(s.Pos, variableHint, "the start fact %s has a variable in it", r.quote(s))
			}
		}
		return facts, err
	})
}

func (r *reader) readGoal(n *document.Node) error {
	return r.arrange(&r.goal, n, "the goal", func(n *document.Node) ([]syntax.Sentence, error) {
		return r.condition(query{}, n)
	})
}

func (r *reader) goalIsGiven() bool { return r.goal.pos.Line > 0 }

// readSetup reads the effects that complete the start. Each becomes an action
// that is done once, so that it sees the work of those before it.
func (r *reader) readSetup(n *document.Node) error {
	for _, item := range items(n) {
		var variables scope
		effects, err := r.effects(item, "an entry of setup", &variables, nil)
		if err != nil {
			return err
		}
		r.setup = append(r.setup, planner.Action{Name: term.NewAtom("setup"), Effects: effects, Variables: variables.names, Pos: item.Pos})
	}
	return nil
}

// finish checks what the files say as a whole, and makes the goal and the start theory.
func (r *reader) finish() error {
	if err := cmp.Or(r.checkPlaces(&r.start), r.checkPlaces(&r.goal), r.Check()); err != nil {
		return err
	}
	if r.goalIsGiven() {
		r.Goal = conjunction(r.goal.pos, r.goal.facts)
	}
	r.followCalls()
	if err := r.ctx.Err(); err != nil { // the lists that were read may be incomplete
		return err
	}
	declared := meta.WithDeclared(r.declared...)
	var err error
	r.Start, err = meta.New(r.ctx, slices.Concat(r.rules, r.start.facts), append(slices.Clip(r.opts), declared)...)
	if err != nil {
		return err
	}
	if r.Story != nil {
		r.Story.World, r.Story.Setup = r.Problem, r.setup
	}
	for _, action := range r.setup {
		once := planner.Problem{Start: r.Start, Actions: []planner.Action{action}}
		r.Objects = append(r.Objects, once.Fluents()...)
		if err := cmp.Or(r.ctx.Err(), once.Check()); err != nil {
			return err
		}
		r.Start, _, err = once.Stepper().Apply(r.ctx, r.Start, action.Name)
		if err != nil {
			return err
		}
	}
	if r.Story != nil && len(r.Story.Unknown) > 0 {
		return nil // this is only one of the starts, and the story finds out which are legal
	}
	legal := planner.Problem{Start: r.Start, Constraints: r.Constraints}
	breach, err := legal.Stepper().Broken(meta.Transient(r.ctx), r.Start)
	if err != nil || breach == nil {
		return err
	}
	return r.brokenStart(breach)
}

// brokenStart reports a constraint that the start breaks.
func (r *reader) brokenStart(breach *planner.Breach) error {
	i := slices.IndexFunc(r.Constraints, func(c planner.Constraint) bool { return c.Name == breach.Constraint })
	defined := r.Constraints[i].Goal.Pos
	because := make([]string, len(breach.Because))
	for i, t := range breach.Because {
		because[i] = r.show(t)
	}
	return errorAt(cmp.Or(r.culprit(breach.Because), r.start.pos, defined),
		fmt.Sprintf("change the start so that this does not hold; the constraint is at %v", defined),
		"the start breaks the constraint %q: %s", breach.Constraint, strings.Join(because, ", "))
}

// culprit returns the position of the start's last fact that is among the reasons for a breach. If the
// reasons are all derived, it returns that of the first fact which mentions the first argument of one.
func (r *reader) culprit(because []term.Term) syntax.Pos {
	var reasons term.Index
	for _, reason := range because {
		reasons.Add(reason)
	}
	for _, fact := range slices.Backward(r.start.facts) {
		if _, ok := reasons.Find(fact.Term); ok || r.ctx.Err() != nil {
			return fact.Pos
		}
	}
	var mentioned term.Index
	var firstMention []syntax.Pos
	for fact := range r.each(r.start.facts) {
		_, args, _ := term.Callable(fact.Term)
		for _, arg := range args {
			if mentioned.Add(arg) {
				firstMention = append(firstMention, fact.Pos)
			}
		}
	}
	for _, reason := range because {
		if _, args, _ := term.Callable(reason); len(args) > 0 {
			if i, ok := mentioned.Find(args[0]); ok {
				return firstMention[i]
			}
		}
	}
	return syntax.Pos{}
}
