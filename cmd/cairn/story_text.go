package main

import (
	"context"
	"fmt"
	"math/big"
	"slices"
	"strings"

	"github.com/cairn/cairn/cmd/cairn/internal/screen"
	"github.com/cairn/cairn/prover/term"
	"github.com/cairn/cairn/worlds/report"
	"github.com/cairn/cairn/worlds/story"
	"github.com/cairn/cairn/worlds/words"
)

// This file tells a story in words: a timeline, with the reason for each answer, and the verdict.

func (r *run) printStory(ctx context.Context, t storyResult) {
	if t.Scenario != nil {
		r.out.Line("%s\n", r.out.Paint(screen.Bold, words.Printable(t.Name)))
	}
	if start := t.Opening; start.Histories != nil {
		notes := t.facts("holds", start.Change.Kept, start.Change.Unlisted)
		if len(t.Story.Unknown) > 0 {
			notes = append(notes, histories(start.Histories))
		}
		r.printEntry("  0.", "start", notes)
		for _, told := range t.Lines {
			r.printTold(t, told)
		}
		r.out.Line("")
	}
	if !t.Impossible && t.stopped == "" {
		r.printSurvivors(ctx, t)
	}
	_, found := t.verdict()
	r.out.Say(found.style(), t.summary()...)
	if t.Scenario != nil {
		r.printStats(r.workOf(t.Start.Stats()))
	}
}

func (r *run) printTold(t storyResult, told story.Told) {
	switch told.Kind {
	case story.Do:
		c := told.Change
		notes := slices.Concat(t.facts("deleted", c.Deleted, 0), t.facts("added", c.Added, 0), t.facts("persisted", c.Kept, c.Unlisted))
		if told.States > 0 && len(c.Deleted)+len(c.Added) == 0 {
			notes = append([]string{"changes nothing"}, notes...)
		}
		if told.Refusal != nil {
			notes = append(notes, fmt.Sprintf("drops %s: %s %s", histories(told.Dropped), t.Say(told.Refusal.Step), t.Explain(told.Refusal)))
		}
		if told.States > 0 && (len(told.Event) > 1 || told.Refusal != nil) {
			notes = append(notes, histories(told.Histories)+", in "+words.Count(told.States, "state"))
		}
		r.printEntry(fmt.Sprintf("%3d.", told.Step), t.heading(told), notes)
	case story.Observe:
		note := "drops nothing"
		if told.Dropped.Sign() > 0 {
			note = fmt.Sprintf("drops %s, and leaves %s", histories(told.Dropped), amount(told.Histories))
		}
		r.printEntry("", t.heading(told), append([]string{note}, t.reasons(told)...))
	case story.Ask:
		answer := r.out.Paint([...]screen.Style{story.Yes: screen.Green, story.No: screen.Red, story.Unknown: screen.Yellow}[told.Answer], told.Answer.String())
		if told.Unexpected() {
			answer += r.out.Paint(screen.Red, ", but "+told.Expect.String()+" was expected")
		} else if told.Expect != story.None {
			answer += ", as expected"
		}
		r.printEntry("", t.heading(told)+": "+answer, t.reasons(told))
	}
}

func (r *run) printEntry(number, heading string, notes []string) {
	r.out.Line("%s %s", r.out.Paint(screen.Bold, fmt.Sprintf("%4s", number)), heading)
	for _, note := range notes {
		r.out.Line("       %s", r.out.Paint(screen.Faint, note))
	}
}

// heading words a line as it was written, as in "ask loaded at 0".
func (t task) heading(told story.Told) string {
	switch {
	case told.Kind == story.Do:
		return "do " + t.alternatives(told.Event)
	case told.At < told.Step:
		return fmt.Sprintf("%v %s at %d", told.Kind, t.goalOf(told), told.At)
	}
	return fmt.Sprintf("%v %s", told.Kind, t.goalOf(told))
}

func (t task) goalOf(told story.Told) string {
	t.Variables = told.Goal.Variables
	return t.Format(told.Goal.Term)
}

func (t task) alternatives(event [][]term.Term) string {
	return words.Series(words.FirstFew(event, 0, t.simultaneous), "or")
}

