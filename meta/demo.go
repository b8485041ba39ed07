package meta

import (
	"cmp"
	"context"
	"iter"
	"slices"
	"strings"

	"github.com/cairn/cairn/prover"
	"github.com/cairn/cairn/prover/syntax"
	"github.com/cairn/cairn/prover/term"
)

// Answers are the answers of one goal in one theory, as instances of the goal. They are immutable.
type Answers = *prover.View

// Rows are some answers as the values of the goal's variables.
type Rows = prover.Rows

// Ask returns all the answers of a goal. A goal from [syntax.Parse] or [term.Freeze]
// is a prepared query: asking it again takes no lock and allocates nothing.
// With an error, the answers are those found by then.
func (t Theory) Ask(ctx context.Context, goal term.Term) (Answers, error) {
	return t.context.Ask(ctx, goal, 0)
}

// AskFirst is [Theory.Ask], but may stop once it has n answers, so the goal may have infinitely many.
func (t Theory) AskFirst(ctx context.Context, goal term.Term, n int) (Answers, error) {
	return t.context.Ask(ctx, goal, n)
}

// Any returns the index of the first goal that has a true answer, or -1. It keeps nothing for a later
// lookup, so it is the cheaper way to ask once. With an error, the index is that of the undecided goal.
func (t Theory) Any(ctx context.Context, goals ...term.Term) (int, error) {
	return t.context.Any(ctx, goals...)
}

// Transient returns a Go context for goals whose theories will not be visited again, such as the states along a plan.
// The tree keeps nothing for those theories once it has left them, which saves memory.
func Transient(ctx context.Context) context.Context { return prover.Transient(ctx) }

// A Lane is a tree of its own for some of a family's goals, which then neither wait for the others nor hold them up.
type Lane = prover.Lane

// NewLane returns a lane for the theory's family.
func (t Theory) NewLane() Lane { return t.context.NewLane() }

// Demo yields each answer of a goal once, and then any error. Each ? in the goal
// stands for the next of args, so data is never read as part of a goal.
//
// Answers come in the standard order of terms, except that a set which is infinite,
// or too large to finish in one go, starts to come in the order found.
func (t Theory) Demo(ctx context.Context, goal string, args ...term.Term) iter.Seq2[Answer, error] {
	return func(yield func(Answer, error) bool) {
		s, err := syntax.Fill(goal, syntax.Pos{File: "goal", Line: 1, Column: 1}, t.Operators(), args...)
		if err != nil {
			yield(Answer{}, err)
			return
		}
		s = s.AsGoal()
		p := newProjection(s)
		for batch, err := range t.batches(ctx, s.Term) {
			for _, instance := range batch.answers {
				if answer, fresh := p.project(instance); fresh && !yield(answer, nil) {
					return
				}
			}
			if err != nil {
				yield(Answer{}, err)
			}
		}
	}
}

// A batch is some more answers of a goal.
type batch struct {
	answers []term.Term
	last    bool
}

// batches yields the answers of a goal as they are found. An error comes with the last batch.
func (t Theory) batches(ctx context.Context, goal term.Term) iter.Seq2[batch, error] {
	return func(yield func(batch, error) bool) {
		var seen term.Index
		for want := 1; ; want = 2*seen.Len() + 1 {
			view, err := t.context.Ask(ctx, goal, want)
			b := batch{slices.Collect(view.All()), err != nil || view.Complete()}
			if !b.last || seen.Len() > 0 {
				b.answers = slices.DeleteFunc(b.answers, func(answer term.Term) bool { return !seen.Add(answer) })
			}
			if view.Complete() {
				slices.SortFunc(b.answers, term.Compare)
			}
			if !yield(b, cmp.Or(err, view.Decided())) || b.last {
				return
			}
		}
	}
}

// An Answer is one way in which a goal holds.
type Answer struct {
	// Goal is the goal with the answer filled in.
	Goal term.Term
	// Bindings has the goal's variables in order of appearance, but for those whose names start with _.
	Bindings []Binding
}

// A Binding is the value of a variable.
type Binding struct {
	Name  string
	Value term.Term
}

// Get returns the value of the named variable, or nil if the goal has none of that name.
func (a Answer) Get(name string) term.Term {
	for _, b := range a.Bindings {
		if b.Name == name {
			return b.Value
		}
	}
	return nil
}

// String returns the bindings as in "X = a, Y = b", or "true" if there are none.
func (a Answer) String() string {
	if len(a.Bindings) == 0 {
		return "true"
	}
	parts := make([]string, len(a.Bindings))
	for i, b := range a.Bindings {
		parts[i] = b.Name + " = " + syntax.Writer{Priority: 699}.Format(b.Value)
	}
	return strings.Join(parts, ", ")
}

// A projection turns instances of a goal into answers, which show only its named variables.
type projection struct {
	goal  term.Term
	names []string
	shown []term.Term // the slot of each name
	seen  term.Index
}

func newProjection(goal syntax.Sentence) *projection {
	p := &projection{goal: goal.Term}
	for slot, name := range goal.Variables {
		if !strings.HasPrefix(name, "_") {
			p.names, p.shown = append(p.names, name), append(p.shown, term.Slot(slot))
		}
	}
	return p
}

// project returns the answer for an instance, and whether it differs from all so far.
func (p *projection) project(instance term.Term) (Answer, bool) {
	var trail term.Trail
	frame := make(term.Frame, term.Slots(p.goal))
	trail.Match(p.goal, frame, trail.Thaw(instance))
	values := term.Freeze(trail.Build(term.New(term.Curly, p.shown...), frame))
	_, args, _ := term.Callable(values)
	answer := Answer{Goal: instance, Bindings: make([]Binding, len(args))}
	for i, value := range args {
		answer.Bindings[i] = Binding{p.names[i], value}
	}
	return answer, p.seen.Add(values)
}

func compareAnswers(a, b Answer) int {
	return slices.CompareFunc(a.Bindings, b.Bindings, func(x, y Binding) int { return term.Compare(x.Value, y.Value) })
}
