package main

import (
	"context"
	"errors"
	"strings"
	"sync/atomic"

	"github.com/urfave/cli/v2"

	"github.com/cairn/cairn/cmd/cairn/internal/screen"
	"github.com/cairn/cairn/meta"
	"github.com/cairn/cairn/prover/syntax"
	"github.com/cairn/cairn/prover/term"
	"github.com/cairn/cairn/worlds/report"
)

func (r *run) queryCommand() *cli.Command {
	q := &query{run: r}
	return &cli.Command{
		Name:        "query",
		ArgsUsage:   "FILE GOAL",
		Usage:       "answer a goal, now or after some changes",
		Description: "Answers a goal in a Prolog file, or in the start state of a scenario.\n--after, --add and --delete repeat, and apply in the order typed.",
		UsageText: "cairn query family 'grandfather(tom, X)' --why\n" +
			"cairn query sussman 'clear(X)' --after 'move(c, a, table)'",
		Flags: append(q.changes.flags(), append([]cli.Flag{
			&cli.StringFlag{Name: "limit", Usage: "stop after `N` answers"},
			searchFlag(meta.Tree.String(), meta.DepthFirst.String(), meta.Deepening.String()),
			switchFlag("why", "show a proof of each answer, or what stands in the way"),
			switchFlag("label", "show which assumables make the goal hold, the nogoods and the diagnoses"),
		}, workFlags(formatJSON)...)...),
		Action: r.action(q.main),
	}
}

// A query is the question that a command line asks.
type query struct {
	*run
	meta.QueryOptions
	changes   changes
	label     bool
	searching atomic.Bool // the file and the goal have been read, and the search has begun
}

// A queryResult is all that is known about the answers of a query.
type queryResult struct {
	meta.Result
	report.Writer
	label *meta.Label // nil unless it was asked for and found
	work  meta.Stats
}

func (q *query) main(ctx context.Context, c *cli.Context) (outcome, error) {
	if err := q.readFlags(c); err != nil {
		return badInput, err
	}
	f, err := await(ctx, searchGrace, func() (queryResult, error) { return q.find(ctx, c.Args().Get(0), c.Args().Get(1)) })
	if isLimit(ctx, err) {
		f.Status, f.Complete, f.Stopped = meta.Limit, false, err
	} else if err != nil {
		return badInput, err
	}
	defer q.suggestDepthFirst(ctx, f)
	if q.format == formatJSON {
		return outcomeOf(f.Status), q.out.JSON(q.encode(ctx, f))
	}
	q.print(ctx, f)
	return outcomeOf(f.Status), nil
}

// suggestDepthFirst adds a hint after a search that ran out of time or memory on the tree.
func (q *query) suggestDepthFirst(ctx context.Context, f queryResult) {
	exhausted := errors.Is(f.Stopped, meta.ErrLimit) || ctx.Err() != nil && !errors.Is(context.Cause(ctx), errInterrupted)
	if f.Stopped != nil && exhausted && q.searching.Load() && q.Search == meta.Tree && f.Search == meta.Tree && !q.Why && !q.label {
		q.log.Line("hint: the tree keeps every subgoal; if the program was written for Prolog's order, try --search depth-first")
	}
}

func outcomeOf(status meta.Status) outcome {
	return [...]outcome{meta.True: yes, meta.False: no, meta.Undefined: unknown, meta.Limit: unknown}[status]
}

func (q *query) readFlags(c *cli.Context) (err error) {
	q.Why, q.label = c.Bool("why"), c.Bool("label")
	q.Search, err = meta.ParseSearch(c.String("search"))
	if err != nil {
		return err
	}
	if q.Search != meta.Tree && (q.Why || q.label) {
		return usageError("leave out --search", "--why and --label read the tree, which --search %s does not grow", q.Search)
	}
	return readLimit(c, &q.Limit)
}

func (q *query) find(ctx context.Context, file, text string) (f queryResult, err error) {
	t, history, err := q.history(ctx, file, q.changes)
	if err != nil {
		return f, err
	}
	theory := history[len(history)-1].theory
	goal, err := q.goal(ctx, theory, text)
	if err != nil {
		return f, err
	}
	f.Writer = t.Writer
	q.searching.Store(true)
	f.Result, err = theory.Query(ctx, goal, q.QueryOptions)
	if err == nil && q.label {
		var label meta.Label
		label, err = theory.Label(ctx, goal.Term)
		if err == nil {
			f.label, f.Status = &label, meta.False
			if len(label.Environments) > 0 {
				f.Status = meta.True
			}
		}
	}
	f.work = theory.Stats()
	return f, err
}

// goal reads the goal of a command line, and warns of its likely mistakes.
func (r *run) goal(ctx context.Context, theory meta.Theory, text string) (syntax.Sentence, error) {
	goal, err := r.parse("goal", text, theory.Operators())
	if err != nil {
		return goal, err
	}
	goal = goal.AsGoal()
	r.warn(theory.WarningsContext(ctx, goal))
	return goal, nil
}

// proof returns that of the answer at index i, even if a limit has ended the context, since the answer is still shown.
func (f queryResult) proof(ctx context.Context, i int) *report.Proof {
	shown, _ := f.ProofOf(context.WithoutCancel(ctx), f.Proofs[i]) // the only error is the context's
	return shown
}

