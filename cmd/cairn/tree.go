package main

import (
	"cmp"
	"context"
	"io"

	"github.com/urfave/cli/v2"

	"github.com/cairn/cairn/cmd/cairn/internal/figure"
	"github.com/cairn/cairn/cmd/cairn/internal/screen"
	"github.com/cairn/cairn/meta"
	"github.com/cairn/cairn/prover/syntax"
	"github.com/cairn/cairn/worlds/report"
	"github.com/cairn/cairn/worlds/words"
)

// How many branches are shown unless --limit says otherwise.
const (
	treeLimit = 200    // in text, DOT and SVG, which show them all at once
	pageLimit = 10_000 // in JSON and on a page, where the reader picks which to open
)

func (r *run) treeCommand() *cli.Command {
	var list changes
	return &cli.Command{
		Name:      "tree",
		ArgsUsage: "FILE GOAL",
		Usage:     "show a goal's search tree, and what a change does to it",
		Description: "Asks a goal at the start and after each change, and shows the one tree that all those theories share:\n" +
			"each node's label, and what the last change grew, switched off and reused.",
		UsageText: "cairn tree stack 'stack(X, Y, Z)' --add 'on(e, a)'\n" +
			"cairn tree sussman 'above(X, Y)' --after 'move(c, a, b)' --html tree.html",
		Flags: append(list.flags(), append([]cli.Flag{
			&cli.StringFlag{Name: "limit", Usage: "show at most `N` branches"},
			switchFlag("dependencies", "in text, also list the clause, predicate and answer dependencies"),
			htmlFlag(),
		}, workFlags(formatJSON, formatDOT, formatSVG)...)...),
		Action: r.action(func(ctx context.Context, c *cli.Context) (outcome, error) { return r.tree(ctx, c, list) }),
	}
}

// treeJSON is the result of cairn tree --format json. It has no tree if a limit came first.
type treeJSON struct {
	Status string `json:"status"`
	*figure.Tree
	Reason string      `json:"reason,omitzero"`
	Stats  report.Work `json:"stats"`
}

// A treeQuestion is a goal to draw over a history.
type treeQuestion struct {
	task
	history []moment
	goal    syntax.Sentence
}

func (r *run) tree(ctx context.Context, c *cli.Context, list changes) (outcome, error) {
	limit, limitOfPage := treeLimit, pageLimit
	if r.format == formatJSON {
		limit = pageLimit
	}
	if err := cmp.Or(readLimit(c, &limit), readLimit(c, &limitOfPage)); err != nil {
		return badInput, err
	}
	var tree *figure.Tree
	q, err := await(ctx, searchGrace, func() (q treeQuestion, err error) {
		q.task, q.history, err = r.history(ctx, c.Args().Get(0), list)
		if err == nil {
			q.goal, err = r.goal(ctx, q.history[len(q.history)-1].theory, c.Args().Get(1))
		}
		return q, err
	})
	if err == nil {
		tree, err = drawTree(ctx, q.goal, q.history, limit)
	}
	switch {
	case isLimit(ctx, err) && r.format == formatJSON:
		return unknown, r.out.JSON(treeJSON{Status: meta.Limit.String(), Reason: whyStopped(ctx, err), Stats: r.workOf(meta.Stats{})})
	case isLimit(ctx, err):
		r.log.Line("%s %s", r.log.Paint(screen.Yellow, "unknown:"), whyStopped(ctx, err))
		return unknown, nil
	case err != nil:
		return badInput, err
	}
	status := treeStatus(tree, q.history)
	err = r.writeTree(q, tree, status, c.Bool("dependencies"))
	return outcomeOf(status), cmp.Or(r.treePage(ctx, q, limitOfPage), err)
}

func (r *run) writeTree(q treeQuestion, tree *figure.Tree, status meta.Status, dependencies bool) (err error) {
	switch work := r.workOf(q.Start.Stats()); r.format {
	case formatJSON:
		err = r.out.JSON(treeJSON{status.String(), tree, tree.Reason, work})
	case formatDOT:
		_, err = io.WriteString(r.out, tree.DOT())
	case formatSVG:
		_, err = io.WriteString(r.out, tree.SVG(q.pageMoments(q.history)))
	default:
		tree.PrintOutline(r.out)
		if dependencies {
			tree.PrintDependencies(r.out)
		}
		r.printStats(work)
	}
	return err
}

// treeStatus says what the tree shows of the goal in the last theory.
func treeStatus(tree *figure.Tree, history []moment) meta.Status {
	switch last := tree.Last(); {
	case len(tree.Theories) < len(history):
		return meta.Limit
	case last.Answers > 0:
		return meta.True
	case !last.Complete:
		return meta.Limit
	case last.Undefined > 0:
		return meta.Undefined
	}
	return meta.False
}

// drawTree asks a goal at each moment, and returns up to limit branches of its tree.
func drawTree(ctx context.Context, goal syntax.Sentence, history []moment, limit int) (*figure.Tree, error) {
	options := meta.PictureOptions{Limit: limit}
	for i, m := range history {
		options.From, options.Rules = append(options.From, i-1-m.back), append(options.Rules, m.written...)
	}
	picture, err := await(ctx, searchGrace, func() (*meta.Picture, error) {
		return meta.Draw(ctx, goal, each(history, func(m moment) meta.Theory { return m.theory }), options)
	})
	if err != nil {
		return nil, err
	}
	tree := figure.NewTree(picture, each(history, func(m moment) string { return words.Printable(m.title) }))
	if picture.Stopped != nil {
		tree.Reason = whyStopped(ctx, picture.Stopped)
	}
	return tree, nil
}
