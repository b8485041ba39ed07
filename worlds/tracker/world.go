package tracker

import (
	"context"
	"errors"
	"fmt"
	"sync"

	"github.com/cairn/cairn/meta"
	"github.com/cairn/cairn/planner"
	"github.com/cairn/cairn/prover/syntax"
	"github.com/cairn/cairn/prover/term"
	"github.com/cairn/cairn/worlds"
	"github.com/cairn/cairn/worlds/internal/dialect"
)

// A world is what all the states of a tracker share: the laws by which one follows from another.
type world struct {
	planner.Problem
	// hashed is the problem from which a journal's hash is made. It differs from Problem only if there is a dialect.
	hashed    planner.Problem
	dialect   dialect.Dialect
	operators *syntax.Operators
	forbidden []term.Term // the goals of the constraints
	// Readers and plans each have a search tree of their own. The writer uses the default one, on which the start's constraints were checked.
	reading, planning meta.Lane
	// The writer and the readers' what-ifs each have an incremental stepper, which follows the states on their tree.
	stepper, whatIfs *planner.Stepper
	// fluents are the predicates that actions change. objects are the other predicates that say what exists, such as block/1.
	fluents, objects map[term.Indicator]bool
	// unfolded is the set of the objects that the journal spells otherwise than the dialect would. They keep that spelling.
	unfolded sync.Map
}

func newWorld(ctx context.Context, scenario *worlds.Scenario) (*world, error) {
	w := &world{
		Problem: scenario.Problem, hashed: scenario.Problem, dialect: scenario.Dialect, operators: scenario.Start.Operators(),
		reading: scenario.Start.NewLane(), planning: scenario.Start.NewLane(),
		fluents: map[term.Indicator]bool{}, objects: map[term.Indicator]bool{},
	}
	if w.dialect != nil {
		var err error
		w.Problem, w.hashed, err = w.dialect.Track(ctx, scenario.Problem)
		if err != nil {
			return nil, err
		}
	}
	stepper := w.Stepper()
	w.stepper, w.whatIfs = stepper.Incremental(), stepper.Incremental()
	for _, pred := range scenario.Fluents() {
		w.fluents[pred] = true
	}
	for _, pred := range scenario.Objects {
		w.objects[pred] = !w.fluents[pred]
	}
	for _, c := range w.Constraints {
		w.forbidden = append(w.forbidden, w.stepper.Order(c.Goal.Term))
	}
	return w, nil
}

func (w *world) state(theory meta.Theory, version int64) *State {
	return &State{world: w, theory: theory, version: version}
}

// initial returns the state at version 0.
func (w *world) initial() *State { return w.state(w.Start, 0) }

// parse is [world.read] with the names spelt as the world does.
func (w *world) parse(ctx context.Context, what, text string, args []any) (syntax.Sentence, error) {
	s, err := w.read(ctx, what, text, args)
	return w.fold(s), err
}

// read reads a text with placeholders. Errors show what, such as "goal", in place of a file's name.
func (w *world) read(ctx context.Context, what, text string, args []any) (syntax.Sentence, error) {
	terms, err := termsOf(args)
	if err != nil {
		return syntax.Sentence{}, err
	}
	s, err := syntax.FillContext(ctx, text, syntax.Pos{File: what, Line: 1, Column: 1}, w.operators, terms...)
	if what == "goal" {
		s = s.AsGoal()
	}
	return s, err
}

// An Edit adds or deletes clauses. In one change, all deletes apply before any add.
type Edit struct {
	adds bool
	text string
	args []any
}

// Add adds a rule, or facts with commas between them. Adding what is there is no error.
func Add(clauses string, args ...any) Edit { return Edit{true, clauses, args} }

// Delete deletes a rule, or facts with commas between them. Deleting what is not there is no error.
func Delete(clauses string, args ...any) Edit { return Edit{false, clauses, args} }

