package meta

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/cairn/cairn/prover"
	"github.com/cairn/cairn/prover/sld"
	"github.com/cairn/cairn/prover/syntax"
	"github.com/cairn/cairn/prover/term"
)

// A Search is a way to look for the answers of a query.
type Search uint8

const (
	// Tree gives each answer once, in the standard order of terms, from the shared tree.
	// A goal that writes or asserts is run depth first.
	Tree Search = iota
	// DepthFirst gives Prolog's answers in Prolog's order.
	DepthFirst
	// Deepening is depth first to ever greater depths, so it finds every answer in the end.
	Deepening
)

func searchNames() []string { return []string{"tree", "depth-first", "deepening"} }

func (s Search) String() string { return searchNames()[s] }

// ParseSearch returns the search with the given name.
func ParseSearch(name string) (Search, error) {
	if i := slices.Index(searchNames(), name); i >= 0 {
		return Search(i), nil
	}
	hint := syntax.DidYouMean(name, searchNames(), "a query's search is tree, depth-first or deepening")
	return Tree, &syntax.Error{Message: fmt.Sprintf("there is no search called %q", name), Hint: hint}
}

// A Status is the outcome of a query.
type Status uint8

const (
	// False says that there is no answer.
	False Status = iota
	// True says that there is at least one true answer.
	True
	// Undefined says that there is no true answer, but one that rests on a loop through negation.
	Undefined
	// Limit says that the search was stopped before it found an answer.
	Limit
)

func (s Status) String() string { return [...]string{"false", "true", "undefined", "limit"}[s] }

// QueryOptions are the choices of [Theory.Query]. The zero value asks the tree for all answers.
type QueryOptions struct {
	Search Search
	// Limit, if positive, is the most answers to give.
	Limit int
	// Why asks for proofs or obstacles, which only the tree has.
	Why bool
}

// A Result is what a query found.
type Result struct {
	Status             Status
	Answers, Undefined []Answer
	// Search is the one that ran, which for a goal that writes or asserts is never Tree.
	Search Search
	// Complete says that there are no other answers.
	Complete bool
	// Stopped is the limit, cancellation or halt/0 that ended the search, if one did.
	Stopped error
	// With QueryOptions.Why, Proofs has one proof for each of Answers, and Obstacles explains a False.
	Proofs    []*Proof
	Obstacles []Obstacle
}

// Query answers a goal as the command cairn query does. Reaching a limit is a result
// and not an error: an error is a fault in the goal or the theory.
func (t Theory) Query(ctx context.Context, goal syntax.Sentence, options QueryOptions) (Result, error) {
	if options.Why && options.Search != Tree {
		return Result{}, fmt.Errorf("only the tree search keeps proofs, and %s does not", options.Search)
	}
	var r Result
	err := sld.ErrEffect
	if options.Search == Tree {
		r, err = t.queryTree(ctx, goal, options)
	}
	if errors.Is(err, sld.ErrEffect) {
		if options.Why {
			return Result{}, syntax.Errorf(goal.Pos, "a goal that writes or asserts is run depth first, which keeps no proof")
		}
		r, err = t.queryMachine(ctx, goal, options)
		r.Search = max(options.Search, DepthFirst)
	}
	if err != nil && !IsLimit(err) && !halted(err) {
		return Result{}, withPos(goal.Pos, err)
	}
	r.Stopped = err
	switch {
	case len(r.Answers) > 0:
		r.Status = True
	case len(r.Undefined) > 0 || errors.Is(err, ErrUndefined):
		r.Status = Undefined
	case err != nil:
		r.Status = Limit
	}
	return r, nil
}

func (t Theory) queryTree(ctx context.Context, goal syntax.Sentence, options QueryOptions) (r Result, err error) {
	limit, yesOrNo := options.Limit, len(newProjection(goal).names) == 0
	if yesOrNo {
		limit = 1
	}
	var why prover.Explanation
	if limit > 0 && !options.Why {
		r.Answers, why.View, err = t.takeTurns(ctx, goal, limit)
		if r.Answers != nil {
			r.Complete = yesOrNo
			return r, nil
		}
	}
	// Answers that differ only in hidden variables are one, so more may have to be asked for.
	for want := limit; ; want = 2 * why.View.Len() {
		if why.View == nil || err == nil && !why.View.Complete() && why.View.Len() < want {
			why, err = t.explain(ctx, goal.Term, want, options.Why)
		}
		if err != nil && why.View.Len() == 0 {
			return Result{}, err
		}
		r = gather(goal, why.View, limit)
		if err != nil || why.View.Complete() || len(r.Answers) >= limit {
			break
		}
	}
	if limit > 0 && len(r.Answers) == limit && !options.Why && t.hasEarlierEffect(ctx, goal, limit) {
		return Result{}, sld.ErrEffect
	}
	r.Complete = r.Complete || yesOrNo && len(r.Answers) > 0
	r.Obstacles = why.Obstacles
	if options.Why {
		var proved term.Index
		for _, proof := range why.Proofs {
			proved.Add(proof.Goal)
		}
		for _, answer := range r.Answers {
			if i, ok := proved.Find(answer.Goal); ok {
				r.Proofs = append(r.Proofs, why.Proofs[i])
			}
		}
		r.Answers = r.Answers[:len(r.Proofs)]
	}
	return r, err
}

