package sld

import (
	"github.com/cairn/cairn/prover/sld/internal/fault"
	"github.com/cairn/cairn/prover/term"
)

// A target is what one run has found out about a predicate.
type target struct {
	pred     term.Indicator
	reserved *procedure
	tabled   Foreign

	stored  *predicate // in the database, as of its edition
	edition int

	// What stands in for a predicate that the program does not define.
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
		m.keep()
		m.pc = in.next
	}
	if in.procedure != nil {
		return m.invoke(in.procedure)
	}
	t := m.recent[in.hash%uint64(len(m.recent))]
	if t == nil || t.pred != in.pred {
		t = m.target(in.pred)
		m.recent[in.hash%uint64(len(m.recent))] = t
	}
	switch {
	case t.reserved != nil:
		return m.invoke(t.reserved)
	case t.tabled != nil:
		return m.callForeign(t.tabled, t.pred)
	}
	var clauses cursor
	if defined, err := m.lookup(t, m.args, &clauses); err != nil || defined {
		return err == nil && m.descend(&clauses), err
	}
	return m.callUndefined(t)
}

func (m *machine) target(pred term.Indicator) *target {
	t := m.targets[pred]
	if t != nil {
		return t
	}
	t = &target{pred: pred, reserved: reserved[pred], edition: -1}
	if t.reserved == nil && m.Tabled != nil {
		t.tabled = m.Tabled(pred)
	}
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
	if t.edition != db.edition {
		t.stored, t.edition = db.find(t.pred), db.edition
	}
	if t.stored != nil {
		clauses.cell, clauses.now = t.stored.candidates(args), db.clock
	}
	return t.stored != nil, nil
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
		if t.askedHost = true; m.Host != nil {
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
		return false, blame(fault.Existence("procedure", fault.Indicator(p.pred)), term.Indicator{})
	}
	if !p.quick {
		m.glance()
	}
	return ok, blame(err, p.pred)
}

// callGoal makes a live term the next thing to prove, in front of the continuation.
// A cut in it is local. The goal is not run from here, so nested calls cost no Go stack.
func (m *machine) callGoal(goal term.Term) (bool, error) {
	pred, args, ok := term.Callable(goal)
	if !ok {
		return false, blame(fault.Type("callable", goal), term.Indicator{})
	}
	if connected(pred, args) == nil {
		in := &m.metacall // as a last call, it is finished with before the next one needs it
		in.pred, in.hash, in.args, in.next = pred, term.HashTop(goal), args, proceed
		m.blank(0)
		m.enter(in, len(m.choices))
		return true, nil
	}
	c := compiler{known: reserved, site: m.site}
	body, err := c.compile(goal)
	if err != nil {
		return false, blame(err, term.Indicator{})
	}
	m.blank(c.slots)
	m.enter(body, len(m.choices))
	return true, nil
}
