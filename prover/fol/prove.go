package fol

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"runtime"
	"slices"
	"strings"

	"github.com/cairn/cairn/prover/fol/internal/logic"
)

// A Status is what is known of a problem, in the words of the SZS ontology.
type Status string

// The statuses.
const (
	Theorem            Status = "Theorem"            // the conjecture follows
	Unsatisfiable      Status = "Unsatisfiable"      // there is no conjecture, and the statements are contradictory
	CounterSatisfiable Status = "CounterSatisfiable" // the conjecture does not follow
	Satisfiable        Status = "Satisfiable"        // there is no conjecture, and the statements have a model
	Timeout            Status = "Timeout"            // the context's deadline passed
	GaveUp             Status = "GaveUp"             // the search ended in any other way
)

// Options steer [Prove]. The zero value runs the whole schedule on all cores, without a limit.
type Options struct {
	// Strategy names one of [Strategies] to run alone.
	Strategy string
	// Cores is how many strategies may run at once. With one, every run is the same.
	Cores int
	// Inferences, if positive, stops each strategy soon after it has made so many.
	Inferences int64
	// Answers, if more than one, goes on to look for so many different answers. Only model
	// elimination can, and the default strategy is then pttp.
	Answers int

	// Min, Max and Increment set the bounds of model elimination: the first, the last if
	// it is positive, and the least step. With a Max, the forward strategies do not run.
	Min, Max, Increment int
	// Parallel has the cores search different bounds of one Strategy of model elimination.
	Parallel bool
}

// A Result is what [Prove] found out.
type Result struct {
	Status Status
	// Strategy is the one that settled the problem, if any did.
	Strategy string
	// Variables names the values in an answer. They are the outermost existential variables
	// of a sole conjecture, or the free variables of a sole negated one.
	Variables []string
	// Proofs has a proof if there is one, or one for each answer.
	Proofs []Proof
	// Work has an entry for each strategy that had a turn.
	Work []Work
}

// Work is what one strategy did.
type Work struct {
	Strategy   string
	Inferences int64
	// Levels are the bounded searches of model elimination.
	Levels []Level
}

// A Level is a search under one bound.
type Level struct {
	Bound      int
	Inferences int64
}

// Prove looks for a proof until one is found, none can be, or the context ends.
// To run out of time is not an error, but a [Status].
func Prove(ctx context.Context, problem Problem, options Options) (Result, error) {
	strategies, err := options.strategies()
	if err != nil {
		return Result{}, err
	}
	options.Cores = cmp.Or(max(options.Cores, 0), runtime.GOMAXPROCS(0))
	p := &portfolio{ctx: ctx, options: options}
	meter := &logic.Meter{Interrupted: ctx.Err}
	p.clausal, err = problem.clausal(meter)
	if meter.Stopped() {
		return Result{Status: unsettled(ctx)}, nil
	} else if err != nil {
		return Result{}, err
	}
	for _, s := range strategies {
		p.add(s)
	}
	winner := p.run()

	result := Result{Status: GaveUp, Variables: p.names, Work: p.work()}
	switch {
	case winner == nil:
		result.Status = unsettled(ctx)
		return result, nil
	case winner.fault != nil:
		return result, fmt.Errorf("strategy %s: %w", winner.name, winner.fault)
	case len(winner.proofs) > 0 && p.conjecture:
		result.Status = Theorem
	case len(winner.proofs) > 0:
		result.Status = Unsatisfiable
	case problem.Partial:
		return result, nil
	case p.conjecture:
		result.Status = CounterSatisfiable
	default:
		result.Status = Satisfiable
	}
	result.Strategy, result.Proofs = winner.name, winner.proofs
	return result, nil
}

// unsettled returns the status of a search that has ended without a result.
func unsettled(ctx context.Context) Status {
	if errors.Is(ctx.Err(), context.DeadlineExceeded) {
		return Timeout
	}
	return GaveUp
}

func (o Options) strategies() ([]strategy, error) {
	backwardsOnly := o.Answers > 1 || o.Parallel || o.Max > 0
	if o.Strategy == "" && (o.Answers > 1 || o.Parallel) {
		o.Strategy = "pttp"
	}
	chosen := slices.DeleteFunc(schedule(), func(s strategy) bool {
		if o.Strategy != "" {
			return s.name != o.Strategy
		}
		return s.share == 0 || backwardsOnly && s.backwards == nil
	})
	switch {
	case len(chosen) == 0:
		return nil, fmt.Errorf("there is no strategy called %q, only %s", o.Strategy, strings.Join(Strategies(), ", "))
	case backwardsOnly && chosen[0].backwards == nil:
		return nil, fmt.Errorf("the strategy %s reasons forwards, so it has no levels and gives one answer", o.Strategy)
	case o.Max > 0 && o.Min > o.Max:
		return nil, fmt.Errorf("the first bound, %d, is above the last, %d", o.Min, o.Max)
	case o.Parallel && o.Answers > 1:
		return nil, errors.New("levels that are searched in parallel give one answer")
	}
	return chosen, nil
}