func (t Theory) explain(ctx context.Context, goal term.Term, want int, reasons bool) (prover.Explanation, error) {
	if !reasons {
		view, err := t.context.Ask(ctx, goal, want)
		return prover.Explanation{View: view}, err
	}
	why, err := t.context.Why(ctx, goal, want)
	if err == nil && len(why.Proofs) < why.View.Len() && why.View.Complete() {
		return t.context.Why(ctx, goal, 0)
	}
	return why, err
}

// A result keeps at most so many answers of a search that a limit stopped, with about so many subterms in all.
const (
	maxPartial      = 10_000
	maxPartialCells = 1_000_000
)

// A partialSize measures the first answers of a search that was stopped. They may grow without end, as those of nat(X) do.
type partialSize struct{ answers, cells int64 }

// fills counts an answer, and reports whether it is the last to keep.
func (s *partialSize) fills(answer Answer) bool {
	s.answers++
	for _, b := range answer.Bindings {
		s.cells += cells(b.Value, maxPartialCells)
	}
	return s.answers == maxPartial || s.cells >= maxPartialCells
}

// gather takes up to limit answers from a view: the first in standard order, or if it is incomplete the first found.
func gather(goal syntax.Sentence, view Answers, limit int) Result {
	p := newProjection(goal)
	r := Result{Complete: view.Complete()}
	var kept partialSize
	for instance := range view.All() {
		answer, fresh := p.project(instance)
		if !fresh {
			continue
		}
		r.Answers = append(r.Answers, answer)
		if !r.Complete && (len(r.Answers) == limit || limit <= 0 && kept.fills(answer)) {
			break
		}
	}
	slices.SortFunc(r.Answers, compareAnswers)
	if limit > 0 && len(r.Answers) > limit {
		r.Answers, r.Complete = r.Answers[:limit], false
	}
	for _, instance := range view.Undefined() {
		if answer, fresh := p.project(instance); fresh {
			r.Undefined = append(r.Undefined, answer)
		}
	}
	slices.SortFunc(r.Undefined, compareAnswers)
	return r
}

func (t Theory) queryMachine(ctx context.Context, goal syntax.Sentence, options QueryOptions) (r Result, err error) {
	p := newProjection(goal)
	room := cmp.Or(t.program.config.Memory, prover.DefaultMemory) / bytesPerCell
	r.Complete = true
	for solution, stop := range t.solve(ctx, goal.Term, options.Search) {
		if halted(stop) && len(p.names) == 0 {
			solution = goal.Term // a program that ends with halt has run well
		} else if stop != nil {
			r.Complete, err = false, stop
			break
		}
		if answer, fresh := p.project(solution); fresh || options.Search != Tree {
			r.Answers = append(r.Answers, answer)
		}
		if len(p.names) == 0 {
			break
		}
		room -= cells(solution, room)
		if room <= 0 {
			err = fmt.Errorf("%w: the answers have outgrown their memory", ErrLimit)
		}
		if err != nil || len(r.Answers) == options.Limit {
			r.Complete = false
			break
		}
	}
	if err != nil && !halted(err) {
		if last := slices.IndexFunc(r.Answers, new(partialSize).fills); last >= 0 {
			r.Answers = r.Answers[:last+1]
		}
	}
	if options.Search == Tree {
		slices.SortFunc(r.Answers, compareAnswers)
	}
	return r, err
}

// bytesPerCell is about what an answer costs for each of its subterms.
const bytesPerCell = 128

// cells counts the subterms of a term, up to a limit.
func cells(t term.Term, limit int64) (count int64) {
	for pending := []term.Term{t}; len(pending) > 0 && count < limit; count++ {
		last := len(pending) - 1
		_, args, _ := term.Callable(pending[last])
		pending = append(pending[:last], args...)
	}
	return count
}
