package builtin

import (
	"math"

	"github.com/cairn/cairn/prover/sld/internal/fault"
	"github.com/cairn/cairn/prover/term"
)

// The machine measures its memory only between steps, and one step can double a term or a text.
// So a step asks here before it makes something large, and is refused what its trail has no room for.

// cellSize is about how many bytes a compound of two arguments takes.
const cellSize = 88

// room returns how many bytes one step may make.
func room(tr *term.Trail) int64 {
	const least = 4 << 20
	if tr.Room <= 0 {
		return math.MaxInt64
	}
	return max(tr.Room, least)
}

// checkCells checks that so many compounds, or arguments of one, can be made.
func checkCells(tr *term.Trail, count int64) error {
	switch {
	case count > fault.MaxCells:
		return fault.ErrLargeTerm
	case count*cellSize > room(tr):
		return fault.ErrNoRoom
	}
	return nil
}

// checkText checks that a text of so many bytes can be made. It allows for the copy that an atom keeps.
func checkText(tr *term.Trail, bytes int) error {
	switch {
	case bytes > fault.MaxText:
		return fault.ErrLongText
	case 2*int64(bytes) > room(tr):
		return fault.ErrNoRoom
	}
	return nil
}

// checkCopies checks that a term can be copied so many times.
func checkCopies(tr *term.Trail, t term.Term, copies int64) error {
	most := min(fault.MaxCells, room(tr)/cellSize/copies)
	switch {
	case !term.Exceeds(t, int(most)):
		return nil
	case most == fault.MaxCells:
		return fault.ErrLargeTerm
	}
	return fault.ErrNoRoom
}

// Freeze is [term.Freeze] for a term that may be too large to copy.
func Freeze(tr *term.Trail, t term.Term) (term.Term, error) {
	if err := checkCopies(tr, t, 1); err != nil {
		return nil, err
	}
	return term.Freeze(t), nil
}
