package main

import (
	"fmt"
	"sync/atomic"
	"time"

	"github.com/cairn/cairn/planner"
)

// A progress is the line on a terminal that shows a long search to be alive.
// It is short enough never to wrap, and is gone before the result comes.
type progress struct {
	latest atomic.Pointer[planner.Progress]
	done   chan struct{}
}

func startProgress(log *stream, started time.Time) *progress {
	p := &progress{done: make(chan struct{})}
	p.update(planner.Progress{})
	go func() {
		for shown := false; ; {
			select {
			case <-time.After(250 * time.Millisecond):
				if elapsed := time.Since(started); elapsed > time.Second {
					shown = true
					fmt.Fprint(log, eraseLine, log.paint(faint, describeProgress(*p.latest.Load(), elapsed)))
				}
			case <-p.done:
				if shown {
					log.erase()
				}
				close(p.done)
				return
			}
		}
	}()
	return p
}

func (p *progress) update(now planner.Progress) { p.latest.Store(&now) }

// stop returns once the line is gone.
func (p *progress) stop() {
	p.done <- struct{}{}
	<-p.done
}

func describeProgress(p planner.Progress, elapsed time.Duration) string {
	line := fmt.Sprintf("%v: ", elapsed.Truncate(time.Second))
	if !p.Searching {
		return line + "growing the tree"
	}
	line += count(p.Expanded, "state") + " expanded"
	switch {
	case p.LowerBound > 0:
		line += fmt.Sprintf(", no plan below %.6g", p.LowerBound)
	case p.Estimate > 0:
		line += fmt.Sprintf(", about %.6g to go", p.Estimate)
	}
	return line
}
