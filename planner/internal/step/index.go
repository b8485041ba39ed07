package step

import "github.com/cairn/cairn/prover/term"

// An actionIndex finds actions by name. A ground name is filed under its hash, so there can be many.
type actionIndex map[indexKey][]int

type indexKey struct {
	pred term.Indicator
	hash uint64 // of a ground name, or one of the two below
}

const (
	withVariables = iota
	everyName
)

func (x actionIndex) add(name term.Term, action int) {
	pred, _, _ := term.Callable(name)
	own, all := indexKey{pred, withVariables}, indexKey{pred, everyName}
	if term.IsGround(name) {
		own.hash = term.Hash(name)
	}
	x[own], x[all] = append(x[own], action), append(x[all], action)
}

// find returns the number of an action whose name unifies with the given one, or -1.
func (x actionIndex) find(actions []Action, name term.Term) int {
	pred, _, _ := term.Callable(name)
	candidates := [2][]int{x[indexKey{pred, everyName}]}
	if term.IsGround(name) {
		candidates = [2][]int{x[indexKey{pred, withVariables}], x[indexKey{pred, term.Hash(name)}]}
	}
	for _, list := range candidates {
		for _, i := range list {
			if _, ok := match(actions[i].Name, name); ok {
				return i
			}
		}
	}
	return -1
}
