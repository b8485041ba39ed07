package sld

import (
	"context"
	"math"
	"slices"
	"time"

	"github.com/cairn/cairn/prover/sld/internal/arith"
	"github.com/cairn/cairn/prover/term"
)

// This file is the machine's loop.
//
// What is left to prove is an instruction and an activation, which links to its caller's
// in turn. Activations are on the heap, so the garbage collector pops them and a last call
// simply does not link. A clause starts in the one scratch activation, and moves to the
// heap only when it must outlive a call or a choice point: a fact, a clause whose guard
// fails, and a loop allocate none.

type machine struct {
	Config
	ctx      context.Context
	database *Database // the Program, if it is one

	pc      *instruction
	env     *activation
	args    []term.Term // the arguments of the predicate being called
	depth   int32       // the depth of that call in the proof
	site    *Clause     // the clause of the latest goal that has a position
	trail   term.Trail
	choices []choice
	saved   []term.Term // the arguments that choice points need again
	goal    term.Term

	scratch  activation
	metacall instruction
	recent   [recentTargets]*target // a cache in front of targets, indexed by hash
	targets  map[term.Indicator]*target

	resolutions int64 // the resolutions that have not yet been added to the Config's
	reported    int64 // the resolutions before those
	candidates  int64 // the candidates that built-ins have tried
	started     time.Time
	column      int // the column at which the output stands
	globals     map[term.Term]term.Term
	counters    map[term.Term]term.Int // the latest number of each prefix, for gensym/2
	poller
	deepening
	loopDetector
	foreignCalls
}

const recentTargets = 32

// An activation is one use of a clause.
type activation struct {
	slots  term.Frame
	next   *instruction // where the caller goes on
	parent *activation
	cut    int32 // how many choice points there were before the call
	depth  int32
}

func newMachine(ctx context.Context, config Config) *machine {
	m := &machine{Config: config, ctx: ctx, started: time.Now()}
	m.trail = term.Trail{Recycle: true, Context: ctx, Room: config.Memory}
	m.database, _ = config.Program.(*Database)
	m.fuel, m.limit = pollInterval, math.MaxInt32
	return m
}

// run goes on from the outcome of a step, to the next solution or the end of the search.
func (m *machine) run(ok bool, err error) (bool, error) {
	defer m.report()
	for {
		m.fuel--
		switch {
		case err != nil:
			ok, err = m.unwind(err)
			if err != nil {
				return false, err
			}
		case m.fuel < 0:
			err = m.poll()
			if err == nil && m.Steps > 0 && m.reported+m.candidates > m.Steps {
				err = ErrSteps
			}
		case !ok && len(m.choices) == 0:
			return false, nil
		case !ok:
			ok, err = m.backtrack()
		case m.pc.op == opCall:
			ok, err = m.call(m.pc)
		case m.pc.op == opAnswer:
			return true, nil
		default:
			ok, err = m.step(m.pc)
		}
	}
}

func (m *machine) report() {
	if m.Resolutions != nil && m.resolutions > 0 {
		m.Resolutions.Add(m.resolutions)
	}
	m.reported, m.resolutions = m.reported+m.resolutions, 0
}

// step runs any instruction but a call.
func (m *machine) step(in *instruction) (bool, error) {
	env := m.env
	switch in.op {
	case opProceed:
		m.pc, m.env = env.next, env.parent
		return true, nil
	case opTrue:
	case opFail:
		return false, nil
	case opVariables:
		for _, slot := range in.fresh {
			env.slots[slot] = m.trail.NewVar()
		}
	case opCut:
		if in.within == nil {
			m.cutTo(int(env.cut))
		} else {
			m.cutTo(env.height(in.within) + 1)
		}
	case opTry:
		m.try(in)
	case opCommit:
		m.cutTo(env.height(in.within))
	case opSoftCommit:
		m.exhaust(env.height(in.within))
	case opLeaveCatch:
		m.exhaust(int(env.cut))
	case opLeaveSampled:
		env.slots[1] = term.True
	case opCollect:
		return false, m.collect()
	default:
		return m.inline(in)
	}
	m.pc = in.next
	return true, nil
}

// height returns the place of a condition's choice point.
func (env *activation) height(cond *condition) int { return int(env.slots[cond.slot].(term.Int)) }

// inline runs a built-in without leaving the clause.
func (m *machine) inline(in *instruction) (ok bool, err error) {
	frame := m.begin(in)
	switch in.op {
	case opUnify:
		ok = m.trail.Match(in.args[0], frame, m.trail.Build(in.args[1], frame))
	case opCompare:
		ok, err = in.relation.Holds(in.args[0], in.args[1], frame)
	case opEvaluate:
		var value arith.Number
		value, err = arith.Evaluate(in.args[1], frame)
		if err == nil {
			ok = m.trail.Match(in.args[0], frame, value.Term())
		}
	default:
		m.load(in.args, frame)
		ok, err = m.invoke(in.procedure)
	}
	switch {
	case err != nil:
		return false, asException(err, in.pred)
	case ok:
		m.pc = in.next
	case in.other != nil:
		m.pc, ok = in.other, true
	}
	return ok, nil
}

// begin readies the frame for a goal.
func (m *machine) begin(in *instruction) term.Frame {
	m.noteSite(in)
	frame := m.env.slots
	for _, slot := range in.fresh {
		frame[slot] = nil
	}
	return frame
}

func (m *machine) noteSite(in *instruction) {
	if in.site != m.site && in.site != nil {
		m.site = in.site
	}
}

func (m *machine) load(args []term.Term, frame term.Frame) {
	resize(&m.args, len(args))
	m.trail.BuildAll(args, frame, m.args)
}

func resize[S ~[]term.Term](terms *S, n int) {
	if n > cap(*terms) {
		*terms = make(S, max(2*n, 8))
	}
	*terms = (*terms)[:n]
}

// blank returns the scratch frame with so many empty slots.
func (m *machine) blank(slots int) term.Frame {
	resize(&m.scratch.slots, slots)
	frame := m.scratch.slots
	for i := len(frame) - 1; i >= 0; i-- { // for so few slots, a loop is quicker than clear
		frame[i] = nil
	}
	return frame
}

// enter starts a body, if there is one, in the scratch activation.
func (m *machine) enter(body *instruction, cut int) {
	if body == nil {
		return
	}
	s := &m.scratch
	s.next, s.parent, s.cut, s.depth = m.pc, m.env, int32(cut), m.depth
	m.pc, m.env = body, s
}

// moveToHeap moves the activation to the heap, in one piece with its frame if that is small.
func (m *machine) moveToHeap() {
	if m.env != &m.scratch {
		return
	}
	var slots term.Frame
	switch n := len(m.scratch.slots); {
	case n <= 3:
		p := &struct {
			activation
			room [3]term.Term
		}{}
		m.env, slots = &p.activation, p.room[:n]
	case n <= 7:
		p := &struct {
			activation
			room [7]term.Term
		}{}
		m.env, slots = &p.activation, p.room[:n]
	default:
		m.env, slots = &activation{}, slices.Clone(m.scratch.slots)
	}
	copy(slots, m.scratch.slots)
	*m.env = m.scratch
	m.env.slots = slots
}

// pushContinuation puts one of the machine's own instructions in front of the continuation.
func (m *machine) pushContinuation(in *instruction, slots ...term.Term) {
	m.pc, m.env = in, &activation{slots, m.pc, m.env, int32(len(m.choices)), m.depth}
}
