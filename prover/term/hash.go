package term

import (
	"math"
	"math/bits"
)

// Hash returns, in constant time for a compound, a hash of a stored term.
// Equal terms have equal hashes, and a hash is the same on every run.
func Hash(t Term) uint64 {
	switch t := t.(type) {
	case Atom:
		return t.symbol.hash
	case *Compound:
		return t.hash
	case Int:
		return Mix(1, uint64(t))
	case Slot:
		return Mix(2, uint64(t))
	case Float:
		return Mix(3, math.Float64bits(float64(t)+0)) // adding zero folds -0 into 0
	case String:
		return Mix(4, hashText(string(t)))
	case Handle:
		return Mix(5, t.Fingerprint())
	}
	return 0
}

// HashOf returns the hash that New(name, args...) would have, without making the term.
func HashOf(name Atom, args []Term) uint64 {
	hash := name.symbol.hash
	for _, arg := range args {
		hash = Mix(hash, Hash(arg))
	}
	return hash
}

// HashTop returns a hash of a live or stored term's top, which is its principal functor, or zero for a variable.
// Two terms whose tops hash to different values, neither of them zero, do not unify.
func HashTop(t Term) uint64 {
	switch t := Deref(t).(type) {
	case *Compound:
		return t.name.symbol.hash + uint64(len(t.args))
	case Atom:
		return t.symbol.hash
	case *Var, Slot:
		return 0
	default:
		return Hash(t)
	}
}

// Mix folds a value into a hash. For a fixed value it is one to one, so a long
// chain such as s(s(s(...))) does not fall into a short cycle of hashes.
func Mix(hash, value uint64) uint64 {
	const golden, scramble = 0x9e3779b97f4a7c15, 0xd6e8feb86659fd93
	x := (bits.RotateLeft64(hash, 23)*golden + golden) ^ value
	x = (x ^ x>>32) * scramble
	return x ^ x>>29
}

func hashText(text string) uint64 {
	const offset, prime = 14695981039346656037, 1099511628211 // FNV-1a
	hash := uint64(offset)
	for i := range len(text) {
		hash = (hash ^ uint64(text[i])) * prime
	}
	return Mix(0, hash)
}
