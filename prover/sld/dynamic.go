package sld

import (
	"github.com/cairn/cairn/prover/internal/keys"
	"github.com/cairn/cairn/prover/sld/internal/builtin"
	"github.com/cairn/cairn/prover/sld/internal/fault"
	"github.com/cairn/cairn/prover/syntax"
	"github.com/cairn/cairn/prover/term"
)

// This file has the built-ins that read and change the program.

// edit returns the database, in order to change a predicate.
func (m *machine) edit(pred term.Indicator) (*Database, error) {
	if err := m.effect(); err != nil {
		return nil, err
	}
	if m.database == nil {
		return nil, fault.Permission("modify", "procedure", fault.Indicator(pred))
	}
	return m.database, nil
}

func assert(atFront bool) action {
	return func(m *machine, args []term.Term) (bool, error) {
		frozen, err := builtin.Freeze(&m.trail, args[0])
		if err == nil {
			err = check(frozen)
		}
		if err != nil {
			return false, err
		}
		c, err := compileClause(frozen, syntax.Pos{}, reserved)
		if err != nil {
			return false, err
		}
		db, err := m.edit(term.PredicateOf(c.term))
		if err == nil {
			db.assert(c, atFront)
		}
		return err == nil, err
	}
}

// matching has a solution for each of the clauses whose head and body unify with the given ones, if accept then agrees.
func (m *machine) matching(clauses cursor, args []term.Term, body term.Term, accept func(*cell) bool) (bool, error) {
	k := keys.Of(args)
	c := clauses.seek(k)
	if c == nil {
		return false, nil
	}
	return m.attempt(func() (ok, more bool) {
		at := clauses.cell
		ok = m.matches(c, args, body) && accept(at)
		clauses.advance()
		c = clauses.seek(k)
		return ok, c != nil
	})
}

func (m *machine) matches(c *Clause, args []term.Term, body term.Term) bool {
	m.resolutions++
	frame := m.blank(c.slots)
	_, own := term.HeadAndBody(c.term)
	return m.trail.MatchAll(c.args, frame, args) && (body == nil || m.trail.Match(own, frame, body))
}

func clause(m *machine, args []term.Term) (bool, error) {
	pred, inside, ok := term.Callable(args[0])
	switch {
	case !ok:
		return false, fault.Type("callable", args[0])
	case !isCallable(args[1]) && !isVariable(args[1]):
		return false, fault.Type("callable", args[1])
	case Reserved(pred):
		return false, fault.Permission("access", "private_procedure", fault.Indicator(pred))
	}
	var clauses cursor
	if _, err := m.lookup(m.target(pred), inside, &clauses); err != nil {
		return false, err
	}
	return m.matching(clauses, inside, args[1], func(*cell) bool { return true })
}

// editHead takes apart the head of the clauses that are to be retracted.
func (m *machine) editHead(head term.Term) (db *Database, pred term.Indicator, args []term.Term, err error) {
	pred, args, err = changeable(head)
	if err == nil {
		db, err = m.edit(pred)
	}
	return db, pred, args, err
}

func retract(m *machine, args []term.Term) (bool, error) {
	head, body := term.HeadAndBody(args[0])
	db, pred, inside, err := m.editHead(head)
	if err != nil || db.find(pred) == nil {
		return false, err
	}
	p := db.edit(pred)
	clauses, err := db.read(p, inside, true)
	if err != nil {
		return false, err
	}
	return m.matching(clauses, inside, body, func(at *cell) bool {
		if at.erased == never {
			db.erase(p, at.record)
		}
		return true
	})
}

func retractAll(m *machine, args []term.Term) (bool, error) {
	db, pred, inside, err := m.editHead(args[0])
	if err != nil {
		return false, err
	}
	p := db.edit(pred)
	clauses, err := db.read(p, inside, true)
	if err != nil {
		return false, err
	}
	p.declared = true
	mark := m.trail.Mark()
	for r := range clauses.cell.records() {
		if m.matches(r.clause, inside, nil) {
			db.erase(p, r)
		}
		m.trail.Undo(mark)
	}
	m.trail.Release(mark)
	return true, nil
}

// declare is '$declare'(Name, Arity), for dynamic/1.
func declare(m *machine, args []term.Term) (bool, error) {
	name, ok := args[0].(term.Atom)
	if !ok {
		return false, fault.Type("atom", args[0])
	}
	arity, err := builtin.Natural(args[1])
	pred := term.Indicator{Name: name, Arity: int(arity)}
	if err == nil {
		err = checkUnreserved(pred)
	}
	if err != nil {
		return false, err
	}
	db, err := m.edit(pred)
	if err == nil {
		db.Declare(pred)
	}
	return err == nil, err
}

// clausesOf is '$clauses'(Name, Arity, Clauses), for listing/1. It gives the program's clauses of
// each predicate that matches. That counts as an effect, since only a database can name its predicates.
func clausesOf(m *machine, args []term.Term) (bool, error) {
	if err := m.effect(); err != nil || m.database == nil {
		return false, err
	}
	name, arity, result, all := args[0], args[1], args[2], m.database.predicates()
	return m.pushSource(&source{next: func() (ok, more bool, err error) {
		if len(all) == 0 {
			return false, false, nil
		}
		pred := all[0]
		all = all[1:]
		if !m.trail.Unify(name, pred.Name) || !m.trail.Unify(arity, term.Int(pred.Arity)) {
			return false, len(all) > 0, nil
		}
		clauses, _, err := m.database.Clauses(pred, nil)
		terms := make([]term.Term, len(clauses))
		for i, c := range clauses {
			terms[i] = m.trail.Thaw(c.term)
		}
		return err == nil && m.trail.Unify(result, term.List(terms...)), len(all) > 0, err
	}})
}
