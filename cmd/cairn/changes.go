package main

import (
	"cmp"
	"context"
	"errors"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/cairn/cairn/meta"
	"github.com/cairn/cairn/planner"
	"github.com/cairn/cairn/prover/sld"
	"github.com/cairn/cairn/prover/syntax"
	"github.com/cairn/cairn/prover/term"
)

// This file is --after, --add and --delete. The cli package keeps no order between
// flags, and its slice flags split at commas, so all three append to one list.

// A change is one use of one of the flags.
type change struct{ flag, text string }

type changes []change

func (list *changes) flags() []cli.Flag {
	flag := func(name, usage string) cli.Flag {
		return &cli.GenericFlag{Name: name, Usage: usage, Value: appender{name, list}}
	}
	return []cli.Flag{
		flag("after", "first do this `ACTION` of the scenario"),
		flag("add", "first add this `CLAUSE`"),
		flag("delete", "first delete this `CLAUSE`"),
	}
}

// An appender is the value of a flag that makes a change.
type appender struct {
	flag string
	list *changes
}

func (a appender) String() string { return "" }

func (a appender) Set(text string) error {
	*a.list = append(*a.list, change{a.flag, text})
	return nil
}

// history returns a moment for the theory of a Prolog file or a scenario, and one for the theory after each of some changes.
func (r *run) history(ctx context.Context, arg string, list changes) (task, []moment, error) {
	t, err := r.programOrScenario(ctx, arg)
	if err != nil {
		return t, nil, err
	}
	theory := t.Start
	history := []moment{{title: "start", theory: theory}}
	for i, c := range list {
		s, err := r.parse("--"+c.flag, c.text, theory.Operators())
		if err != nil {
			return t, nil, err
		}
		theory, err = r.changeAll(ctx, t, theory, c.flag, s)
		if err != nil {
			return t, nil, err
		}
		history = t.record(history, c.flag, s, theory, i > 0 && list[i-1].flag == "delete")
	}
	if len(list) == 0 || list[len(list)-1].flag == "after" {
		return t, history, nil
	}
	return t, history, r.warnIfBroken(ctx, t, theory)
}

func (r *run) warnIfBroken(ctx context.Context, t task, theory meta.Theory) error {
	changed := planner.Problem{Start: theory, Constraints: t.Constraints}
	breach, err := changed.Stepper().Broken(ctx, theory)
	if breach != nil {
		refusal := &planner.Refusal{Constraint: breach.Constraint, Because: breach.Because}
		r.warn([]*syntax.Error{syntax.Errorf(syntax.Pos{}, "the changed state %s", t.Explain(refusal))})
	}
	return err
}

// changeAll does what a flag says. Commas make its value a list, as they do in a scenario.
func (r *run) changeAll(ctx context.Context, t task, theory meta.Theory, flag string, s syntax.Sentence) (_ meta.Theory, err error) {
	for _, part := range s.Conjuncts() {
		theory, err = r.change(ctx, t, theory, flag, part)
		if err != nil {
			break
		}
	}
	return theory, err
}

func (r *run) change(ctx context.Context, t task, before meta.Theory, flag string, s syntax.Sentence) (after meta.Theory, err error) {
	clause, err := sld.Translate(term.Freeze(s.Term)) // a grammar rule means what it does in a file
	if err != nil {
		return before, syntax.Errorf(s.Pos, "%w", err)
	}
	clause = term.Freeze(clause)
	switch flag {
	case "add":
		after, err = before.Add(clause)
	case "delete":
		after, err = before.Delete(clause)
		if err == nil && after == before {
			r.warn([]*syntax.Error{{Pos: s.Pos, Message: "there is no such clause, so nothing is deleted",
				Hint: "a clause is matched as it is written: a variable stands only for a variable"}})
		}
	default:
		after, _, err = t.Stepper().Apply(ctx, before, clause)
	}
	if refusal, ok := errors.AsType[*planner.Refusal](err); ok {
		fault := syntax.Errorf(s.Pos, "%s %s", t.Say(s.Term), t.Explain(refusal))
		if refusal.Unknown && len(t.Actions) == 0 {
			fault.Hint = t.file + " has no actions: use --add and --delete"
		} else if refusal.Unknown {
			fault.Hint = t.SuggestAction(s.Term)
		}
		return before, fault
	}
	if err != nil && !isLimit(ctx, err) {
		fault := *faultOf(err)
		fault.Pos = cmp.Or(fault.Pos, s.Pos)
		return before, &fault
	}
	return after, err
}

// A moment is a theory, and how it came about.
type moment struct {
	title  string
	theory meta.Theory
	// back is the number of moments in the list between this one and its parent. It is 0 unless the history branches.
	back int
	// opens is set if it is the start of another history, and so has no change of its own to show.
	opens bool
	// written has the clauses that were added, for the names of their variables.
	written []syntax.Sentence
}

// record appends the moment after a change. An addition that follows a
// deletion is one change with it, a replacement, unless it only undoes it.
func (t task) record(history []moment, flag string, s syntax.Sentence, theory meta.Theory, afterDelete bool) []moment {
	t.Variables, t.MaxBytes = s.Variables, 200
	m := moment{title: strings.TrimPrefix(flag+" ", "after ") + t.Format(s.Term), theory: theory, written: s.Conjuncts()}
	if last := len(history) - 1; flag == "add" && afterDelete && theory != history[last-1].theory {
		m.title, history = history[last].title+", "+m.title, history[:last]
	}
	return append(history, m)
}
