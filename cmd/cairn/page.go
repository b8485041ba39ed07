package main

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/cairn/cairn/cmd/cairn/internal/figure"
	"github.com/cairn/cairn/planner"
	"github.com/cairn/cairn/prover/syntax"
	"github.com/cairn/cairn/prover/term"
	"github.com/cairn/cairn/worlds/words"
)

// This file makes the page of --html. A plan, a story and a list of changes each become
// some moments, some histories through them, and some goals to draw over them.

// The most that a page has. It says so when it leaves something out.
const (
	pageSteps     = 500
	pageHistories = 16
	pageGoals     = 8
	pageBlocks    = 300
	pageFacts     = 100
	// A state of more clauses than this is shown only by its changes.
	pageClauses = 2000
)

// A pageDraft is a page before its states and trees are drawn.
type pageDraft struct {
	task
	notes     []string
	moments   []moment
	histories []figure.History // if nil, there is one, through all the moments
	goals     []pageGoal
	limit     int
}

// A pageGoal is a goal whose tree a page shows.
type pageGoal struct {
	title string
	syntax.Sentence
}

func (d *pageDraft) note(format string, args ...any) {
	d.notes = append(d.notes, fmt.Sprintf(format, args...))
}

func (d *pageDraft) finish(ctx context.Context) figure.Page {
	page := figure.Page{Title: words.Printable(d.Name), Moments: d.pageMoments(d.moments), Histories: d.histories}
	if page.Histories == nil {
		page.Histories = []figure.History{{Steps: make([]figure.Step, len(d.moments))}}
		for i := range d.moments {
			page.Histories[0].Steps[i].Moment = i
		}
	}
	if len(d.goals) > pageGoals {
		d.note("It has the trees of the first %d of %d goals.", pageGoals, len(d.goals))
		d.goals = d.goals[:pageGoals]
	}
	for _, goal := range d.goals {
		tree, err := drawTree(ctx, goal.Sentence, d.moments, min(d.limit, 2*d.limit/len(d.goals)))
		if err != nil {
			d.note("The tree of %s is left out: %s.", goal.title, whyStopped(ctx, err))
			continue
		}
		page.Tabs = append(page.Tabs, figure.Tab{Title: cmp.Or(goal.title, tree.Goal), Tree: tree})
	}
	page.Notes = d.notes
	return page
}

// pageMoments shows each moment as towers, and as the clauses that changed and persisted.
func (t task) pageMoments(history []moment) []figure.Moment {
	shown, large := make([]figure.Moment, len(history)), len(t.Start.Clauses()) > pageClauses
	fluents := t.changing(history)
	for i, m := range history {
		page, before := &shown[i], m.theory
		if i > 0 && !m.opens {
			before = history[i-1-m.back].theory
		}
		gone, come := before.Diff(m.theory)
		page.Title, page.Deleted, page.Added = words.Printable(m.title), t.pageClauses(gone), t.pageClauses(come)
		page.Large = large
		if large {
			continue
		}
		if towers, held, ok := t.towers(m.theory); ok && len(slices.Concat(towers...)) <= pageBlocks {
			page.Towers, page.Held = towers, held
		}
		facts := fluentFacts(m.theory, fluents)
		if page.Towers != nil {
			facts = undrawn(facts)
		}
		page.Facts = t.pageClauses(slices.DeleteFunc(facts, func(fact term.Term) bool { return !before.Has(fact) }))
	}
	return shown
}

// changing returns the predicates that an action can change, and those that a history did.
func (t task) changing(history []moment) []term.Indicator {
	fluents := t.Fluents()
	for i, m := range history[1:] {
		gone, come := history[i].theory.Diff(m.theory)
		for _, clause := range append(gone, come...) {
			if pred := term.PredicateOf(clause); !slices.Contains(fluents, pred) {
				fluents = append(fluents, pred)
			}
		}
	}
	return fluents
}

func (t task) pageClauses(clauses []term.Term) []string {
	return firstLines(clauses, pageFacts, "clause", t.Say)
}

func (r *run) treePage(ctx context.Context, q treeQuestion, limit int) error {
	return r.writePage(ctx, q.task, func(_ context.Context, d *pageDraft) {
		d.moments, d.goals, d.limit = q.history, []pageGoal{{"", q.goal}}, limit
	})
}

// planPage replays the plan. Its trees are those that a planner asks for: what can be done, and whether the goal holds.
func (r *run) planPage(ctx context.Context, a planResult) error {
	return r.writePage(ctx, a.task, func(ctx context.Context, d *pageDraft) {
		d.notes, d.moments = a.summary(), []moment{{title: "start", theory: d.Start}}
		stepper := d.Stepper()
		for i, step := range a.Plan[:min(len(a.Plan), pageSteps)] {
			next, _, err := stepper.Apply(ctx, d.moments[i].theory, step)
			if err != nil {
				break // only a limit can stop a plan that has been checked
			}
			d.moments = append(d.moments, moment{title: d.Say(step), theory: next})
		}
		if shown := len(d.moments) - 1; shown < len(a.Plan) {
			d.note("This page has the first %s.", words.Count(shown, "step"))
		}
		d.addConditions(stepper)
		d.goals = slices.Insert(d.goals, min(len(d.goals), pageGoals-1), pageGoal{"the goal", inOrder(stepper, d.Goal)})
	})
}

// addConditions adds the goals whose answers are the steps that can be taken.
func (d *pageDraft) addConditions(stepper *planner.Stepper) {
	for _, action := range d.Actions {
		if action.If != nil && action.If != term.Term(term.True) {
			condition := syntax.Sentence{Term: action.If, Variables: action.Variables, Pos: action.Pos}
			d.goals = append(d.goals, pageGoal{"the condition of " + d.Signature(action), inOrder(stepper, condition)})
		}
	}
}

// inOrder puts the tests and negations of a condition after the goals that bind them, as the planner does.
// That renumbers its variables, so they keep their names only if nothing moves.
func inOrder(stepper *planner.Stepper, condition syntax.Sentence) syntax.Sentence {
	if ordered := stepper.Order(condition.Term); !term.Equal(ordered, term.Freeze(term.And(term.Conjuncts(condition.Term)...))) {
		return syntax.Sentence{Term: ordered, Pos: condition.Pos}
	}
	return condition
}
