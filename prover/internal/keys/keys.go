// Package keys lets a search pass over most clauses without unifying. It packs
// the tops of the first few arguments of a goal or a head into one word.
package keys

import "github.com/cairn/cairn/prover/term"

// Keys has a bit field for each of the first arguments, with part of the hash of its top if it is bound.
// The zero value clashes with nothing.
type Keys struct{ tops, known uint64 }

const (
	fields    = 4
	width     = 64 / fields
	fieldMask = 1<<width - 1
)

// Of returns the keys of some live or stored arguments.
func Of(args []term.Term) (k Keys) {
	for i, arg := range args[:min(len(args), fields)] {
		key := First(arg)
		k.tops |= key.tops << (i * width)
		k.known |= key.known << (i * width)
	}
	return k
}

// First returns the keys of a first argument alone.
func First(arg term.Term) Keys {
	if top := term.HashTop(arg); top != 0 {
		return Keys{top & fieldMask, fieldMask}
	}
	return Keys{}
}

// Clash reports whether the arguments are sure not to unify.
func (k Keys) Clash(other Keys) bool { return (k.tops^other.tops)&k.known&other.known != 0 }
