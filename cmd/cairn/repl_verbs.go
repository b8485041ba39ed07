package main

import (
	"context"
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strings"

	"github.com/cairn/cairn/cmd/cairn/internal/screen"
	"github.com/cairn/cairn/meta"
	"github.com/cairn/cairn/planner"
	"github.com/cairn/cairn/prover/syntax"
	"github.com/cairn/cairn/prover/term"
	"github.com/cairn/cairn/worlds/words"
)

// A verb is one of the REPL's commands.
type verb struct {
	// aliases has its other names, with spaces between them.
	name, aliases string
	// takes is its argument, in square brackets if that is optional.
	takes, meaning string
	do             func(*repl, context.Context, typedText) error
}

// verbs lists the commands. The first is that of a line which names none.
func verbs() []verb {
	return []verb{
		{"ask", "?-", "GOAL", `answer a goal; the word "ask" may be left out`, (*repl).ask},
		{"why", "", "GOAL", "show its proofs, or what stands in the way", (*repl).why},
		{"tree", "", "GOAL", "show its search tree, and what the last change did to that", (*repl).tree},
		{"add", "", "CLAUSE", "add facts or a rule", changer("add")},
		{"delete", "", "CLAUSE", "delete facts or a rule", changer("delete")},
		{"do", "", "ACTION", "do an action of the scenario", changer("after")},
		{"undo", "", "", "go back to the theory before", (*repl).undo},
		{"name", "", "[NAME]", "name this theory, or list the names", (*repl).name},
		{"switch", "", "NAME", "go to a named theory", (*repl).switchTo},
		{"diff", "", "[NAME] [NAME]", "compare two theories: by default, the one before and this", (*repl).diff},
		{"show", "", "", "show the state", (*repl).show},
		{"list", "", "", "list the clauses", (*repl).list},
		{"plan", "", "[GOAL]", "plan from here to a goal: by default, the scenario's", (*repl).plan},
		{"help", "?", "", "show this", (*repl).help},
		{"quit", "exit halt", "", "leave", func(*repl, context.Context, typedText) error { return errQuit }},
	}
}

func (s *repl) help(context.Context, typedText) error {
	for _, v := range verbs() {
		s.out.Line("  %-19s %s", v.name+" "+v.takes, v.meaning)
	}
	return nil
}

func (s *repl) sentence(arg typedText) (syntax.Sentence, error) {
	return syntax.Parse(arg.text, arg.pos, s.task.Operators)
}

// goal reads a goal, and warns of its likely slips.
func (s *repl) goal(arg typedText) (syntax.Sentence, error) {
	goal, err := s.sentence(arg)
	if err != nil {
		if parts := strings.Fields(arg.text); arg.pos.Column == 1 && len(parts) > 1 && namePattern.MatchString(parts[0]) {
			fault := *faultOf(err)
			fault.Hint = syntax.DidYouMean(parts[0], each(verbs(), func(v verb) string { return v.name }), fault.Hint)
			return goal, &fault
		}
		return goal, err
	}
	goal = goal.AsGoal()
	if _, isRule := term.ArgsOf(goal.Term, term.Neck, 2); isRule {
		return goal, &syntax.Error{Pos: goal.Pos, Message: "this is a rule, not a goal", Hint: `put "add" before it`}
	}
	warnings := s.now().Warnings(goal)
	if pred, _, _ := term.Callable(goal.Term); pred.Arity == 1 && databaseBuiltin.MatchString(pred.Name.String()) {
		warnings = append(warnings, &syntax.Error{Pos: goal.Pos, Message: "what " + pred.Name.String() + " does lasts only for this goal",
			Hint: `change the theory with "add" and "delete"`})
	}
	s.warnOnce(warnings)
	return goal, nil
}

// databaseBuiltin matches the built-ins that change the clauses at a Prolog prompt, but here only for one goal.
var databaseBuiltin = regexp.MustCompile(`^(assert[az]?|retract(all)?)$`)

func (s *repl) ask(ctx context.Context, arg typedText) error { return s.answer(ctx, arg, false) }
func (s *repl) why(ctx context.Context, arg typedText) error { return s.answer(ctx, arg, true) }

func (s *repl) answer(ctx context.Context, arg typedText, why bool) error {
	goal, err := s.goal(arg)
	if err != nil {
		return err
	}
	q := query{run: s.run, QueryOptions: meta.QueryOptions{Limit: s.limit, Why: why}}
	theory, options := s.now(), q.QueryOptions
	result, err := await(ctx, searchGrace, func() (meta.Result, error) { return theory.Query(ctx, goal, options) })
	if err == nil {
		q.print(ctx, queryResult{Result: result, Writer: s.task.Writer})
	}
	return err
}

func (s *repl) tree(ctx context.Context, arg typedText) error {
	goal, err := s.goal(arg)
	if err != nil {
		return err
	}
	tree, err := drawTree(ctx, goal, s.undoStack[max(len(s.undoStack)-2, 0):], treeLimit)
	if err == nil {
		tree.PrintOutline(s.out)
	}
	return err
}

