package main

import (
	"fmt"
	"sync/atomic"
	"time"

	"github.com/cairn/cairn/planner"
	"github.com/cairn/cairn/worlds/words"
)

// showProgress keeps a line on the terminal about a search that takes more than a second, until stop is called.
func (r *run) showProgress(options *planner.Options) (stop func()) {
	var latest atomic.Pointer[planner.Progress]
	latest.Store(new(planner.Progress))
	options.Progress = func(now planner.Progress) { latest.Store(&now) }
	return r.log.Status(func() string { return describeProgress(*latest.Load(), time.Since(r.started)) })
}

func describeProgress(p planner.Progress, elapsed time.Duration) string {
	if elapsed < time.Second {
		return ""
	}
	line := fmt.Sprintf("%v: ", elapsed.Truncate(time.Second))
	if !p.Searching {
		return line + "growing the tree"
	}
	line += words.Count(p.Expanded, "state") + " expanded"
	switch {
	case p.LowerBound > 0:
		line += fmt.Sprintf(", no plan below %.6g", p.LowerBound)
	case p.Estimate > 0:
		line += fmt.Sprintf(", about %.6g to go", p.Estimate)
	}
	return line
}
