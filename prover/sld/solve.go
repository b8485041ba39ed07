package sld

import (
	"context"
	"io"
	"iter"
	"sync/atomic"

	"github.com/cairn/cairn/prover/sld/internal/builtin"
	"github.com/cairn/cairn/prover/syntax"
	"github.com/cairn/cairn/prover/term"
)

// A Program supplies the clauses that the machine runs. Only a [*Database] can be changed by a run.
type Program interface {
	// Clauses returns, in order, at least those clauses of a predicate that match the
	// arguments, which are live terms and valid only during the call. The machine matches
	// the arguments of each head and ignores its name. The result must never change.
	// A predicate that is not defined is looked for in the host and the library.
	Clauses(pred term.Indicator, args []term.Term) (clauses []*Clause, defined bool, err error)
}

// A Foreign is a predicate written in Go. It is given a frozen goal, and yields stored
// instances of it. The last may come with [io.EOF], which spares a choice point.
// An [*Exception] is thrown in the program, and any other error ends the run.
type Foreign func(ctx context.Context, goal term.Term) iter.Seq2[term.Term, error]

// A Config says what a run can see and do. The zero value has only the built-ins.
type Config struct {
	Program Program
	// Host and Tabled return a predicate's definition, or nil. Each is asked once in a
	// run. Tabled comes before the program, and Host after it.
	Host, Tabled func(term.Indicator) Foreign
	// Output is where write/1 and its kin write. If it is nil, their output is dropped.
	Output io.Writer
	// Operators are those by which terms are written and read. Nil means the standard ones.
	Operators *syntax.Operators
	// Pure ends the run with [ErrEffect] before it writes, asserts or has any other effect.
	Pure bool
	// Memory is about the most bytes that the run may hold, and at least 16 MiB. Zero means 1 GiB.
	// If it is set, it also bounds what one step of a built-in may make, down to 4 MiB.
	Memory int64
	// Deepening searches to ever greater depths, and yields each distinct solution once.
	Deepening bool
	// Resolutions, if set, is increased for each unification of a goal with a clause head.
	Resolutions *atomic.Int64
	// Steps, if positive, ends the run with [ErrSteps] after about so many resolutions and solutions of built-ins.
	Steps int64
	// Looping, if set, is told of loops in a run that has become long. An error from it ends the run.
	Looping func(Loop) error
}

// Solve proves a stored goal, and yields the frozen instance of each solution. An error comes last.
func Solve(ctx context.Context, config Config, goal term.Term) iter.Seq2[term.Term, error] {
	return func(yield func(term.Term, error) bool) {
		m := newMachine(ctx, config)
		defer m.cutTo(0)
		search, err := m.search, ctx.Err()
		if config.Deepening {
			search = m.deepen
		}
		if err == nil {
			err = search(goal, func(solution term.Term) bool { return yield(solution, nil) })
		}
		if err != nil {
			yield(nil, err)
		}
	}
}

// search gives the goal's solutions to found, until that returns false.
func (m *machine) search(goal term.Term, found func(term.Term) bool) error {
	m.goal, m.pc, m.env, m.depth, m.site = m.trail.Thaw(goal), answered, nil, 0, nil
	for ok, err := m.run(m.callGoal(m.goal)); ok || err != nil; ok, err = m.run(false, nil) {
		if err != nil {
			return err
		}
		solution, err := builtin.Freeze(&m.trail, m.goal)
		if err != nil || !found(solution) {
			return err
		}
	}
	return nil
}
