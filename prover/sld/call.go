package sld

import (
	"errors"

	"github.com/cairn/cairn/prover/sld/internal/fault"
	"github.com/cairn/cairn/prover/term"
)

// A target is what one run has found out about a predicate.
type target struct {
	pred         term.Indicator
	reserved     *procedure
	tabled       Foreign
	direct       bool  // its calls are neither tabled nor sampled for loops
	samplingWork int64 // the work that has been spent on looking for its loops

	stored  *predicate // its clauses in the database, as they were found at the version below
	version int

	// These stand in for a predicate that the program does not define.
	askedHost bool
	host      Foreign
	library   *procedure
}

// call runs a goal of a body. From here on, pc and env are the goal's continuation.
func (m *machine) call(in *instruction) (bool, error) {
	env := m.env
	m.load(in.args, m.begin(in))
	m.depth = env.depth + 1
	if in.next == proceed {
		m.pc, m.env = env.next, env.parent
	} else {
		m.moveToHeap()
		m.pc = in.next
	}
	for {
		var clauses cursor
		switch p, t := in.procedure, m.cachedTarget(in); {
		case p != nil && p.clauses != nil:
			clauses.listed = p.clauses
		case p != nil:
			return m.invoke(p)
		case t.stored != nil && t.direct && t.version == m.database.version:
			clauses.cell, clauses.now = t.stored.candidates(m.args), m.database.clock
		default:
			return m.callTarget(t)
		}
		c := clauses.only(m.args)
		if c == nil || m.depth > m.limit || m.fuel < 0 {
			return m.descend(&clauses), nil
		}
		// There is no choice to make. If the body is just another call, that needs no activation either.
		m.resolutions++
		frame := m.blank(c.slots)
		if !m.trail.MatchAll(c.args, frame, m.args) {
			return false, nil
		}
		in = c.body
		if in == nil || in.op != opCall || in.next != proceed {
			m.enter(in, len(m.choices))
			return true, nil
		}
		m.noteSite(in)
		m.load(in.args, frame)
		m.depth++
		m.fuel--
	}
}

func hashOf(pred term.Indicator) uint64 { return term.Hash(pred.Name) + uint64(pred.Arity) }

// cachedTarget returns the target of a call. The result means nothing if the call has a procedure, and so needs no target.
func (m *machine) cachedTarget(in *instruction) *target {
	if t := m.recent[in.hash%recentTargets]; in.procedure != nil || t != nil && t.pred == in.pred {
		return t
	}
	return m.cacheTarget(in)
}

func (m *machine) cacheTarget(in *instruction) *target {
	m.recent[in.hash%recentTargets] = m.target(in.pred)
	return m.recent[in.hash%recentTargets]
}

func (m *machine) callTarget(t *target) (bool, error) {
	switch {
	case t.reserved != nil:
		return m.invoke(t.reserved)
	case t.tabled != nil:
		return m.callForeign(t.tabled, t.pred)
	}
	var clauses cursor
	defined, err := m.lookup(t, m.args, &clauses)
	if err == nil && !defined {
		return m.callUndefined(t)
	}
	if err == nil && m.Looping != nil {
		err = m.sample(t)
	}
	return err == nil && m.descend(&clauses), err
}

func (m *machine) target(pred term.Indicator) *target {
	t := m.targets[pred]
	if t != nil {
		return t
	}
	t = &target{pred: pred, reserved: reserved[pred], version: -1}
	if t.reserved == nil && m.Tabled != nil {
		t.tabled = m.Tabled(pred)
	}
	t.direct = t.tabled == nil && m.Looping == nil
	if m.targets == nil {
		m.targets = map[term.Indicator]*target{}
	}
	m.targets[pred] = t
	return t
}

// lookup points a cursor at the program's clauses for a call, if it defines the predicate.
func (m *machine) lookup(t *target, args []term.Term, clauses *cursor) (defined bool, err error) {
	db := m.database
	if db == nil {
		if m.Program != nil {
			clauses.listed, defined, err = m.Program.Clauses(t.pred, args)
		}
		return defined, err
	}
	p := t.stored
	if t.version != db.version {
		p = db.find(t.pred)
	}
	if p != nil {
		*clauses, err = db.read(p, args, false)
	}
	if p == nil || p.overlay == nil { // an overlay is not stored, since later calls would read only its chains
		t.stored, t.version = p, db.version
	}
	return p != nil, err
}

func (m *machine) descend(clauses *cursor) bool {
	if m.depth > m.limit {
		m.cutOff()
		return false
	}
	return m.resolve(clauses, len(m.choices))
}

func (m *machine) callUndefined(t *target) (bool, error) {
	if !t.askedHost {
		t.askedHost = true
		if m.Host != nil {
			t.host = m.Host(t.pred)
		}
		t.library = library()[t.pred]
	}
	switch {
	case t.host != nil:
		return m.callForeign(t.host, t.pred)
	case t.library != nil:
		return m.invoke(t.library)
	}
	return false, nil
}

// invoke runs a built-in on the arguments.
func (m *machine) invoke(p *procedure) (ok bool, err error) {
	if p.clauses != nil {
		return m.descend(&cursor{listed: p.clauses}), nil
	}
	for i, arg := range m.args {
		m.args[i] = term.Deref(arg)
	}
	switch {
	case p.function != nil:
		ok, err = p.function(&m.trail, m.args)
	case p.run != nil:
		ok, err = p.run(m, m.args)
	default:
		return false, asException(fault.Existence("procedure", fault.Indicator(p.pred)), term.Indicator{})
	}
	if !p.quick {
		m.pollIfSlow()
	}
	return ok, asException(err, p.pred)
}

// callGoal makes a live term, with any extra arguments, the next thing to prove. A cut
// in it is local. The goal is not run from here, so nested calls cost no Go stack.
func (m *machine) callGoal(goal term.Term, extra ...term.Term) (bool, error) {
	pred, args, ok := term.Callable(goal)
	if !ok {
		return false, asException(fault.Type("callable", goal), term.Indicator{})
	}
	in := &m.metacall // one instruction serves all, since a last call is finished with before the next begins
	pred.Arity += len(extra)
	in.args = append(append(in.args[:0], args...), extra...)
	if controlArgs(pred, in.args) == nil {
		in.pred, in.hash, in.next = pred, hashOf(pred), proceed
		m.blank(0)
		m.enter(in, len(m.choices))
		return true, nil
	}
	c := compiler{known: reserved, site: m.site}
	goal = extend(goal, extra)
	body, err := c.compile(goal)
	if _, uncallable := errors.AsType[*fault.Error](err); uncallable {
		err = fault.Type("callable", goal) // the standard blames the whole goal
	}
	if err != nil {
		return false, asException(err, term.Indicator{})
	}
	m.blank(c.slots)
	m.enter(body, len(m.choices))
	return true, nil
}
