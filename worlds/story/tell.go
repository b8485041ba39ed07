package story

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math/big"
	"slices"

	"github.com/cairn/cairn/meta"
	"github.com/cairn/cairn/planner"
	"github.com/cairn/cairn/prover/syntax"
	"github.com/cairn/cairn/prover/term"
)

const (
	// MaxUnknown is the most facts that may be unknown at the start.
	MaxUnknown = 20
	// MaxStates is the most states that a story may have, over all its steps.
	MaxStates = 1 << 21
)

// A teller is a telling under way.
type teller struct {
	*Story
	Telling
	stepper *planner.Stepper
	// changing has the predicates whose clauses can differ between states.
	changing []term.Indicator
	// clauses has those of the followed theory, in the standard order of terms.
	clauses  []term.Term
	followed meta.Theory
	states   int
}

// Tell goes through the story's lines. A story that cannot have happened is a result
// and not an error, unless no start at all is possible. With an error it returns what was told by then.
func (s *Story) Tell(ctx context.Context) (*Telling, error) {
	t := &teller{Story: s, stepper: s.World.Stepper(), changing: s.World.Fluents()}
	for _, fact := range s.Unknown {
		t.changing = append(t.changing, predicateOf(fact.Term))
	}
	err := t.begin(ctx)
	for i := 0; i < len(s.Lines) && err == nil && !t.Impossible; i++ {
		err = t.tell(ctx, s.Lines[i])
	}
	return &t.Telling, err
}

// begin makes a start of each combination of unknown facts that breaks no constraint.
func (t *teller) begin(ctx context.Context) error {
	if len(t.Unknown) > MaxUnknown {
		return fmt.Errorf("%w: %d facts are unknown, and the limit is %d", meta.ErrLimit, len(t.Unknown), MaxUnknown)
	}
	var (
		setup  []*planner.Stepper
		starts []*state
		breach *planner.Breach
		met    = map[meta.Theory]bool{}
	)
	for _, action := range t.Setup {
		setup = append(setup, (&planner.Problem{Start: t.World.Start, Actions: []planner.Action{action}}).Stepper())
	}
	for combination := range 1 << len(t.Unknown) {
		var facts [2][]term.Term // those that hold, and those that do not
		for i, fact := range t.Unknown {
			side := combination >> (len(t.Unknown) - 1 - i) & 1
			facts[side] = append(facts[side], fact.Term)
		}
		start, err := t.World.Start.Replace(facts[1], facts[0])
		for i := 0; i < len(setup) && err == nil; i++ {
			start, _, err = setup[i].Apply(ctx, start, t.Setup[i].Name)
		}
		if err == nil {
			breach, err = t.stepper.Broken(ctx, start)
		}
		if err := cmp.Or(err, ctx.Err()); err != nil {
			return err
		}
		if breach == nil && !met[start] {
			met[start], starts = true, append(starts, &state{theory: start, pasts: big.NewInt(1)})
		}
	}
	if len(starts) == 0 {
		fault := &syntax.Error{Hint: "change the start or the constraints",
			Message: fmt.Sprintf("every possible start breaks a constraint, such as %q", breach.Constraint)}
		if len(t.Unknown) > 0 {
			fault.Pos = t.Unknown[0].Pos
		}
		return fault
	}
	t.graph, t.states = graph{starts}, len(starts)
	t.Opening = Told{Histories: pastsOf(starts), States: len(starts), Dropped: new(big.Int), Change: t.summarise(starts)}
	return nil
}

func (t *teller) tell(ctx context.Context, line Line) error {
	told := Told{Line: line, Step: t.graph.now(), Histories: new(big.Int), Dropped: new(big.Int)}
	var err error
	switch {
	case line.Kind == Do:
		err = t.do(ctx, &told)
	case line.At < 0 || line.At > told.Step:
		err = syntax.Errorf(line.Pos, "the story has not come to step %d", line.At)
	case line.Kind == Observe:
		err = t.observe(ctx, &told)
	default:
		err = t.ask(ctx, &told)
	}
	if err != nil {
		return err
	}
	if !t.Impossible {
		left := t.graph.left(t.graph.now())
		told.Histories, told.States = pastsOf(left), len(left)
	}
	t.Telling.Lines = append(t.Telling.Lines, told)
	return nil
}