// edit returns a theory after some edits, with the clauses that they add (stated) and delete (denied).
func (w *world) edit(ctx context.Context, theory meta.Theory, edits []Edit) (_ meta.Theory, stated, denied []term.Term, err error) {
	for _, e := range edits {
		what, list := "delete", &denied
		if e.adds {
			what, list = "add", &stated
		}
		s, err := w.read(ctx, what, e.text, e.args)
		if err != nil {
			return theory, nil, nil, err
		}
		for _, clause := range s.Conjuncts() {
			if w.dialect != nil && !e.adds && theory.Has(clause.Term) { // a journal may hold it unfolded
				denied = append(denied, term.Freeze(clause.Term))
			}
			clause = w.fold(clause)
			if err := w.checkClause(clause, e.adds); err != nil {
				return theory, nil, nil, err
			}
			*list = append(*list, term.Freeze(clause.Term))
		}
	}
	if w.dialect != nil {
		denied, stated, err = w.dialect.Complete(ctx, theory, denied, stated)
		if err != nil {
			return theory, nil, nil, err
		}
	}
	theory, err = theory.Replace(denied, stated)
	return theory, stated, denied, err
}

// checkClause returns an error unless a clause is a rule or a ground fact.
func (w *world) checkClause(s syntax.Sentence, adds bool) error {
	fault := func(hint, format string) error {
		text := syntax.Writer{Operators: w.operators, Variables: s.Variables, MaxBytes: 200}.Format(s.Term)
		return &syntax.Error{Pos: s.Pos, Message: fmt.Sprintf(format, text), Hint: hint}
	}
	switch head, _ := term.HeadAndBody(s.Term); {
	case head == term.Term(term.False):
		return fault("constraints are part of the scenario", "%s is a constraint, which cannot change")
	case term.IsRule(s.Term) || term.IsGround(s.Term):
		return nil
	case adds:
		return fault("put quotes round a name that starts with a capital", "the fact %s has a variable in it")
	}
	return fault("a variable is no wildcard: name each fact, with quotes round a name that starts with a capital", "the fact %s has a variable in it")
}

// do returns the theory after an action, and the action as a term.
func (w *world) do(ctx context.Context, stepper *planner.Stepper, theory meta.Theory, action string, args []any) (meta.Theory, term.Term, error) {
	step, err := w.parse(ctx, "action", action, args)
	if err != nil {
		return theory, nil, err
	}
	theory, taken, err := w.apply(ctx, stepper, theory, step.Term)
	if r, refused := errors.AsType[*planner.Refusal](err); refused {
		err = w.refusal(*r)
	}
	return theory, taken, err
}

// checkConstraints returns a [*Refusal] if a theory breaks a constraint.
func (w *world) checkConstraints(ctx context.Context, theory meta.Theory) error {
	return w.checkWith(ctx, w.stepper, theory)
}

// checkWith returns a [*Refusal] if a theory breaks one of a stepper's constraints.
func (w *world) checkWith(ctx context.Context, stepper *planner.Stepper, theory meta.Theory) error {
	breach, err := stepper.Broken(ctx, theory)
	if breach != nil {
		return w.refusal(planner.Refusal{Constraint: breach.Constraint, Because: breach.Because})
	}
	return err
}

// A Refusal is the error of a change that the world does not allow.
type Refusal struct {
	// Action is the step that cannot be taken, if the change was one. Unknown says that no action has its name.
	Action  Value
	Unknown bool
	// Constraint, unless it is empty, names the one that would be broken.
	Constraint string
	// Because has the facts behind that breach, or else the conditions that fail.
	Because []Value

	ofGoal bool // the refusal is a monitor's: every step is possible, but the goal is not reached
}

func (w *world) refusal(r planner.Refusal) *Refusal {
	return &Refusal{Action: Value{r.Step, w.operators}, Unknown: r.Unknown, Constraint: r.Constraint, Because: values(r.Because, w.operators)}
}

func (r *Refusal) Error() string {
	subject := "the change"
	if r.Action.term != nil {
		subject = join([]Value{r.Action})
	}
	switch {
	case r.ofGoal:
		return "the goal is not reached: it needs " + join(r.Because)
	case r.Unknown:
		return "there is no action " + subject
	case r.Constraint != "":
		return fmt.Sprintf("%s would break the constraint %q: %s", subject, r.Constraint, join(r.Because))
	}
	return fmt.Sprintf("%s is not possible: it needs %s", subject, join(r.Because))
}
