package meta

import (
	"context"
	"fmt"
	"iter"

	"github.com/cairn/cairn/prover/sld"
	"github.com/cairn/cairn/prover/term"
)

// Solve runs a goal on the depth-first machine, as Prolog would, and yields its
// solutions in order. From there only demo and tabled predicates go to the tree.
// What the goal asserts or retracts lasts for this run alone.
func (t Theory) Solve(ctx context.Context, goal term.Term) iter.Seq2[term.Term, error] {
	return t.solve(ctx, goal, DepthFirst)
}

func (t Theory) solve(ctx context.Context, goal term.Term, search Search) iter.Seq2[term.Term, error] {
	return func(yield func(term.Term, error) bool) {
		config := t.context.Machine()
		config.Output, config.Deepening = t.program.output, search == Deepening
		t.newRun().solve(ctx, config, host{file: t.program.fileTheory}, term.Freeze(goal))(yield)
	}
}

// A depthFirstRun is one run of the depth-first machine. For tabled calls, it keeps a
// theory in step with what the run asserts and retracts.
type depthFirstRun struct {
	database *sld.Database
	tabled   map[term.Indicator]bool
	start    func() (Theory, error)
	running  Theory
}

func (t Theory) newRun() *depthFirstRun {
	return &depthFirstRun{database: t.database(), tabled: t.program.config.Tabled, start: func() (Theory, error) { return t, nil }}
}

// database returns the theory as one run of the depth-first machine reads and changes it. No clause is copied for that.
func (t Theory) database() *sld.Database {
	return sld.NewOverlay(t.context.Source(), t.program.config.Declared)
}

func (m *depthFirstRun) solve(ctx context.Context, config sld.Config, h host, goal term.Term) iter.Seq2[term.Term, error] {
	config.Program, config.Host = m.database, h.lookup
	config.Tabled = func(pred term.Indicator) sld.Foreign {
		if m.tabled[pred] {
			return m.callTabled
		}
		return nil
	}
	return sld.Solve(ctx, config, goal)
}

func (m *depthFirstRun) callTabled(ctx context.Context, goal term.Term) iter.Seq2[term.Term, error] {
	var err error
	if m.running == (Theory{}) {
		m.running, err = m.start()
	}
	if added, removed := m.database.Changes(); err == nil && len(added)+len(removed) > 0 {
		m.running, err = m.running.Replace(removed, added)
	}
	if err != nil {
		return failWith(err)
	}
	return m.running.demonstrate(ctx, goal, func(yield func(term.Term, error) bool) {
		yield(nil, fmt.Errorf("%s is tabled, so it may not write, assert, retract, or catch what another tabled goal throws: its answers are shared between calls", term.PredicateOf(goal)))
	})
}