// do adds a layer to the graph. It leaves the graph as it was if it fails or finds no way on.
func (t *teller) do(ctx context.Context, told *Told) error {
	told.Step++
	var (
		next, stuck []*state
		edges       []edge
		reached     = map[meta.Theory]*state{}
	)
	for _, from := range t.graph.left(t.graph.now()) {
		var refusal *planner.Refusal
		known := len(edges)
		for _, actions := range told.Event {
			theory, err := t.stepper.Together(ctx, from.theory, actions...)
			if r, refused := errors.AsType[*planner.Refusal](err); refused {
				refusal = cmp.Or(refusal, r)
				continue
			} else if err := cmp.Or(err, ctx.Err()); err != nil {
				return err
			}
			if reached[theory] == nil {
				reached[theory] = &state{theory: theory, step: told.Step, pasts: new(big.Int)}
				next = append(next, reached[theory])
			}
			edges = append(edges, edge{from, reached[theory], actions})
		}
		if len(edges) == known {
			stuck, told.Refusal = append(stuck, from), cmp.Or(told.Refusal, refusal)
		}
		if t.states+len(next) > MaxStates {
			return fmt.Errorf("%w: by step %d the story has more than %d states", meta.ErrLimit, told.Step, MaxStates)
		}
	}
	told.Dropped = pastsOf(stuck)
	if t.Impossible = len(next) == 0; t.Impossible {
		return nil
	}
	t.graph.drop(stuck, len(t.Telling.Lines))
	for i := range edges {
		edges[i].link()
	}
	t.graph, t.states = append(t.graph, next), t.states+len(next)
	told.Change = t.summarise(next)
	return nil
}

// observe drops the states in which the goal is false. Where it is undefined nothing contradicts it.
func (t *teller) observe(ctx context.Context, told *Told) error {
	goal := t.stepper.Order(told.Goal.Term)
	by, err := sortOut(ctx, t.graph.left(told.At), goal)
	if err != nil || len(by[No]) == 0 {
		return told.locate(ctx, err)
	}
	told.Dropped = t.graph.through(by[No])
	if t.Impossible = len(by[Yes])+len(by[Unknown]) == 0; t.Impossible {
		c, err := t.graph.examine(ctx, by[No], goal, No)
		told.Cases = []Case{c}
		return told.locate(ctx, err)
	}
	t.graph.drop(by[No], len(t.Telling.Lines))
	return nil
}

func (t *teller) ask(ctx context.Context, told *Told) error {
	goal := t.stepper.Order(told.Goal.Term)
	by, err := sortOut(ctx, t.graph.left(told.At), goal)
	for answer := Yes; answer <= Unknown && err == nil; answer++ {
		if len(by[answer]) > 0 {
			var c Case
			c, err = t.graph.examine(ctx, by[answer], goal, answer)
			told.Cases = append(told.Cases, c)
		}
	}
	if err != nil {
		return told.locate(ctx, err)
	}
	if told.Answer = told.Cases[0].Answer; len(told.Cases) > 1 || told.Answer == Unknown {
		told.Answer = Unknown
		return nil
	}
	for _, s := range t.graph[told.At] {
		if !s.dropped || slices.Contains(told.RuledOut, s.droppedBy) {
			continue
		}
		// The answer does not rest on this state, so neither does an error there count.
		if answer, err := judge(ctx, s.theory, goal); err == nil && answer != told.Answer {
			told.RuledOut = append(told.RuledOut, s.droppedBy)
		}
	}
	slices.Sort(told.RuledOut)
	return nil
}

// sortOut divides some states by their answers to a goal.
func sortOut(ctx context.Context, states []*state, goal term.Term) (by [Unknown + 1][]*state, err error) {
	for _, s := range states {
		answer, err := judge(ctx, s.theory, goal)
		if err != nil {
			return by, err
		}
		by[answer] = append(by[answer], s)
	}
	return by, nil
}

// judge returns the answer that one theory gives to a goal.
func judge(ctx context.Context, theory meta.Theory, goal term.Term) (Answer, error) {
	switch answers, err := theory.AskFirst(ctx, goal, 1); {
	case answers.Len() > 0:
		return Yes, nil
	case errors.Is(err, meta.ErrUndefined), err == nil && len(answers.Undefined()) > 0:
		return Unknown, nil
	default:
		return No, err
	}
}

// locate gives the line's position to an error that arose in its goal. A limit has no position.
func (l Line) locate(ctx context.Context, err error) error {
	if _, placed := errors.AsType[*syntax.Error](err); err == nil || placed || ctx.Err() != nil || errors.Is(err, meta.ErrLimit) {
		return err
	}
	return syntax.Errorf(l.Goal.Pos, "in this goal: %w", err)
}