// endAfter drops the answers after that at index i, since a limit has left no time or room to show them.
func (f *queryResult) endAfter(ctx context.Context, i int) {
	if i+1 < len(f.Answers) {
		f.Answers, f.Undefined, f.Complete, f.Stopped = f.Answers[:i+1], nil, false, ctx.Err()
	}
}

func (q *query) print(ctx context.Context, f queryResult) {
	for i, answer := range f.Answers {
		q.out.Line("%s", formatAnswer(f.Writer, answer))
		if i < len(f.Proofs) {
			q.printProof(f.proof(ctx, i))
		}
		if isPast(ctx, searchGrace) {
			f.endAfter(ctx, i)
			break
		}
	}
	for _, answer := range f.Undefined {
		if undefined := q.out.Paint(screen.Yellow, "undefined"); len(answer.Bindings) == 0 {
			q.out.Line("%s", undefined)
		} else {
			q.out.Line("%s (%s)", formatAnswer(f.Writer, answer), undefined)
		}
	}
	switch found := len(f.Answers)+len(f.Undefined) > 0; {
	case f.Stopped != nil && f.Status != meta.True:
		q.out.Line("%s %s", q.out.Paint(screen.Yellow, "unknown:"), whyStopped(ctx, f.Stopped))
	case f.Stopped != nil:
		q.out.Line("There may be more answers: %s.", whyStopped(ctx, f.Stopped))
	case !f.Complete && q.Limit > 0 && len(f.Answers) == q.Limit:
		q.out.Line("There may be more answers: --limit %d was reached.", q.Limit)
	case !f.Complete && found:
		q.out.Line("There may be more answers.")
	case !found && f.Status == meta.True:
		q.out.Line("true, under assumptions")
	case !found:
		q.out.Say(screen.Red, "false")
	}
	q.printObstacles(f.WhyNotOf(f.Obstacles).Obstacles)
	if f.label != nil {
		q.printSets("Label", f.sets(f.label.Environments))
		q.printSets("Nogoods", f.sets(f.label.Nogoods))
		q.printSets("Diagnoses", f.sets(f.label.Diagnoses))
	}
	q.printStats(q.workOf(f.work))
}

func (q *query) printSets(heading string, sets [][]string) {
	q.out.Section(heading+":", each(sets, func(set []string) string { return "{" + strings.Join(set, ", ") + "}" }))
}

// queryJSON is the result of cairn query --format json. A nil list was not asked for.
type queryJSON struct {
	Status    string     `json:"status"`
	Answers   *jsonList  `json:"answers"`
	Undefined []bindings `json:"undefined"`
	Complete  bool       `json:"complete"`
	Reason    string     `json:"reason,omitzero"`
	Proofs    *jsonList  `json:"proofs,omitzero"`
	report.WhyNot
	Label     [][]string  `json:"label,omitzero"`
	Nogoods   [][]string  `json:"nogoods,omitzero"`
	Diagnoses [][]string  `json:"diagnoses,omitzero"`
	Stats     report.Work `json:"stats"`
}

// bindings has the printed value of each of a goal's variables.
type bindings map[string]string

// briefJSON is how many bytes of answers are still encoded once the memory is full.
const briefJSON = 1 << 18

func (q *query) encode(ctx context.Context, f queryResult) queryJSON {
	var answers, proofs jsonList
	for i, answer := range f.Answers {
		answers.add(f.bindings(answer))
		if i < len(f.Proofs) {
			proofs.add(f.proof(ctx, i))
		}
		if isPast(ctx, searchGrace) || answers.text.Len() > briefJSON && errors.Is(context.Cause(ctx), q.errMemory) {
			f.endAfter(ctx, i)
			break
		}
	}
	result := queryJSON{
		Status: f.Status.String(), Complete: f.Complete, Stats: q.workOf(f.work),
		Answers: &answers, Undefined: each(f.Undefined, f.bindings),
	}
	if f.Stopped != nil {
		result.Reason = whyStopped(ctx, f.Stopped)
	}
	if q.Why {
		result.Proofs, result.WhyNot = &proofs, f.WhyNotOf(f.Obstacles)
	}
	if f.label != nil {
		result.Label, result.Nogoods, result.Diagnoses = f.sets(f.label.Environments), f.sets(f.label.Nogoods), f.sets(f.label.Diagnoses)
	}
	return result
}

func (f queryResult) bindings(answer meta.Answer) bindings {
	values := make(bindings, len(answer.Bindings))
	for _, b := range answer.Bindings {
		values[b.Name] = f.Format(b.Value)
	}
	return values
}

// formatAnswer returns "X = a, Y = b", or "true" for a goal without variables.
func formatAnswer(w report.Writer, answer meta.Answer) string {
	if len(answer.Bindings) == 0 {
		return "true"
	}
	w.Priority = 699 // that of an operand of =
	return strings.Join(each(answer.Bindings, func(b meta.Binding) string { return b.Name + " = " + w.Format(b.Value) }), ", ")
}

func (f queryResult) sets(sets [][]term.Term) [][]string { return each(sets, f.Terms) }
