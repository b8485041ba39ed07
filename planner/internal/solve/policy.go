package solve

// This file is the planner's policy: which searches run, on what, in what order, and with what share.

import (
	"context"

	"github.com/cairn/cairn/planner/internal/heuristic"
	"github.com/cairn/cairn/planner/internal/search"
)

// A Mode is the search that a caller asks for. The planner's public type describes each.
type Mode uint8

// The modes.
const (
	Auto Mode = iota
	Greedy
	AStar
	Breadth
	Meta
	Blocks
	Advice
	modes
)

// An effort says how far a row of the policy runs.
type effort uint8

const (
	never    effort = iota
	forProof        // fully if the plan must be proved optimal, and otherwise never
	briefly         // fully if the plan must be proved optimal, and otherwise for a [search.BriefEffort]
	fully
)

// An aim is what a row of the policy is run for. Rows run in the order of their aims.
type aim uint8

const (
	specialCase  aim = iota // to solve a problem of a special kind without searching its states
	anyPlan                 // the rows with this aim run side by side, as a portfolio
	cheapestPlan            // to beat the best plan so far, or prove that none can
)

// A row says when one search runs.
type row struct {
	aim   aim
	on    treeKind
	share float64 // of the memory, among the rows that run side by side
	when  [modes]effort

	solve  func(*run, context.Context) (settled bool, err error) // for a special case
	search func(*tree, context.Context, search.Limits) (search.Outcome, error)
}

func policy() []row {
	type when = [modes]effort
	satisficing := when{Auto: fully, Blocks: fully, Greedy: fully, Advice: fully, Meta: fully}
	return []row{
		{aim: specialCase, solve: (*run).asBlocks, when: when{Auto: fully, Blocks: fully}},
		{aim: specialCase, solve: (*run).byAdvice, when: when{Advice: fully}},
		{aim: specialCase, solve: (*run).byClauses, when: when{Meta: fully}},

		{aim: anyPlan, on: closedTree, share: 1. / 3, search: (*tree).lazyGreedy, when: satisficing},
		{aim: anyPlan, on: closedTree, share: 1. / 3, search: (*tree).lookahead, when: satisficing},
		{aim: anyPlan, on: closedTree, share: 1. / 3, search: (*tree).width, when: satisficing},
		{aim: anyPlan, on: openTree, share: 1, search: (*tree).goalCount, when: satisficing},

		{aim: cheapestPlan, on: closedTree, share: 1, search: (*tree).lmCut,
			when: when{AStar: fully, Auto: briefly, Blocks: briefly, Greedy: forProof, Advice: forProof, Meta: forProof}},
		{aim: cheapestPlan, on: closedTree, share: 1, search: (*tree).uniformCost, when: when{Breadth: fully}},
		{aim: cheapestPlan, on: openTree, share: 1, search: (*tree).uniformCost,
			when: when{AStar: fully, Breadth: fully, Auto: briefly, Blocks: briefly, Greedy: forProof, Advice: forProof, Meta: forProof}},
	}
}

func (t *tree) lazyGreedy(ctx context.Context, limits search.Limits) (search.Outcome, error) {
	return search.Greedy(ctx, t.flat.Clone(), limits, heuristic.NewFF(t.relaxed), heuristic.NewLandmarkCount(t.relaxed, t.landmarks()))
}

func (t *tree) lookahead(ctx context.Context, limits search.Limits) (search.Outcome, error) {
	space := t.flat.Clone()
	return search.Greedy(ctx, space, limits, heuristic.NewLookaheadFF(t.relaxed, space), heuristic.NewLandmarkCount(t.relaxed, t.landmarks()))
}

func (t *tree) width(ctx context.Context, limits search.Limits) (search.Outcome, error) {
	return search.Width(ctx, t.flat.Clone(), limits, heuristic.NewProgressCounter(t.relaxed, len(t.flat.Start())))
}

// goalCount alternates the count of unmet goals with breadth-first search, since endlessly many states may have the lowest count.
func (t *tree) goalCount(ctx context.Context, limits search.Limits) (search.Outcome, error) {
	return search.Greedy(ctx, t.open, limits, t.open.GoalCount(), search.Blind{})
}

func (t *tree) lmCut(ctx context.Context, limits search.Limits) (search.Outcome, error) {
	return search.AStar(ctx, t.space, heuristic.NewLMCut(t.relaxed), t.best, limits)
}

func (t *tree) uniformCost(ctx context.Context, limits search.Limits) (search.Outcome, error) {
	return search.AStar(ctx, t.space, nil, t.best, limits)
}

// A phase is one try at a tree. The next phase runs only if this one gives up.
type phase struct {
	on    treeKind
	nodes int   // the size at which closing gives up
	work  int64 // for each search, or zero for no limit
}

// phases first closes the tree within a modest size. A world beyond that may never close and
// yet have a short plan, so the open tree is searched briefly before closing gets all the memory.
func phases(memory int64, makesTerms bool) []phase {
	modest, most := 4_000_000, int(memory/200)
	if makesTerms { // There may be no end of new terms, and each takes a round of its own.
		modest, most = 20_000, min(int(memory/2000), 400_000)
	}
	if most <= modest {
		return []phase{{on: closedTree, nodes: most}, {on: openTree}}
	}
	return []phase{{on: closedTree, nodes: modest}, {on: openTree, work: 10 * search.BriefEffort}, {on: closedTree, nodes: most}, {on: openTree}}
}

// searchMemory leaves some of the memory for the collector and the replay.
func searchMemory(memory int64) int64 { return memory - memory/8 }

// improvementWork returns the work that may be spent on improving a plan, given the work of finding it.
// A unit of that work holds less than a byte, so the memory bounds it too.
func improvementWork(found, memory int64) int64 { return min(3*search.BriefEffort+found/2, memory) }

// worthABriefSearch reports whether a brief A* could get far, given the work of evaluating a state and the length of a plan.
func worthABriefSearch(size, steps int) bool { return size*steps <= search.BriefEffort/10 }

const (
	// blocksEffort is the work, about a second, that is spent on a blocks plan that need not be optimal.
	blocksEffort = 20 * search.BriefEffort
	// longPlan is the number of moves that may take more than the grace period to replay.
	longPlan = 4000
)
