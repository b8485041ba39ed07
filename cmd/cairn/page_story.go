package main

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/cairn/cairn/cmd/cairn/internal/figure"
	"github.com/cairn/cairn/worlds/story"
)

// storyPage shows the first few histories that survive. They share the moments of their common past.
func (r *run) storyPage(ctx context.Context, t storyResult) error {
	return r.writePage(ctx, t.task, func(_ context.Context, d *pageDraft) {
		d.notes = t.summary()
		known := map[momentKey]int{}
		for h := range t.Histories() {
			if len(d.histories) == pageHistories || len(d.moments) > pageSteps {
				d.note("This page has the first %d of %s.", len(d.histories), histories(t.last().Histories))
				break
			}
			if len(h) > pageSteps+1 {
				h = h[:pageSteps+1]
				d.note("This page has the first %d steps.", pageSteps)
			}
			d.addHistory(t, h, known)
		}
		if d.moments == nil {
			d.moments = []moment{{title: "start", theory: d.Start}}
		}
		for _, told := range t.Lines {
			if title := t.goalOf(told); told.Kind != story.Do && !slices.ContainsFunc(d.goals, func(g pageGoal) bool { return g.title == title }) {
				d.goals = append(d.goals, pageGoal{title, told.Goal})
			}
		}
		d.addConditions(d.Stepper())
	})
}

// A momentKey identifies a moment that histories share: by the index of its parent, its actions and its state.
type momentKey struct {
	from  int
	title string
	state uint64
}

func (d *pageDraft) addHistory(t storyResult, h story.History, known map[momentKey]int) {
	history := figure.History{Title: fmt.Sprintf("History %d: %s", len(d.histories)+1, strings.Join(t.choices(h), ", "))}
	from := -1
	for step, m := range h {
		key := momentKey{from, cmp.Or(t.simultaneous(m.Actions), "start"), m.State.Fingerprint()}
		at, ok := known[key]
		if !ok {
			at, known[key] = len(d.moments), len(d.moments)
			d.moments = append(d.moments, moment{title: key.title, theory: m.State, back: max(at-1-max(from, 0), 0), opens: step == 0})
		}
		var remarks []string
		for _, told := range t.Lines {
			if told.Step == step && told.Kind == story.Observe {
				remarks = append(remarks, t.heading(told))
			} else if told.Step == step && told.Kind == story.Ask {
				remarks = append(remarks, t.heading(told)+": "+told.Answer.String())
			}
		}
		history.Steps, from = append(history.Steps, figure.Step{Moment: at, Remarks: remarks}), at
	}
	d.histories = append(d.histories, history)
}