func (t task) simultaneous(actions []term.Term) string {
	return strings.Join(each(actions, t.Say), " with ")
}

// facts returns a line for the facts that all histories have, and one for those that only some have.
func (t task) facts(verb string, facts []story.Fact, unlisted int) (lines []string) {
	t.Priority = 999 // that of an item in a list
	for _, always := range []bool{true, false} {
		some := slices.DeleteFunc(slices.Clone(facts), func(f story.Fact) bool { return f.Always != always })
		if len(some) > 0 {
			lines = append(lines, verb+": "+strings.Join(words.FirstFew(some, unlisted, func(f story.Fact) string { return t.Format(f.Clause) }), ", "))
		}
		verb, unlisted = verb+" in some", 0
	}
	return lines
}

// reasons says what an answer rests on.
func (t storyResult) reasons(told story.Told) (lines []string) {
	for _, c := range told.Cases {
		grounds := each(c.Grounds, t.ground)
		if len(told.Cases) == 1 && c.Answer != story.Unknown && c.Histories.Cmp(big.NewInt(1)) == 0 {
			lines = grounds
			break
		}
		lead := [...]string{story.Yes: "true", story.No: "false", story.Unknown: "undefined, through a loop of negations,"}[c.Answer]
		lead += " in " + histories(c.Histories)
		if len(grounds) > 0 && c.Histories.Cmp(big.NewInt(1)) > 0 {
			lead += "; in one of them"
		}
		if len(grounds) > 0 {
			lead += ": " + strings.Join(grounds, "; ")
		}
		lines = append(lines, lead)
	}
	if len(told.RuledOut) > 0 {
		culprits := words.FirstFew(told.RuledOut, 0, func(i int) string { return t.place(t.Lines[i]) })
		lines = append(lines, "the other answer was ruled out by "+words.Series(culprits, "and"))
	}
	return lines
}

func (t storyResult) ground(g story.Ground) string {
	t.Priority = 699 // so that a conjunction gets brackets
	if n := term.Slots(g.Goal); n == len(slices.Collect(term.Variables(g.Goal))) {
		t.Variables = slices.Repeat([]string{"_"}, n) // none needs a name
	}
	goal := t.Format(g.Goal)
	switch {
	case g.Since == 0 && g.Holds:
		return goal + " has held from the start"
	case g.Since == 0:
		return goal + " has been false from the start"
	}
	return fmt.Sprintf("%s became %t at step %d (%s)", goal, g.Holds, g.Since, t.simultaneous(g.By))
}

// place names a line, and where it stands in the story.
func (t storyResult) place(told story.Told) string {
	if told.Kind == story.Do {
		return fmt.Sprintf("step %d (%s)", told.Step, t.heading(told))
	}
	return fmt.Sprintf("%s after step %d", t.heading(told), told.Step)
}

func (t storyResult) summary() (lines []string) {
	for _, told := range t.unexpected() {
		lines = append(lines, fmt.Sprintf("Unexpected: %s is %v, not %v (%s).", t.place(told), told.Answer, told.Expect, words.Printable(report.Source(told.Pos))))
	}
	switch last := t.last(); {
	case t.Impossible:
		return append(lines, fmt.Sprintf("Impossible: %s (%s).", t.deadEnd(), words.Printable(report.Source(last.Pos))))
	case t.stopped != "":
		return append(lines, fmt.Sprintf("Stopped: %s.", t.stopped))
	default:
		text := fmt.Sprintf("%s, %s.", histories(last.Histories), words.Count(last.States, "end state"))
		if len(lines) == 0 && slices.ContainsFunc(t.Lines, func(told story.Told) bool { return told.Expect != story.None }) {
			text += " Every answer is as expected."
		}
		return append(lines, text)
	}
}

func (t storyResult) deadEnd() string { return "no history survives " + t.place(t.last()) }

func histories(n *big.Int) string {
	if n.Cmp(big.NewInt(1)) == 0 {
		return "1 history"
	}
	return amount(n) + " histories"
}

// amount writes a count, which can have more digits than a line has room for.
func amount(n *big.Int) string {
	if n.BitLen() > 64 {
		return "about " + new(big.Float).SetPrec(53).SetInt(n).Text('e', 1)
	}
	return n.String()
}
