package search

// A portfolio runs searches side by side and still gives the same plan every time. The winner is
// chosen by counted work and not by the clock. When one search ends, the others go on until they
// have done as much work, since one of them may yet end with less.

import (
	"context"
	"errors"
	"math"
	"sync"
	"sync/atomic"
)

// A Member is a search of a portfolio, and its share of the memory.
type Member struct {
	Search func(context.Context, Limits) (Outcome, error)
	Share  float64
}

// Portfolio returns the outcome of the complete search that ends with the least work.
// All that end within a [BriefEffort] are compared by their plans.
func Portfolio(ctx context.Context, limits Limits, members ...Member) (Outcome, error) {
	var (
		outcomes, errs = make([]Outcome, len(members)), make([]error, len(members))
		finish         atomic.Int64
		mu             sync.Mutex
		running        sync.WaitGroup
	)
	finish.Store(math.MaxInt64)
	limits.finish = &finish
	ended := func(err error) bool {
		return !errors.Is(err, ErrMemory) && !errors.Is(err, ErrEffort) && (err == nil || !errors.Is(err, ctx.Err()))
	}
	for i, member := range members {
		limits := limits
		limits.Memory = int64(math.Ceil(float64(limits.Memory) * member.Share))
		if i > 0 {
			limits.Watch = nil
		}
		running.Go(func() {
			outcomes[i], errs[i] = member.Search(ctx, limits)
			if ended(errs[i]) {
				mu.Lock()
				defer mu.Unlock()
				finish.Store(min(finish.Load(), max(outcomes[i].Work, BriefEffort)))
			}
		})
	}
	running.Wait()

	best := -1
	for i, o := range outcomes {
		if ended(errs[i]) && o.Work <= finish.Load() &&
			(best < 0 || o.Plan != nil && outcomes[best].Plan != nil && Cheaper(o.Plan.Cost, outcomes[best].Plan.Cost)) {
			best = i
		}
	}
	if best < 0 && ctx.Err() != nil {
		return outcomes[0], ctx.Err()
	}
	return outcomes[max(best, 0)], errs[max(best, 0)]
}
