package sld

import (
	"errors"
	"fmt"

	"github.com/cairn/cairn/prover/sld/internal/builtin"
	"github.com/cairn/cairn/prover/sld/internal/fault"
	"github.com/cairn/cairn/prover/syntax"
	"github.com/cairn/cairn/prover/term"
)

// The errors that end a run whatever the program does: catch/3 sees none of them.
var (
	// ErrLimit is wrapped by the error of a run that is out of memory or nested too deep.
	ErrLimit = fault.ErrLimit
	// ErrSteps says that a run has taken all its [Config.Steps]. It wraps ErrLimit.
	ErrSteps = fmt.Errorf("%w: the search has taken all its steps", ErrLimit)
	// ErrEffect says that a pure run was about to have an effect.
	ErrEffect = errors.New("the goal writes, asserts or has another effect, which it may not do here")
	// ErrHalt says that the program called halt.
	ErrHalt = errors.New("the program halted")
)

// An Exception is a ball that was thrown and not caught.
type Exception struct {
	// Ball is a stored term. From a built-in it is error(What, context(Name/Arity, _)).
	Ball term.Term
	// Pos is that of the clause in which it arose, if that is known.
	Pos syntax.Pos
}

var atomError, atomContext = term.NewAtom("error"), term.NewAtom("context")

// Error puts the ball into words, after its position.
func (e *Exception) Error() string {
	message := "uncaught exception: " + fault.Quote(e.Ball)
	if parts, ok := term.ArgsOf(e.Ball, atomError, 2); ok {
		message = (&fault.Error{Formal: parts[0]}).Error()
		if where, ok := term.ArgsOf(parts[1], atomContext, 2); ok && term.IsGround(where[0]) {
			message += ", in " + fault.Quote(where[0])
		}
	}
	return (&syntax.Error{Pos: e.Pos, Message: message}).Error()
}

// asException turns a built-in's fault into an exception that names it, if it has a name.
// Any other error, or none, comes back as it is.
func asException(err error, culprit term.Indicator) error {
	if err == nil {
		return nil
	}
	f, ok := errors.AsType[*fault.Error](err)
	if !ok {
		return err
	}
	var tr term.Trail
	where := term.Term(tr.NewVar())
	if culprit != (term.Indicator{}) {
		where = term.New(atomContext, fault.Indicator(culprit), where)
	}
	ball, err := builtin.Freeze(&tr, term.New(atomError, f.Formal, where))
	if err != nil {
		return err
	}
	return &Exception{Ball: ball}
}

func throw(m *machine, args []term.Term) (bool, error) {
	if builtin.Unbound(args[0]) {
		return false, fault.Instantiation()
	}
	ball, err := builtin.Freeze(&m.trail, args[0])
	if err != nil {
		return false, err
	}
	return false, &Exception{Ball: ball}
}

// catch runs its goal with leaveCatch as the continuation, above a choice point that
// only marks the state to go back to. A catch is active just while it is on the chain
// of continuations, so one whose goal has exited catches nothing.
func catch(m *machine, args []term.Term) (bool, error) {
	m.pushContinuation(leaveCatch, args[1], args[2])
	m.push(exhausted)
	return m.callGoal(args[0])
}

// unwind hands an exception to the nearest catch that wants it. It returns an error that none does.
func (m *machine) unwind(err error) (bool, error) {
	thrown, ok := errors.AsType[*Exception](err)
	if !ok {
		return false, err
	}
	for pc, env := m.pc, m.env; env != nil; pc, env = env.next, env.parent {
		if pc != leaveCatch {
			continue
		}
		height, catcher, recovery := int(env.cut), env.slots[0], env.slots[1]
		m.cutTo(height + 1)
		m.trail.Undo(m.choices[height].mark)
		if m.trail.Unify(catcher, m.trail.Thaw(thrown.Ball)) {
			m.cutTo(height)
			m.pc, m.env, m.depth = env.next, env.parent, env.depth
			return m.callGoal(term.New(atomCall, recovery))
		}
	}
	if thrown.Pos == (syntax.Pos{}) && m.site != nil {
		return false, &Exception{thrown.Ball, m.site.pos}
	}
	return false, err
}
