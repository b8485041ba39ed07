package store

import (
	"math/bits"

	"github.com/cairn/cairn/prover/term"
)

// A Mask is a binding pattern: it picks the parts of a call's arguments that are ground. It has a byte for each of the
// first eight arguments. The low bit picks the whole argument, and the other seven pick that argument's own arguments.
type Mask uint64

// MaskWidth is how many arguments a mask covers.
const MaskWidth = 8

// Whole returns the mask that picks all of the i-th argument.
func Whole(i int) Mask { return 1 << (i * MaskWidth) }

const wholeBits Mask = 0x0101010101010101

// Wholes returns how many arguments the mask picks, or -1 if it picks a part of one.
func (m Mask) Wholes() int {
	if m&^wholeBits != 0 {
		return -1
	}
	return bits.OnesCount64(uint64(m))
}

// MaskOf returns the binding pattern of a call, whose arguments are stored terms, or live ones that are not bound variables.
func MaskOf(args []term.Term) (m Mask) {
	for i, arg := range args[:min(len(args), MaskWidth)] {
		if term.IsGround(arg) {
			m |= Whole(i)
			continue
		}
		for j, inner := range innerArgs(arg) {
			if term.IsGround(inner) {
				m |= Whole(i) << (j + 1)
			}
		}
	}
	return m
}

func innerArgs(t term.Term) []term.Term {
	c, ok := t.(*term.Compound)
	if !ok {
		return nil
	}
	return c.Args()[:min(len(c.Args()), MaskWidth-1)]
}

// Key hashes the parts of some arguments that the mask picks. It reports false if one of them is not ground.
func (m Mask) Key(args []term.Term) (key uint64, ok bool) {
	for i := 0; m != 0; i, m = i+1, m>>MaskWidth {
		switch picks, arg := uint8(m), args[i]; {
		case picks == 0:
		case picks == 1 && term.IsGround(arg):
			key = term.Mix(key, term.Hash(arg))
		case picks == 1 || term.HashTop(arg) == 0:
			return 0, false
		default:
			key = term.Mix(key, term.HashTop(arg))
			for j, inner := range innerArgs(arg) {
				if picks&(2<<j) == 0 {
					continue
				}
				if !term.IsGround(inner) {
					return 0, false
				}
				key = term.Mix(key, term.Hash(inner))
			}
		}
	}
	return key, true
}

// Agree reports whether two lists of arguments, which both have a key, are the same in the parts that the mask picks.
func (m Mask) Agree(a, b []term.Term) bool {
	for i := 0; m != 0; i, m = i+1, m>>MaskWidth {
		if picks := uint8(m); picks == 1 && !term.Equal(a[i], b[i]) || picks > 1 && !agreeInside(picks, a[i], b[i]) {
			return false
		}
	}
	return true
}

func agreeInside(picks uint8, a, b term.Term) bool {
	x, ok := a.(*term.Compound)
	y, alike := b.(*term.Compound)
	if !ok || !alike || x.Name() != y.Name() || len(x.Args()) != len(y.Args()) {
		return a == b
	}
	for j, inner := range innerArgs(x) {
		if picks&(2<<j) != 0 && !term.Equal(inner, y.Args()[j]) {
			return false
		}
	}
	return true
}