// changer returns the command that does what one of query's flags does. All of a line's changes are made, or none.
func changer(flag string) func(*repl, context.Context, typedText) error {
	return func(s *repl, ctx context.Context, arg typedText) error {
		sentence, err := s.sentence(arg)
		if err != nil {
			return err
		}
		now := s.now()
		next, err := await(ctx, searchGrace, func() (meta.Theory, error) {
			next, err := s.changeAll(ctx, s.task, now, flag, sentence)
			if err != nil {
				return next, err
			}
			return next, s.warnIfBroken(ctx, s.task, next)
		})
		if err != nil {
			return err
		}
		s.printDiff(s.now(), next)
		s.undoStack = s.task.record(s.undoStack, flag, sentence, next, false)
		return nil
	}
}

func (s *repl) printDiff(from, to meta.Theory) {
	gone, come := from.Diff(to)
	s.printClauses(s.out.Paint(screen.Red, "-")+" ", gone)
	s.printClauses(s.out.Paint(screen.Green, "+")+" ", come)
	if from == to {
		s.out.Line("no difference")
	}
}

func (s *repl) printClauses(mark string, clauses []term.Term) {
	w := s.task.Writer
	w.Variables = strings.Split("ABCDEFGHIJKLMNOPQRSTUVWXYZ", "") // a theory does not keep their names
	for _, line := range firstLines(clauses, s.limit, "clause", w.Format) {
		s.out.Line("%s%s", mark, line)
	}
}

func (s *repl) undo(_ context.Context, arg typedText) error {
	if len(s.undoStack) == 1 {
		return syntax.Errorf(syntax.Pos{File: arg.pos.File, Line: arg.pos.Line, Column: 1}, "there is nothing to undo")
	}
	from := s.now()
	s.undoStack = s.undoStack[:len(s.undoStack)-1]
	s.printDiff(from, s.now())
	return nil
}

var namePattern = regexp.MustCompile(`^[\pL\pN_-]+$`)

func (arg typedText) words() []string {
	return strings.Fields(strings.TrimSuffix(strings.TrimSpace(arg.text), "."))
}

func (s *repl) name(_ context.Context, arg typedText) error {
	switch parts := arg.words(); {
	case len(parts) == 1 && namePattern.MatchString(parts[0]):
		s.names[parts[0]] = s.now()
		return nil
	case len(parts) > 0:
		return &syntax.Error{Pos: arg.pos, Message: "a name is one word", Hint: "use letters, digits, _ and -"}
	}
	for _, name := range slices.Sorted(maps.Keys(s.names)) {
		if gone, come := s.names[name].Diff(s.now()); len(gone)+len(come) == 0 {
			s.out.Line("%s: this theory", name)
		} else {
			s.out.Line("%s: differs in %s", name, words.Count(len(gone)+len(come), "clause"))
		}
	}
	return nil
}

// named returns the theories that an argument names, and refuses more than most.
func (s *repl) named(arg typedText, most int) (theories []meta.Theory, err error) {
	known := slices.Sorted(maps.Keys(s.names))
	for i, name := range arg.words() {
		theory, ok := s.names[name]
		switch {
		case i == most:
			return nil, syntax.Errorf(arg.pos, "unexpected name %q", name)
		case !ok:
			return nil, &syntax.Error{Pos: arg.pos, Message: fmt.Sprintf("no theory is called %q", name),
				Hint: syntax.DidYouMean(name, known, "choose from "+words.Series(known, "and"))}
		}
		theories = append(theories, theory)
	}
	return theories, nil
}

func (s *repl) switchTo(_ context.Context, arg typedText) error {
	theories, err := s.named(arg, 1)
	for _, theory := range theories {
		s.printDiff(s.now(), theory)
		s.undoStack = append(s.undoStack, moment{title: "switch " + arg.words()[0], theory: theory})
	}
	return err
}

func (s *repl) diff(_ context.Context, arg typedText) error {
	theories, err := s.named(arg, 2)
	if err != nil {
		return err
	}
	if len(theories) == 0 {
		theories = append(theories, s.undoStack[max(len(s.undoStack)-2, 0)].theory)
	}
	theories = append(theories, s.now())
	s.printDiff(theories[0], theories[1])
	return nil
}

func (s *repl) show(ctx context.Context, arg typedText) error {
	if len(s.task.Actions) == 0 {
		return s.list(ctx, arg)
	}
	s.out.Say(screen.Plain, s.task.picture(s.now())...)
	return nil
}

func (s *repl) list(context.Context, typedText) error {
	s.printClauses("", s.now().Clauses())
	return nil
}

// plan looks for a plan from the current theory, which stays as it is.
func (s *repl) plan(ctx context.Context, arg typedText) (err error) {
	t, scenario := s.task, *s.task.Scenario
	t.Scenario, scenario.Start = &scenario, s.now()
	if len(arg.words()) > 0 {
		scenario.Goal, err = s.goal(arg)
		if err != nil {
			return err
		}
	} else if scenario.Goal.Term == nil {
		return &syntax.Error{Pos: arg.pos, Message: "there is no goal to plan for", Hint: "give one, as in plan on(a, b)"}
	}
	result, err := s.search(ctx, t, planner.Options{Memory: s.memory})
	if err != nil {
		return err
	}
	a := s.planResultOf(ctx, t, result)
	s.printSteps(a)
	s.out.Say(a.outcome().style(), a.summary()...)
	return nil
}
