package worlds

import (
	"cmp"
	"context"
	"errors"
	"io"
	"regexp"
	"slices"
	"strings"
	"sync"

	"github.com/cairn/cairn/prover/syntax"
	"github.com/cairn/cairn/prover/term"
	"github.com/cairn/cairn/worlds/internal/document"
)

// ReadPlan is [Scenario.ReadPlanContext] without a context.
func (s *Scenario) ReadPlan(name string, r io.Reader) ([]syntax.Sentence, error) {
	return s.ReadPlanContext(context.Background(), name, r)
}

// ReadPlanContext reads the steps of a plan, each with its position. The name is for messages.
//
// A step is written as move(a, b, c), (move a b c) or move a b c, with or without a number, a bullet or a
// time stamp before it. The text may also be all that "cairn plan" printed, as text or as JSON.
// The steps come in the order of their stamps. Whether they are possible is for the planner to say.
//
// It is an error if steps have one stamp, and to take them one after another would give another
// verdict than to take them together. [Scenario.ValidatePlan] gives the verdict on any plan.
func (s *Scenario) ReadPlanContext(ctx context.Context, name string, r io.Reader) ([]syntax.Sentence, error) {
	steps, err := s.readSteps(ctx, name, r)
	if err != nil {
		return nil, err
	}
	together, ambiguous := -1, false
	for i, step := range steps {
		if together < 0 && i > 0 && step.isSimultaneous(steps[i-1]) {
			together = i
		}
		ambiguous = ambiguous || len(s.definitions(step.Term)) > 1
	}
	if together < 0 && !ambiguous {
		return sentencesOf(steps), nil
	}
	verdict, err := s.replay(ctx, steps)
	if err != nil || together < 0 {
		return verdict.Steps, err
	}
	var sequence []term.Term
	for _, step := range verdict.Steps {
		sequence = append(sequence, step.Term)
	}
	inTurn, err := s.Validate(ctx, sequence)
	if err != nil || inTurn.Valid == verdict.Valid {
		return verdict.Steps, err
	}
	if verdict.Action != nil {
		together = verdict.Step - 1
	}
	return nil, errorAt(steps[together].Pos, "give them different times", "this step interferes with another at the same time")
}

// A timedStep is a step of a plan with its time. A step that has no stamp takes the
// time of the last stamp before it, and comes after the steps that do have that stamp.
type timedStep struct {
	syntax.Sentence
	time    float64
	stamped bool
}

// isSimultaneous reports whether two steps are taken together.
func (s timedStep) isSimultaneous(other timedStep) bool {
	return s.stamped && other.stamped && s.time == other.time
}

func (s timedStep) compare(other timedStep) int {
	switch {
	case s.time != other.time || s.stamped == other.stamped:
		return cmp.Compare(s.time, other.time)
	case s.stamped:
		return -1
	}
	return +1
}

func sentencesOf(steps []timedStep) (sentences []syntax.Sentence) {
	sentences = slices.Grow(sentences, len(steps))
	for _, step := range steps {
		sentences = append(sentences, step.Sentence)
	}
	return sentences
}

// readSteps returns the steps of a plan in the order in which they are taken.
func (s *Scenario) readSteps(ctx context.Context, name string, r io.Reader) ([]timedStep, error) {
	text, err := syntax.Decode(name, r)
	if err != nil {
		return nil, err
	}
	p := planReader{Scenario: s, ctx: ctx, actions: sync.OnceValue(s.actionNames), time: -1}
	p.names = sync.OnceValue(p.allNames)
	if jsonOpening.MatchString(text) {
		err = p.json(name, text)
	} else {
		err = p.text(name, text)
	}
	if err := cmp.Or(ctx.Err(), err); err != nil {
		return nil, err
	}
	slices.SortStableFunc(p.steps, timedStep.compare)
	return p.steps, ctx.Err()
}

// A planReader collects the steps of a plan, in the order in which they are written.
type planReader struct {
	*Scenario
	ctx     context.Context
	names   func() map[string]bool
	actions func() map[term.Atom]bool
	steps   []timedStep
	time    float64 // the latest time stamp
	stamped bool    // no step has come since that stamp
}

