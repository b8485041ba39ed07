package prover

import (
	"context"
	"errors"
	"fmt"
	"io"
	"iter"
	"slices"

	"github.com/cairn/cairn/prover/sld"
	"github.com/cairn/cairn/prover/term"
)

// This file lets the tree call the depth-first machine.
//
// A goal whose meaning depends on order is one opaque step: its table's answers are
// the machine's solutions. The machine finds its clauses through the tree's index, and
// each call pattern that it reads becomes a child of the root. When one of those
// changes, the step is done again. Counts and sums have a short cut, in total.go.

// maxOpaqueNesting bounds the Go stack: aggregates over aggregates, or tabled predicates with cuts.
const maxOpaqueNesting = 20_000

var (
	readStep = &step{kind: read, rank: 1}

	atomAggregateAll = term.NewAtom("aggregate_all")
	atomSetof        = term.NewAtom("setof")
	atomNonvar       = term.NewAtom("nonvar")
	atomCaret        = term.NewAtom("^")
	// '$tree'(Goal) has the machine take Goal's answers from its table.
	atomTree = term.NewAtom("$tree")
	// '$own'(Args...) runs the clauses of the step's own predicate, even if that is tabled.
	atomOwn = term.NewAtom("$own")
)

// errUnfinished ends an opaque step that a fair round has no room for.
var errUnfinished = errors.New("left for a later round")

// errCaught sends a goal to the depth-first machine, as an effect would.
var errCaught = fmt.Errorf("catching what a tabled goal throws: %w", sld.ErrEffect)

func sameBall(a, b error) bool {
	x, _ := errors.AsType[*sld.Exception](a)
	y, _ := errors.AsType[*sld.Exception](b)
	return x != nil && y != nil && term.Equal(x.Ball, y.Ball)
}

// An opaqueRun is one run of the machine for a table. It is the machine's [sld.Program].
type opaqueRun struct {
	tree  *tree
	table *table
	read  map[*deltaLog]bool
	whole map[term.Indicator][]*sld.Clause // the predicates that it has read all of
	// looping has the predicates that were found to loop, and are therefore taken from the tree.
	looping    map[term.Indicator]bool
	latestLoop term.Indicator // the predicate of the latest loop that the machine has found
	// interrupted is set once a subgoal on the tree has ended with an error, and left its tables open.
	interrupted bool
	// partial is set once it has used some answers of a subgoal that the round leaves unfinished.
	partial bool
	// thrown is what a subgoal on the tree has thrown. The search there cannot go on after it.
	thrown error
	// consumed counts the answers that the machine has taken from the tree.
	consumed int64
}

func (tr *tree) visitRead(r *resolvent) error {
	decided := r.callee == nil || r.callee.state == complete && r.callee.undefined == 0
	if log := r.source(); decided && !log.hasChanges(r.cursor) && !r.table.total.outdated() {
		log.subscribe(r)
		return nil
	}
	return tr.runOpaque(r.table)
}

func (tr *tree) runOpaque(t *table) error {
	r := t.root
	if r.bucket != nil {
		r.bucket.subscribe(r)
	}
	old := r.edges
	r.edges = nil
	run := opaqueRun{tree: tr, table: t, read: map[*deltaLog]bool{}, whole: map[term.Indicator][]*sld.Clause{}}
	err := run.solveOrTotal()
	if run.thrown != nil && !sameBall(err, run.thrown) {
		err = errCaught
	}
	tr.cutOff(old)
	tr.grown -= int64(len(old)) * edgeSize
	if err != nil {
		tr.enqueue(r)
	}
	if errors.Is(err, errUnfinished) {
		t.visits = tr.quota
		return nil
	}
	return err
}

func (run *opaqueRun) solve() error {
	tr, t := run.tree, run.table
	if t.dependsOnFluent {
		return run.errReadsFluent()
	}
	goal := run.goal(tr.goalOf(t))
	rewritten := goal != t.goal
	if rewritten { // carry the table's goal along, to see what becomes of it
		goal = term.And(term.New(atomNonvar, t.goal), goal)
	}
	config := tr.focus.Machine()
	config.Program, config.Tabled, config.Looping, config.Pure = run, run.tabled, run.noteLoop, true
	found := 0
	for solution, err := range sld.Solve(tr.innerContext(), config, goal) {
		if err != nil || run.thrown != nil {
			return err
		}
		if rewritten {
			solution = firstArg(firstArg(solution))
		}
		answer, _ := tr.factor(t, tr.trail.Thaw(solution))
		run.link(tr.graftAnswer(t, answer))
		found++
		if found >= tr.quota {
			return errUnfinished
		}
		if err := tr.spend(); err != nil {
			return err
		}
	}
	if run.partial {
		return errUnfinished
	}
	return nil
}

func firstArg(t term.Term) term.Term { return t.(*term.Compound).Args()[0] }

// goal returns what the machine runs for the table's goal.
func (run *opaqueRun) goal(goal term.Term) term.Term {
	pred, args, _ := term.Callable(goal)
	switch {
	case run.tree.Tabled[pred] || run.looping[pred] || pred == constraints:
		return term.New(atomOwn, args...)
	case pred.Arity == 3 && (pred.Name == atomSetof || pred.Name == atomAggregateAll) && run.tree.predicate(pred).fromLibrary():
		if !slices.Contains(slices.Collect(sld.Goals(args[1])), term.Term(term.Cut)) {
			return term.New(pred.Name, args[0], run.onTree(args[1], 0), args[2])
		}
	}
	return goal
}

