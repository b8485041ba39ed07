package builtin

import (
	"cmp"
	"slices"

	"github.com/cairn/cairn/prover/internal/work"
	"github.com/cairn/cairn/prover/sld/internal/fault"
	"github.com/cairn/cairn/prover/term"
)

// A sortKey picks the part of an item by which it is sorted.
type sortKey func(item term.Term) (term.Term, error)

func wholeTerm(item term.Term) (term.Term, error) { return item, nil }

func pairKey(item term.Term) (term.Term, error) {
	pair, ok := term.ArgsOf(item, dash, 2)
	if !ok {
		return nil, fault.Type("pair", item)
	}
	return pair[0], nil
}

func argumentKey(position int64) sortKey {
	if position == 0 {
		return wholeTerm
	}
	return func(item term.Term) (term.Term, error) {
		c, ok := item.(*term.Compound)
		switch {
		case !ok:
			return nil, fault.Type("compound", item)
		case position > int64(len(c.Args())):
			return nil, fault.Existence("argument", term.Int(position))
		}
		return c.Args()[position-1], nil
	}
}

func sortBy(key sortKey, unique bool) Function {
	return func(tr *term.Trail, args []term.Term) (bool, error) {
		sorted, err := sortList(tr, args[0], key, +1, unique)
		err = cmp.Or(err, PartialList(args[1]))
		return err == nil && tr.Unify(args[1], sorted), err
	}
}

func sortOnKey(tr *term.Trail, args []term.Term) (bool, error) {
	position, err := Natural(args[0])
	if err != nil {
		return false, err
	}
	order, ok := args[1].(term.Atom)
	if !ok {
		return false, fault.Type("atom", args[1])
	}
	direction, ok := map[string]int{"@<": +1, "@=<": +1, "@>": -1, "@>=": -1}[order.String()]
	if !ok {
		return false, fault.Domain("order", order)
	}
	unique := order.String() == "@<" || order.String() == "@>"
	sorted, err := sortList(tr, args[2], argumentKey(position), direction, unique)
	return err == nil && tr.Unify(args[3], sorted), err
}

// comparisonWork is what a comparison costs on a meter.
const comparisonWork = 4

// sortList is stable, and of items with equal keys it may keep only the first.
func sortList(tr *term.Trail, list term.Term, key sortKey, direction int, unique bool) (term.Term, error) {
	items, err := List(list)
	if err != nil {
		return nil, err
	}
	type entry struct {
		key   term.Term
		place int
	}
	entries := make([]entry, len(items))
	for i, item := range items {
		entries[i].place = i
		entries[i].key, err = key(item)
		if err != nil {
			return nil, err
		}
	}
	var meter work.Meter
	if tr.Context != nil {
		meter.Interrupted = tr.Context.Err
	}
	slices.SortFunc(entries, func(a, b entry) int {
		if !meter.Spend(comparisonWork) {
			return 0 // with all items equal, the sort ends after one more pass
		}
		if order := term.Compare(a.key, b.key); order != 0 {
			return direction * order
		}
		return a.place - b.place
	})
	if meter.Stopped() {
		return nil, meter.Err()
	}
	if unique {
		entries = slices.CompactFunc(entries, func(a, b entry) bool { return term.Equal(a.key, b.key) })
	}
	sorted := term.Term(term.Nil)
	for _, e := range slices.Backward(entries) {
		sorted = term.New(term.Cons, items[e.place], sorted)
	}
	return sorted, nil
}