func (p *planReader) add(step term.Term, pos syntax.Pos) {
	p.steps = append(p.steps, timedStep{syntax.Sentence{Term: step, Pos: pos}, p.time, p.stamped})
	p.stamped = false
}

var jsonOpening = regexp.MustCompile(`^[\s\pZ]*[{[][\s\pZ]*["“}\]]`)

func (p *planReader) json(name, text string) error {
	list, err := document.Parse(p.ctx, name, text)
	if err != nil {
		return err
	}
	for _, entry := range list.Entries {
		if err := entry.Key.Lookalike(); err != nil {
			return err
		}
		if entry.Key.Text == "plan" {
			list = entry.Value
		}
	}
	const hint = `write {"plan": ["move(a, table, b)"]}`
	if list.Kind != document.List {
		return list.Errorf(hint, `expected a list of steps under "plan"`)
	}
	for _, item := range list.Items {
		if item.Kind != document.Scalar {
			return item.Errorf(hint, "a step must be text, not %v", item.Kind)
		}
		if err := cmp.Or(p.ctx.Err(), p.jsonStep(item)); err != nil {
			return err
		}
	}
	return nil
}

func (p *planReader) jsonStep(item *document.Node) error {
	c := newCursor(item.Text, item.Pos)
	isName := p.Dialect != nil && (bareStep.MatchString(c.line) || callStep.MatchString(c.line))
	if !isName && !strings.HasPrefix(c.line, "(") && !timeStamp.starts(c.line) {
		return p.prolog(item.Prolog(p.Start.Operators()).Only())
	}
	err := p.series(c)
	if fault, ok := errors.AsType[*syntax.Error](err); ok {
		fault.Pos = item.Pos // escapes may have moved its own
	}
	return err
}

// prolog takes the steps that have been parsed from one line.
func (p *planReader) prolog(whole syntax.Sentence, err error) error {
	if err != nil {
		return err
	}
	steps := whole.Conjuncts()
	if len(steps) == 0 { // an action may be called true
		steps = append(steps, whole)
	}
	if items, tail := term.Items(whole.Term); tail == term.Term(term.Nil) { // as a Prolog program prints a plan
		steps = nil
		for _, item := range items {
			steps = append(steps, syntax.Sentence{Term: item, Variables: whole.Variables, Pos: whole.Pos})
		}
	}
	ops := p.Start.Operators()
	for _, s := range steps {
		switch pred, _, ok := term.Callable(s.Term); {
		case !term.IsGround(s.Term):
			return errorAt(s.Pos, variableHint, "the step %s has a variable in it", brief(ops, s.Term, s.Variables))
		case !ok || pred.Name == term.Cons:
			return errorAt(s.Pos, "write one step a line, as in move(a, table, b)", "expected a step, but found %s", brief(ops, s.Term, s.Variables))
		case pred == minus:
			return errorAt(s.Pos, "write (pick-up a) or 'pick-up'(a)", "%s", strayOperators[minus].message)
		}
	}
	for _, s := range steps {
		if p.Dialect != nil {
			s.Term = p.Dialect.Fold(s.Term, nil)
		}
		p.add(s.Term, s.Pos)
	}
	return nil
}

// spell folds a word to lower case, as PDDL does, unless the scenario has it as it stands.
func (p *planReader) spell(word string) string {
	if lower := strings.ToLower(word); lower == word || p.Dialect != nil || !p.names()[word] {
		return lower
	}
	return word
}

func (s *Scenario) actionNames() map[term.Atom]bool {
	names := map[term.Atom]bool{}
	for _, action := range s.Actions {
		names[functor(action.Name).Name] = true
	}
	return names
}

// allNames returns the names that a step could hold: those in the arguments of the start's clauses, and all in the actions.
func (p *planReader) allNames() map[string]bool {
	var terms []term.Term
	for _, clause := range p.Start.Clauses() {
		_, args, _ := term.Callable(clause)
		terms = append(terms, args...)
	}
	for _, action := range p.Actions {
		terms = append(terms, action.Name, action.If)
		for _, effect := range action.Effects {
			terms = append(append(terms, effect.When), effect.Add...)
		}
	}
	names := map[string]bool{}
	for t := range subterms(p.ctx, terms...) {
		if pred, _, ok := term.Callable(t); ok {
			names[pred.Name.String()] = true
		}
	}
	return names
}
