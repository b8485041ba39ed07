package worlds

// This file replays a plan as a file gives it. Package planner takes one step after another.
// A file may also put several steps at one time, and a step of a PDDL task may stand for
// any of the actions that have its name. The plan is then valid if some choice of them is.

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/cairn/cairn/meta"
	"github.com/cairn/cairn/planner"
	"github.com/cairn/cairn/prover/syntax"
	"github.com/cairn/cairn/prover/term"
)

// A Verdict says whether a file holds a plan.
type Verdict struct {
	planner.Verdict
	// Steps has all the steps in the order in which they are taken, which is what Step counts.
	Steps []syntax.Sentence
	// Reason, unless it is empty, says why a step fails where conditions would not, as in "z is not an object".
	Reason string
}

// ValidatePlan reads a plan as [Scenario.ReadPlan] does, and replays it from the start. Steps that have one
// time stamp must each be possible before any is taken, and may not interfere. An invalid plan is no error.
func (s *Scenario) ValidatePlan(ctx context.Context, name string, r io.Reader) (Verdict, error) {
	steps, err := s.readSteps(ctx, name, r)
	if err != nil {
		return Verdict{}, err
	}
	return s.replay(ctx, steps)
}

const (
	// maxChoices bounds the choices among actions of one name that are tried for a plan.
	maxChoices = 1_000_000
	// maxCheaper bounds the choices that are tried for a lower cost, once the plan is known to be valid.
	maxCheaper = 10_000
)

// A replay is a depth-first search through the choices among actions of one name. For most plans there is just one choice.
type replay struct {
	*Scenario
	ctx     context.Context
	stepper *planner.Stepper
	steps   []timedStep

	best  Verdict // the verdict on the cheapest choice that is valid, or else on the one that gets furthest
	path  *choice // the choice that has that verdict
	tried int
	least map[replayPoint]float64 // the least cost at which each point has been reached
}

// A choice has an action for each of the first steps of a plan.
type choice struct {
	before *choice   // the choice for one step fewer
	step   term.Term // the last step, as the action that was chosen for it
	chosen int       // the number of steps
	replayPoint
	cost     float64
	branched bool // there has been a choice on the way
}

// A replayPoint is a number of steps that have been taken, and the state after them.
// Steps that have one time stamp are taken only once an action has been chosen for each.
type replayPoint struct {
	taken int
	state meta.Theory
}

func (s *Scenario) replay(ctx context.Context, steps []timedStep) (Verdict, error) {
	if s.Start == (meta.Theory{}) {
		return Verdict{}, errors.New("the problem has no start")
	}
	if err := s.Check(); err != nil {
		return Verdict{}, err
	}
	r := &replay{Scenario: s, ctx: ctx, stepper: s.Stepper(), steps: steps, least: map[replayPoint]float64{}}
	for pending := []*choice{{replayPoint: replayPoint{state: s.Start}}}; len(pending) > 0; {
		if r.best.Valid && r.tried > len(steps)+maxCheaper {
			break
		}
		if r.tried > len(steps)+maxChoices {
			return Verdict{}, fmt.Errorf("%w: there are too many ways to choose among actions of one name", meta.ErrLimit)
		}
		next, err := r.extend(pending[len(pending)-1])
		err = cmp.Or(err, ctx.Err())
		if err != nil {
			return Verdict{}, err
		}
		pending = append(pending[:len(pending)-1], next...)
	}
	r.best.Steps = sentencesOf(steps)
	for p := r.path; p.before != nil; p = p.before {
		r.best.Steps[p.chosen-1].Term = p.step
	}
	return r.best, r.explain()
}

// extend returns the ways to go on by one step, with the cheapest last.
func (r *replay) extend(p *choice) (next []*choice, err error) {
	if p.chosen == len(r.steps) {
		verdict, err := r.stepper.Validate(r.ctx, p.state, nil)
		verdict.Cost = p.cost
		if !verdict.Valid {
			verdict.Step = len(r.steps) + 1
		}
		r.conclude(p, Verdict{Verdict: verdict})
		return nil, err
	}
	candidates := r.definitions(r.steps[p.chosen].Term)
	for _, step := range candidates {
		r.tried++
		q := &choice{p, step, p.chosen + 1, p.replayPoint, p.cost, p.branched || len(candidates) > 1}
		if q.chosen < len(r.steps) && r.steps[q.chosen].isSimultaneous(r.steps[p.chosen]) {
			next = append(next, q)
			continue
		}
		switch fault, err := r.take(q); {
		case err != nil:
			return nil, err
		case fault != nil:
			r.conclude(q, *fault)
		case r.isNew(q):
			next = append(next, q)
		}
	}
	slices.SortStableFunc(next, func(a, b *choice) int { return cmp.Compare(a.cost, b.cost) })
	slices.Reverse(next)
	return next, nil
}

