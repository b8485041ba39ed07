package prover

import (
	"slices"

	"github.com/cairn/cairn/prover/internal/store"
	"github.com/cairn/cairn/prover/sld"
	"github.com/cairn/cairn/prover/term"
)

// This file gives an opaque step its clauses, and notes which it has read.

// fewClauses is the size up to which a predicate with rules is read whole, whatever the arguments.
const fewClauses = 32

// Clauses implements [sld.Program].
func (run *opaqueRun) Clauses(pred term.Indicator, args []term.Term) ([]*sld.Clause, bool, error) {
	if clauses, ok := run.whole[pred]; ok {
		return clauses, len(clauses) > 0, nil
	}
	tr, name := run.tree, pred
	if pred.Name == atomOwn {
		name = run.name()
	}
	if tr.fluents[name] {
		return nil, false, run.errReadsFluent()
	}
	p := tr.predicate(name)
	whole := p.fromLibrary() || p.rules.count > 0 && p.clauses <= fewClauses
	pattern := tr.result[:0]
	for i := 0; !whole && i < len(args); i++ {
		if arg := term.Deref(args[i]); term.IsGround(arg) {
			pattern = append(pattern, tr.value(arg))
		} else {
			pattern = append(pattern, slotValue(0))
		}
	}
	b := tr.watch(p, pattern)
	run.depend(nil, b)
	if b.ordered == nil {
		clauses := make([]*store.Clause, 0, b.count)
		for premise := range tr.members(&b.deltaLog) {
			clauses = append(clauses, premise.clause)
		}
		slices.SortFunc(clauses, store.Compare)
		ordered, err := tr.store.Program(clauses)
		if err != nil {
			return nil, false, err
		}
		b.ordered = &ordered
	}
	if whole {
		run.whole[pred] = *b.ordered
	}
	return *b.ordered, !p.fromLibrary(), nil
}
