package story

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math/big"
	"sync"

	"github.com/cairn/cairn/meta"
	"github.com/cairn/cairn/planner"
	"github.com/cairn/cairn/prover/syntax"
	"github.com/cairn/cairn/prover/term"
)

const (
	// maxUnknown is the most facts that may be unknown at the start.
	maxUnknown = 20
	// maxStates is the most states that a story may have, over all its steps.
	maxStates = 1 << 21
)

// A teller has the state of one call of [Story.Tell].
type teller struct {
	*Story
	Telling
	stepper  *planner.Stepper
	recorder func() *planner.Stepper
	clauses  sortedClauses
	// states counts the states of all steps.
	states  int
	counter counter
	traced  term.Index // the goals of the grounds so far
	// past is a second search tree, for goals about steps far from the present. pastStep is the step that it was last asked about.
	past     meta.Lane
	pastStep int
}

// Tell goes through the story's lines. A story that cannot have happened is a result
// and not an error, unless no start at all is possible. With an error it returns what was told by then.
func (s *Story) Tell(ctx context.Context) (*Telling, error) {
	t := &teller{Story: s, stepper: s.World.Stepper().Incremental(), clauses: sortedClauses{changing: s.World.Fluents()}, past: s.World.Start.NewLane()}
	t.recorder = sync.OnceValue(func() *planner.Stepper { return recorder(s.World) })
	for _, fact := range s.Unknown {
		t.clauses.changing = append(t.clauses.changing, term.PredicateOf(fact.Term))
	}
	ctx = meta.Transient(ctx)
	err := t.begin(ctx)
	for i := 0; i < len(s.Lines) && err == nil && !t.Impossible; i++ {
		err = t.tell(ctx, s.Lines[i])
	}
	return &t.Telling, err
}

// begin makes a start of each combination of unknown facts that breaks no constraint.
func (t *teller) begin(ctx context.Context) error {
	if len(t.Unknown) > maxUnknown {
		return fmt.Errorf("%w: %d facts are unknown, and the limit is %d", meta.ErrLimit, len(t.Unknown), maxUnknown)
	}
	var (
		setup  []*planner.Stepper
		starts []*state
		breach *planner.Breach
		met    = map[meta.Theory]bool{}
	)
	for _, action := range t.Setup {
		if err := ctx.Err(); err != nil {
			return err
		}
		setup = append(setup, (&planner.Problem{Start: t.World.Start, Actions: []planner.Action{action}}).Stepper())
	}
	for combination := range 1 << len(t.Unknown) {
		var facts [2][]term.Term // the unknown facts that hold, and those that do not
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
			met[start], starts = true, append(starts, &state{theory: start, paths: big.NewInt(1)})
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
	change, err := t.clauses.summarise(ctx, starts)
	if err != nil {
		return err
	}
	t.graph, t.states = graph{starts}, len(starts)
	t.Opening = Told{Histories: countPaths(starts), States: len(starts), Dropped: new(big.Int), Change: change}
	return nil
}

func (t *teller) tell(ctx context.Context, line Line) error {
	told := Told{Line: line, Step: t.graph.now(), Histories: new(big.Int), Dropped: new(big.Int)}
	err := ctx.Err()
	switch {
	case err != nil:
	case line.Kind == Do:
		err = t.do(ctx, &told)
	case line.At < 0 || line.At > told.Step:
		err = syntax.Errorf(line.Pos, "the story has not come to step %d", line.At)
	case line.Kind == Observe:
		err = t.observe(t.nearerTree(ctx, line.At), &told)
	default:
		err = t.ask(t.nearerTree(ctx, line.At), &told)
	}
	if err != nil {
		return err
	}
	if !t.Impossible {
		live := t.graph.live(t.graph.now())
		told.Histories, told.States = countPaths(live), len(live)
	}
	t.Telling.Lines = append(t.Telling.Lines, told)
	return nil
}

// nearerTree returns the context for goals about a step. A tree pays for the difference between
// the states that it is asked about, so one tree that went back and forth would pay for all the steps between.
func (t *teller) nearerTree(ctx context.Context, step int) context.Context {
	const near = 32 // steps that are cheaper to go back over than a second tree is to grow
	if t.graph.now()-step <= max(near, step-t.pastStep, t.pastStep-step) {
		return ctx
	}
	t.pastStep = step
	return t.past.Enter(ctx)
}

// A layer is the states after a step, while they are being found. The graph does not yet lead to them.
type layer struct {
	states  []*state
	edges   []*edge
	reached map[meta.Theory]*state
	warning *syntax.Error
}

// do adds a layer to the graph. It leaves the graph as it was if it fails or finds no way on.
func (t *teller) do(ctx context.Context, told *Told) (err error) {
	told.Step++
	var stuck []*state
	next := layer{reached: map[meta.Theory]*state{}}
	for _, from := range t.graph.live(t.graph.now()) {
		known := len(next.edges)
		refusal, err := t.expand(ctx, from, told, &next)
		if err != nil {
			return err
		}
		if len(next.edges) == known {
			stuck, told.Refusal = append(stuck, from), cmp.Or(told.Refusal, refusal)
		}
		if t.states+len(next.states) > maxStates {
			return fmt.Errorf("%w: by step %d the story has more than %d states", meta.ErrLimit, told.Step, maxStates)
		}
	}
	told.Dropped, t.Impossible = countPaths(stuck), len(next.states) == 0
	if t.Impossible {
		return nil
	}
	told.Change, err = t.clauses.summarise(ctx, next.states)
	if err == nil {
		err = t.drop(ctx, stuck)
	}
	if err != nil {
		return err
	}
	for _, e := range next.edges {
		e.from.out = append(e.from.out, e)
		e.from.liveOut++
	}
	t.graph, t.states = append(t.graph, next.states), t.states+len(next.states)
	t.counter.forget(t.graph, told.Step)
	if next.warning != nil {
		t.Warnings = append(t.Warnings, next.warning)
	}
	return nil
}

// expand tries each alternative of an event in a state, and returns the first refusal.
func (t *teller) expand(ctx context.Context, from *state, told *Told, next *layer) (refusal *planner.Refusal, _ error) {
	for _, actions := range told.Event {
		theory, err := t.stepper.Together(ctx, from.theory, actions...)
		if r, refused := errors.AsType[*planner.Refusal](err); refused && ctx.Err() == nil {
			refusal = cmp.Or(refusal, r)
			continue
		}
		if err == nil && len(actions) > 1 && next.warning == nil {
			next.warning, err = t.conflict(ctx, from.theory, actions, told.Pos)
		}
		if err := cmp.Or(ctx.Err(), err); err != nil {
			return nil, err
		}
		to := next.reached[theory]
		if to == nil {
			to = &state{theory: theory, step: told.Step, paths: new(big.Int)}
			next.reached[theory], next.states = to, append(next.states, to)
		}
		e := &edge{from, to, actions}
		next.edges, to.in = append(next.edges, e), append(to.in, e)
		to.paths.Add(to.paths, from.paths)
	}
	return refusal, nil
}
