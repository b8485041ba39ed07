package term

// This file makes the cells of lists that grow at the end, which is most of what
// a Prolog program allocates. A cell comes in one piece with the variable that is
// its tail, and a trail may use it again once backtracking has made it garbage.

// A listCell is a list's compound, its two arguments and the variable that is its tail, in one allocation.
type listCell struct {
	Compound
	inline [2]Term
	tail   Var
}

// maxRecent is the most cells that a trail keeps from the garbage collector.
const maxRecent = 1 << 12

// extend binds a variable to a list that starts with a ground item, which
// needs no occurs check. It returns the list's new tail.
func (tr *Trail) extend(v *Var, item Term) *Var {
	var cell *listCell
	if tr.inUse < len(tr.recent) {
		cell = tr.recent[tr.inUse]
		cell.tail.value = nil
		tr.inUse++
	} else {
		cell = tr.newCell()
	}
	cell.inline[0], cell.tail.stamp = item, tr.made<<1|enclosed
	tr.made++
	tr.assign(v, &cell.Compound)
	return &cell.tail
}

func (tr *Trail) newCell() *listCell {
	cell := &listCell{}
	cell.name, cell.args, cell.slots, cell.inline[1] = Cons, cell.inline[:], live, &cell.tail
	if tr.Recycle && tr.horizon > 0 {
		if len(tr.recent) == maxRecent {
			clear(tr.recent)
			tr.recent = tr.recent[:0]
		}
		tr.recent = append(tr.recent, cell)
		tr.inUse = len(tr.recent)
	}
	return cell
}

// reclaim frees the recent cells that were made since a mark.
func (tr *Trail) reclaim(m Mark) {
	for tr.inUse > 0 && tr.recent[tr.inUse-1].tail.Age() >= m.made {
		tr.inUse--
	}
}