func (s *Scenario) definitions(step term.Term) []term.Term {
	if s.Dialect == nil {
		return []term.Term{step}
	}
	return s.Dialect.Definitions(step)
}

// isNew reports whether no other choice has come to the same state as cheaply.
func (r *replay) isNew(p *choice) bool {
	if least, met := r.least[p.replayPoint]; met && least <= p.cost {
		return false
	}
	if p.branched {
		r.least[p.replayPoint] = p.cost
	}
	return true
}

// conclude keeps the verdict on one choice, if it is the best so far.
func (r *replay) conclude(p *choice, v Verdict) {
	if r.path == nil || v.Valid && (!r.best.Valid || v.Cost < r.best.Cost) || !r.best.Valid && v.Step > r.best.Step {
		r.best, r.path = v, p
	}
}

// take advances through the steps that have been chosen for one time, or returns what is wrong with them.
func (r *replay) take(p *choice) (*Verdict, error) {
	steps := make([]term.Term, p.chosen-p.taken)
	for q := p; q.chosen > p.taken; q = q.before {
		steps[q.chosen-p.taken-1] = q.step
	}
	after, cost, fault, err := r.applyTogether(p.state, steps)
	if fault != nil {
		fault.Step, fault.Action, fault.Cost, fault.End = p.taken+fault.Step+1, steps[fault.Step], p.cost, p.state
		return fault, nil
	}
	p.replayPoint, p.cost = replayPoint{p.chosen, after}, p.cost+cost
	return nil, err
}

// applyTogether takes some steps at one time. The Step of a fault is an index of those steps.
func (r *replay) applyTogether(state meta.Theory, steps []term.Term) (_ meta.Theory, cost float64, fault *Verdict, err error) {
	alone := make([]meta.Theory, len(steps))
	for i, step := range steps {
		var own float64
		alone[i], own, err = r.stepper.Apply(r.ctx, state, step)
		if refusal, refused := errors.AsType[*planner.Refusal](err); refused {
			return state, 0, &Verdict{Verdict: planner.Verdict{Step: i, Unknown: refusal.Unknown, Constraint: refusal.Constraint, Because: refusal.Because}}, nil
		}
		err = cmp.Or(err, r.ctx.Err())
		if err != nil {
			return state, 0, nil, err
		}
		cost += own
	}
	if len(steps) == 1 {
		return alone[0], cost, nil, nil
	}
	after, err := merge(state, alone)
	if err != nil {
		return state, 0, nil, err
	}
	fault, err = r.interference(state, after, steps, alone)
	return after, cost, fault, err
}

// merge returns a state with all the changes that lead from it to some others.
func merge(state meta.Theory, others []meta.Theory) (meta.Theory, error) {
	var deleted, added []term.Term
	for _, other := range others {
		gone, come := state.Diff(other)
		deleted, added = append(deleted, gone...), append(added, come...)
	}
	return state.Replace(deleted, added)
}

// interference looks for a step that cannot be taken together with the others. PDDL has its own
// definition. In a scenario, each step must be able to come last, and lead to the same state if it does.
func (r *replay) interference(state, after meta.Theory, steps []term.Term, alone []meta.Theory) (*Verdict, error) {
	if r.Dialect != nil {
		i, reason, err := r.Dialect.Interference(r.ctx, state, steps)
		if reason != "" {
			return &Verdict{Verdict: planner.Verdict{Step: i}, Reason: reason + " at the same time"}, nil
		}
		if err != nil || len(r.Constraints) == 0 {
			return nil, err
		}
	}
	for i, step := range slices.Backward(steps) {
		rest, err := merge(state, slices.Delete(slices.Clone(alone), i, i+1))
		if err != nil {
			return nil, err
		}
		end, _, err := r.stepper.Apply(r.ctx, rest, step)
		if _, refused := errors.AsType[*planner.Refusal](err); refused || err == nil && end != after {
			return &Verdict{Verdict: planner.Verdict{Step: i}, Reason: "it interferes with another step at the same time"}, nil
		}
		err = cmp.Or(err, r.ctx.Err())
		if err != nil {
			return nil, err
		}
	}
	return nil, nil
}

// explain has the dialect word a refusal, in the terms of the task as it was written.
func (r *replay) explain() (err error) {
	if v := &r.best; r.Dialect != nil && v.Action != nil && v.Reason == "" && !v.Unknown {
		v.Reason, v.Because, err = r.Dialect.Explain(r.ctx, v.End, &planner.Refusal{Step: v.Action, Constraint: v.Constraint, Because: v.Because})
	}
	return err
}
