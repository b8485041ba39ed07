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
		p := t.program
		database, err := t.database()
		if err != nil {
			yield(nil, err)
			return
		}
		config := t.context.Machine()
		config.Output, config.Deepening = p.output, search == Deepening
		m := machine{database: database.Fork(), tabled: p.config.Tabled, start: func() (Theory, error) { return t, nil }}
		m.solve(ctx, config, host{file: p.fileTheory}, term.Freeze(goal))(yield)
	}
}

// database returns the theory as the depth-first machine runs it. The caller must fork it.
func (t Theory) database() (*sld.Database, error) {
	if t == t.program.file {
		return t.program.database()
	}
	return t.newDatabase()
}

// A machine is one run of the depth-first machine. For tabled calls, it keeps a
// theory in step with what the run asserts and retracts.
type machine struct {
	database *sld.Database
	tabled   map[term.Indicator]bool
	start    func() (Theory, error)
	running  Theory
}

func (m *machine) solve(ctx context.Context, config sld.Config, h host, goal term.Term) iter.Seq2[term.Term, error] {
	config.Program, config.Host = m.database, h.lookup
	config.Tabled = func(pred term.Indicator) sld.Foreign {
		if m.tabled[pred] {
			return m.callTabled
		}
		return nil
	}
	return sld.Solve(ctx, config, goal)
}

func (m *machine) callTabled(ctx context.Context, goal term.Term) iter.Seq2[term.Term, error] {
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
	asIs := func(answer term.Term) term.Term { return answer }
	return m.running.demonstrate(ctx, goal, asIs, func(yield func(term.Term, error) bool) {
		pred, _, _ := term.Callable(goal)
		yield(nil, fmt.Errorf("%s is tabled, so it may not write, assert, retract, or catch what another tabled goal throws: its answers are shared between calls", pred))
	})
}
