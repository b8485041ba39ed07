package tracker

import (
	"context"
	"slices"
	"strings"

	"golang.org/x/sync/semaphore"

	"github.com/cairn/cairn/meta"
	"github.com/cairn/cairn/prover/term"
)

// A watch has no queue. It holds the answers that it last reported, and compares them with
// those of a later state when it is read. So the writer does nothing for it, it needs no
// closing, and whatever happened while its reader was busy comes as one change.

// A Watch follows the true answers of a goal.
type Watch struct {
	tracker *Tracker
	goal    term.Term
	heading heading
	shown   []int // the slots of the named variables

	lock    *semaphore.Weighted // guards the fields below
	version int64               // the last version that was seen
	view    meta.Answers        // the answers at that version
	// If the goal has hidden variables, whose names start with _, several of its instances may give one answer. support counts them.
	support map[string]int
}

// A Change is what a goal's answers gained and lost up to a version, each in the standard order of terms.
type Change struct {
	Version        int64
	Added, Removed []Answer
}

// Empty reports whether the answers are the same as before.
func (c Change) Empty() bool { return len(c.Added)+len(c.Removed) == 0 }

// Watch starts to follow a goal. It returns the present answers too, as a change from none.
func (t *Tracker) Watch(ctx context.Context, goal string, args ...any) (*Watch, Change, error) {
	s, err := t.world.parse(ctx, "goal", goal, args)
	if err != nil {
		return nil, Change{}, err
	}
	w := &Watch{tracker: t, goal: s.Term, heading: heading{operators: t.world.operators}, lock: semaphore.NewWeighted(1)}
	for slot, name := range s.Variables {
		if strings.HasPrefix(name, "_") {
			w.support = map[string]int{}
		} else {
			w.heading.names, w.shown = append(w.heading.names, name), append(w.shown, slot)
		}
	}
	first, err := w.advance(ctx, t.Now())
	if err != nil {
		return nil, Change{}, err
	}
	return w, first, nil
}

// Next waits until the answers differ from those last reported, and returns the
// difference. After an error nothing is lost: the next call tries again.
func (w *Watch) Next(ctx context.Context) (Change, error) {
	if err := w.lock.Acquire(ctx, 1); err != nil {
		return Change{}, err
	}
	defer w.lock.Release(1)
	for {
		state, err := w.tracker.await(ctx, w.version)
		if err != nil {
			return Change{}, err
		}
		if change, err := w.advance(ctx, state); err != nil || !change.Empty() {
			return change, err
		}
	}
}

// Advance returns the difference, which may be empty, from the answers last reported to those
// in a state. It is for a program that wants every version, or would rather not wait.
func (w *Watch) Advance(ctx context.Context, state *State) (Change, error) {
	if err := w.lock.Acquire(ctx, 1); err != nil {
		return Change{}, err
	}
	defer w.lock.Release(1)
	return w.advance(ctx, state)
}

func (w *Watch) advance(ctx context.Context, state *State) (Change, error) {
	view, err := state.theory.Ask(state.reading(ctx), w.goal)
	if err != nil {
		return Change{}, err
	}
	return w.report(state, view), nil
}

// report returns the change to the answers that the goal has in a state, which become those last reported.
func (w *Watch) report(state *State, view meta.Answers) Change {
	gone, come := view.Since(w.view)
	w.version, w.view = state.version, view
	if state.isWhatIf {
		w.version-- // the real state of that version is still to be seen
	}
	answers := w.appendAnswers(w.appendAnswers(make([]Answer, 0, come.Len()+gone.Len()), come), gone)
	change := Change{state.version, slices.Clip(answers[:come.Len()]), answers[come.Len():]}
	if w.support != nil {
		change.Added = w.tally(change.Added, +1) // first, so that an answer with new support never lapses
		change.Removed = w.tally(change.Removed, -1)
	}
	return change
}

func (w *Watch) appendAnswers(answers []Answer, rows meta.Rows) []Answer {
	for i := range rows.Len() {
		answers = append(answers, Answer{&w.heading, rows.Row(i)})
	}
	return answers
}

// tally takes the hidden variables out of some answers, and adds by to the support of each.
// It returns the answers that gained their first support, or lost their last.
func (w *Watch) tally(answers []Answer, by int) (kept []Answer) {
	for _, a := range answers {
		shown := make([]term.Term, len(w.shown))
		for i, slot := range w.shown {
			shown[i] = a.terms[slot]
		}
		tuple := term.Freeze(term.List(shown...))
		a.terms, _ = term.Items(tuple)
		key := formatTerm(tuple)
		before := w.support[key]
		w.support[key] += by
		if before+by == 0 {
			delete(w.support, key)
		}
		if before == 0 || before+by == 0 {
			kept = append(kept, a)
		}
	}
	slices.SortFunc(kept, func(a, b Answer) int { return slices.CompareFunc(a.terms, b.terms, term.Compare) })
	return kept
}
