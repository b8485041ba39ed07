package tracker

import (
	"context"
	"slices"

	"golang.org/x/sync/semaphore"

	"github.com/cairn/cairn/meta"
	"github.com/cairn/cairn/planner"
	"github.com/cairn/cairn/prover/term"
)

// This file follows a plan. The writer only notes the versions at which its steps are
// taken. The steps that are left are replayed when the monitor is read, and not even
// then if nothing has happened but the plan: following it costs the same at any length.

// A Monitor follows a plan as it is carried out. A [Tracker.Do] of the next step advances it.
type Monitor struct {
	tracker *Tracker
	plan    *Plan
	taken   []int64 // the version after each step so far, under the tracker's lock

	lock    *semaphore.Weighted // guards the fields below
	last    Report
	state   *State           // the state of the last report, or nil if the next cannot build on that report
	goal    term.Term        // the plan's goal, for the objects of that state
	stepper *planner.Stepper // a stepper for the problem with that goal
	reached func(context.Context, meta.Theory) (bool, error)
}

// A Report says how a plan stands at a version.
type Report struct {
	Version int64
	// Done says that the goal holds. Left has the steps still to do.
	Done bool
	Left []Value
	// Broken, unless it is nil, says why those steps no longer reach the goal. Step is the position in Left,
	// from 1, of the first that fails. If all are possible and the goal is not reached, Step is one past the end,
	// Broken has no Action, and its Because has the goal's conditions that fail.
	Broken *Refusal
	Step   int
	// News says that Done, Broken or the step that fails differ from the report before.
	News bool
}

// Monitor starts to follow a plan. Call [Monitor.Stop] when it is no longer needed. Steps that were
// taken while the plan was being made count too, if the state that it was made in is still in memory.
func (t *Tracker) Monitor(plan *Plan) *Monitor {
	m := &Monitor{tracker: t, plan: plan, lock: semaphore.NewWeighted(1), state: plan.from, last: Report{Left: plan.Steps}}
	m.goal, m.stepper, m.reached = plan.ownGoal, plan.stepper, plan.stepper.GoalTest()
	if len(plan.Steps) == 0 || plan.from.theory != t.Now().theory {
		m.state = nil // the plan must be replayed before the first report
	}
	t.mu.Lock()
	defer t.mu.Unlock()
	if i := slices.Index(t.past, plan.from); i >= 0 {
		for _, state := range t.past[i+1:] {
			m.note(state)
		}
	}
	t.monitors[m] = true
	return m
}

// Stop has the tracker forget the monitor, which then sees no more steps.
func (m *Monitor) Stop() {
	m.tracker.mu.Lock()
	defer m.tracker.mu.Unlock()
	delete(m.tracker.monitors, m)
}

// note advances the monitor if a state came from the plan's next step. The caller holds the tracker's mu.
func (m *Monitor) note(s *State) {
	if next := len(m.taken); s.step != nil && next < len(m.plan.Steps) && term.Equal(s.step, m.plan.Steps[next].term) {
		m.taken = append(m.taken, s.version)
	}
}

// Check returns how the plan stands in a state of the tracker.
func (m *Monitor) Check(ctx context.Context, state *State) (Report, error) {
	if err := m.lock.Acquire(ctx, 1); err != nil {
		return Report{}, err
	}
	defer m.lock.Release(1)
	return m.check(state.reading(ctx), state)
}

// Next waits for news: the goal holds, or the plan is broken, or broken otherwise, or works again.
func (m *Monitor) Next(ctx context.Context) (Report, error) {
	for state := m.tracker.Now(); ; {
		report, err := m.Check(ctx, state)
		if err != nil || report.News {
			return report, err
		}
		state, err = m.tracker.await(ctx, state.version)
		if err != nil {
			return Report{}, err
		}
	}
}

func (m *Monitor) check(ctx context.Context, state *State) (r Report, err error) {
	m.tracker.mu.Lock()
	taken, _ := slices.BinarySearch(m.taken, state.version+1)
	m.tracker.mu.Unlock()
	r = Report{Version: state.version, Left: slices.Clip(m.plan.Steps[taken:])}
	asPlanned := m.asPlanned(state, r)
	if !asPlanned {
		if err := m.renewGoal(ctx, state); err != nil {
			return Report{}, err
		}
	}
	r.Done, err = m.reached(ctx, state.theory)
	if err != nil {
		return Report{}, err
	}
	if !r.Done && !asPlanned {
		v, err := m.stepper.Validate(ctx, state.theory, m.plan.Plan[taken:])
		if err != nil {
			return Report{}, err
		}
		if !v.Valid {
			r.Broken = state.world.refusal(planner.Refusal{Step: v.Action, Unknown: v.Unknown, Constraint: v.Constraint, Because: v.Because})
			r.Step, r.Broken.ofGoal = v.Step, v.Action == nil
		}
	}
	r.News = r.Done != m.last.Done || !r.brokenAs(m.last)
	m.state, m.last = state, r
	return r, nil
}

// renewGoal takes account of the objects that have come and gone, if the goal ranges over them.
func (m *Monitor) renewGoal(ctx context.Context, state *State) error {
	goal, err := state.ownGoal(ctx, m.plan.goal)
	if err != nil || term.Equal(goal.Term, m.goal) {
		return err
	}
	m.goal, m.stepper, m.state = goal.Term, state.stepperFor(goal), nil // the last report was about another goal
	m.reached = m.stepper.GoalTest()
	return nil
}

// asPlanned reports whether the plan worked at the last report, and only its own steps have been taken since.
func (m *Monitor) asPlanned(state *State, r Report) bool {
	if m.state == nil || m.last.Done || m.last.Broken != nil {
		return false
	}
	steps := int64(len(m.last.Left) - len(r.Left))
	if steps == 0 {
		return state.theory == m.state.theory
	}
	return steps > 0 && steps == state.version-m.state.version && !state.isWhatIf && !m.state.isWhatIf
}

// brokenAs reports whether two reports find no fault, or the same one in the same step of the plan.
func (r Report) brokenAs(other Report) bool {
	a, b := r.Broken, other.Broken
	if a == nil || b == nil {
		return a == b
	}
	return len(r.Left)-r.Step == len(other.Left)-other.Step && a.Constraint == b.Constraint &&
		slices.EqualFunc(a.Because, b.Because, func(x, y Value) bool { return term.Equal(x.term, y.term) })
}
