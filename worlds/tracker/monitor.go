package tracker

import (
	"context"
	"slices"

	"golang.org/x/sync/semaphore"

	"github.com/cairn/cairn/meta"
	"github.com/cairn/cairn/planner"
	"github.com/cairn/cairn/prover/term"
)

// This file follows a plan. The writer only notes the versions at which its steps are taken. When the monitor
// is read, it compares the state with the one that those steps should have led to. The steps that are left are
// replayed only if they may read a fact in which the two differ, so following a plan costs the same at any length.

// A Monitor follows a plan as it is carried out. A [Tracker.Do] of the next step advances it.
type Monitor struct {
	tracker *Tracker
	plan    *Plan
	taken   []int64 // the version after each step so far, under the tracker's lock

	lock    *semaphore.Weighted // guards the fields below
	last    Report
	state   *State    // the state of the last report, or nil if the next cannot build on that report
	goal    term.Term // the plan's goal, for the objects of the next field
	objects meta.Theory
	stepper *planner.Stepper // a stepper for the problem with that goal
	reached func(context.Context, meta.Theory) (bool, error)
	// touches is what [planner.Stepper.Reads] gives for the whole plan and the rules of the theory read. It is nil until it is needed.
	touches func(clause term.Term, from int) bool
	read    meta.Theory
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
	m.goal, m.objects = plan.ownGoal, plan.from.theory
	m.stepper, m.reached = plan.stepper.Incremental(), plan.stepper.GoalTest()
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
		if err := m.judge(ctx, state, &r); err != nil {
			return Report{}, err
		}
	}
	r.News = r.Done != m.last.Done || !r.brokenAs(m.last)
	m.state, m.last = state, r
	return r, nil
}

// judge fills in whether the steps that are left work in a state where the goal does not hold.
func (m *Monitor) judge(ctx context.Context, state *State, r *Report) error {
	taken := len(m.plan.Steps) - len(r.Left)
	sinceLast := len(m.last.Left) - len(r.Left)
	if m.state != nil && !m.last.Done && sinceLast >= 0 && (m.last.Broken == nil || sinceLast < m.last.Step) {
		switch touched, err := m.touched(ctx, state, taken-sinceLast, taken); {
		case err != nil:
			return err
		case !touched && m.last.Broken != nil:
			r.Broken, r.Step = m.last.Broken, m.last.Step-sinceLast
			return nil
		case !touched:
			return nil
		}
	}
	v, err := m.stepper.Validate(ctx, state.theory, m.plan.Plan[taken:])
	if err == nil && !v.Valid {
		r.Broken = state.world.refusal(planner.Refusal{Step: v.Action, Unknown: v.Unknown, Constraint: v.Constraint, Because: v.Because})
		r.Step, r.Broken.ofGoal = v.Step, v.Action == nil
	}
	return err
}

// touched takes the plan's steps between two indexes from the state of the last report, where they were possible.
// It reports whether a state differs from the result in anything that the later steps may read.
func (m *Monitor) touched(ctx context.Context, state *State, from, to int) (_ bool, err error) {
	expected := m.state.theory
	for _, step := range m.plan.Plan[from:to] {
		expected, _, err = m.stepper.Apply(ctx, expected, step)
		if err != nil {
			return true, ctx.Err() // the replay deals with any other error
		}
	}
	if expected == state.theory {
		return false, nil
	}
	if m.touches == nil || slices.ContainsFunc(difference(m.read, state.theory), isNoGroundFact) {
		m.touches, err = m.stepper.Reads(ctx, state.theory, m.plan.Plan)
		if err != nil {
			return false, err
		}
	}
	m.read = state.theory
	return slices.ContainsFunc(difference(expected, state.theory), func(clause term.Term) bool { return m.touches(clause, to) }), nil
}

// difference returns the clauses that are in only one of two theories.
func difference(a, b meta.Theory) []term.Term {
	gone, come := a.Diff(b)
	return append(gone, come...)
}

func isNoGroundFact(clause term.Term) bool { return term.IsRule(clause) || !term.IsGround(clause) }

// renewGoal takes account of the objects that have come and gone, if the goal ranges over them.
func (m *Monitor) renewGoal(ctx context.Context, state *State) error {
	if d := state.world.dialect; d == nil || !d.HasTyping(ctx, difference(m.objects, state.theory)) {
		m.objects = state.theory
		return nil
	}
	goal, err := state.ownGoal(ctx, m.plan.goal)
	if err != nil {
		return err
	}
	m.objects = state.theory
	if term.Equal(goal.Term, m.goal) {
		return nil
	}
	m.goal, m.stepper = goal.Term, state.stepperFor(goal).Incremental()
	m.state, m.touches = nil, nil // they were about another goal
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
