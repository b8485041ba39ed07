package packing

import "slices"

// Listed returns the problem whose nogoods are all known. None may be empty.
func Listed(size int, nogoods [][]int32) Problem {
	l := listed{size, nogoods}
	// Those in the fewest nogoods are the likeliest to be kept.
	within, order := l.within(), Every(size)
	slices.SortStableFunc(order, func(a, b int32) int { return len(within[a]) - len(within[b]) })
	known := Result{Kept: l.Pack(order), AtMost: size}
	// Nogoods that share nothing each cost an assumption.
	used := make([]bool, size)
	for _, nogood := range nogoods {
		if !slices.ContainsFunc(nogood, func(v int32) bool { return used[v] }) {
			known.AtMost--
			for _, v := range nogood {
				used[v] = true
			}
		}
	}
	return Problem{Size: size, Oracle: l, Known: known}
}

type listed struct {
	size    int
	nogoods [][]int32
}

// within returns the nogoods that each assumption is in.
func (l listed) within() [][]int {
	within := make([][]int, l.size)
	for i, nogood := range l.nogoods {
		for _, v := range nogood {
			within[v] = append(within[v], i)
		}
	}
	return within
}

func (l listed) Cuts(values []float64) (rows []Row) {
	for _, nogood := range l.nogoods {
		if row := (Row{Members: nogood, Limit: len(nogood) - 1}); row.Broken(values) {
			rows = append(rows, row)
		}
	}
	return rows
}

func (l listed) Pack(order []int32) (packed []int32) {
	within, kept := l.within(), make([]int, len(l.nogoods))
	for _, v := range order {
		if !slices.ContainsFunc(within[v], func(i int) bool { return kept[i] == len(l.nogoods[i])-1 }) {
			packed = append(packed, v)
			for _, i := range within[v] {
				kept[i]++
			}
		}
	}
	return packed
}

func (l listed) Given(decisions []Decision) (Oracle, bool) {
	var rest listed
	renumbered := make([]int32, l.size)
	for v, decision := range decisions {
		renumbered[v] = int32(rest.size)
		if decision == Open {
			rest.size++
		}
	}
	for _, nogood := range l.nogoods {
		if slices.ContainsFunc(nogood, func(v int32) bool { return decisions[v] == Dropped }) {
			continue
		}
		var open []int32
		for _, v := range nogood {
			if decisions[v] == Open {
				open = append(open, renumbered[v])
			}
		}
		if open == nil {
			return nil, false
		}
		rest.nogoods = append(rest.nogoods, open)
	}
	return rest, true
}