// onTree sends the theory's own goals within an aggregate to the tree, since
// an aggregate depends on their sets of answers and not on any order.
func (run *opaqueRun) onTree(goal term.Term, depth int) term.Term {
	pred, args, ok := term.Callable(goal)
	_, primitive := sld.LookupPrimitive(pred)
	switch {
	case !ok || primitive || depth > maxNesting:
		return goal
	case pred == term.Indicator{Name: atomCaret, Arity: 2}:
		return term.New(atomCaret, args[0], run.onTree(args[1], depth+1))
	case pred == term.Indicator{Name: term.Arrow, Arity: 2}: // the first answer of a condition does depend on order
		return term.New(term.Arrow, args[0], run.onTree(args[1], depth+1))
	case run.tree.isControl(pred, args):
		inner := make([]term.Term, len(args))
		for i, arg := range args {
			inner[i] = run.onTree(arg, depth+1)
		}
		return term.New(pred.Name, inner...)
	}
	if p := run.tree.predicate(pred); p.builtin {
		run.depend(nil, run.tree.watch(p, nil))
		if p.fromLibrary() {
			return goal
		}
	}
	return term.New(atomTree, goal)
}

func (run *opaqueRun) link(to nodeID) {
	r := run.table.root
	r.edges = append(r.edges, edge{to: to})
	run.tree.grown += edgeSize
	run.tree.switchOn(&r.edges[len(r.edges)-1])
}

// depend records that the step has read the answers of a table or the clauses in a bucket.
func (run *opaqueRun) depend(callee *table, b *bucket) {
	probe := resolvent{callee: callee, bucket: b}
	log := probe.source()
	if run.read[log] {
		return
	}
	run.read[log] = true
	r := run.tree.addResolvent(link{from: run.table.root}, readStep, nil)
	r.callee, r.bucket = callee, b
	run.link(r.id)
	r.cursor = log.end()
}

func (run *opaqueRun) tabled(pred term.Indicator) sld.Foreign {
	wrapped := pred == term.Indicator{Name: atomTree, Arity: 1}
	if !wrapped && !run.tree.Tabled[pred] && !run.looping[pred] {
		return nil
	}
	return func(_ context.Context, goal term.Term) iter.Seq2[term.Term, error] {
		if wrapped {
			goal = firstArg(goal)
		}
		answers, err := run.answers(goal)
		return func(yield func(term.Term, error) bool) {
			for i, answer := range answers {
				if wrapped {
					answer = term.New(atomTree, answer)
				}
				if i == len(answers)-1 && err == nil {
					yield(answer, io.EOF)
				} else if !yield(answer, nil) {
					return
				}
			}
			if err != nil {
				yield(nil, err)
			}
		}
	}
}

// evaluate returns the table of a subgoal of the step, which is complete or else open.
func (run *opaqueRun) evaluate(goal term.Term) (*table, error) {
	tr := run.tree
	if err := checkGoal(goal); err != nil {
		return nil, err
	}
	if run.thrown != nil {
		return nil, errCaught
	}
	callee := tr.tableOf(goal)
	if callee.state == stale {
		tr.nesting++
		if tr.nesting > maxOpaqueNesting {
			return nil, fmt.Errorf("%w: order-dependent goals are nested more than %d deep", sld.ErrLimit, maxOpaqueNesting)
		}
		if err := tr.evaluate(callee); err != nil {
			run.interrupted = true
			if _, catchable := errors.AsType[*sld.Exception](err); catchable {
				run.thrown = err
			}
			return nil, err
		}
		tr.nesting--
	}
	return callee, nil
}

// answers completes a subgoal of the step on the tree. Of a predicate that loops,
// it gives what a fair round has found, and then errUnfinished in place of the rest.
func (run *opaqueRun) answers(goal term.Term) ([]term.Term, error) {
	tr := run.tree
	callee, err := run.evaluate(goal)
	switch {
	case err != nil:
		return nil, err
	case callee.state == open && callee.low == unfinished:
		if !run.looping[callee.predicate.name] {
			return nil, errUnfinished
		}
		run.partial = true
		return tr.answersOf(callee), errUnfinished // oldest first, so that each has its turn
	case callee.state == open:
		return nil, fmt.Errorf("%s depends on itself through %s, which needs all its answers first", brief(goal), run.name())
	case callee.dependsOnFluent:
		return nil, run.errReadsFluent()
	case callee.undefined > 0:
		return nil, fmt.Errorf("%s reads %s: %w", run.name(), brief(goal), ErrUndefined)
	}
	run.depend(callee, nil)
	answers := tr.answersOf(callee)
	run.consumed += int64(len(answers))
	slices.SortFunc(answers, term.Compare)
	return answers, nil
}

func (tr *tree) answersOf(t *table) (answers []term.Term) {
	for answer := range tr.members(&t.answers) {
		answers = append(answers, tr.termOf(answer))
	}
	return answers
}

func (run *opaqueRun) name() term.Indicator {
	name, _, _ := term.Callable(run.table.goal)
	return name
}

func (run *opaqueRun) errReadsFluent() error {
	return fmt.Errorf("%w: %s depends on order, and reads clauses that change", ErrOpen, run.name())
}
