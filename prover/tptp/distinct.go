package tptp

import (
	"context"
	"strings"

	"github.com/cairn/cairn/prover/fol"
	"github.com/cairn/cairn/prover/term"
)

// This file says which constants differ by their nature: distinct objects do, and so do numbers of
// different values. TPTP does not say whether 1 is 1.0, or whether a distinct object can be a
// number. Where that could matter the problem is partial, so that no model of it is claimed.

// addDistinct adds to a problem what is known of the numbers and distinct objects of its formulas.
func addDistinct(ctx context.Context, problem *fol.Problem, formulas []formula) error {
	var objects, numbers []term.Term // numbers has one spelling of each value, the first that was met
	var kinds [3][]term.Term         // these are all the integers, all the rationals and all the reals
	seen, values, equality := map[term.Atom]bool{}, map[string]bool{}, false
	for _, f := range formulas {
		equality = equality || f.equality
		for _, constant := range f.interpreted {
			if seen[constant] {
				continue
			}
			if err := ctx.Err(); err != nil {
				return err
			}
			seen[constant] = true
			name := constant.String()
			if name[0] == '"' {
				objects = append(objects, constant)
				continue
			}
			kind := strings.Count(name, "/") + 2*strings.Count(name, ".")
			kinds[kind] = append(kinds[kind], constant)
			if value := valueOf(name); !values[value] {
				values[value], numbers = true, append(numbers, constant)
			}
		}
	}
	lists := [][]term.Term{objects, numbers}
	sharedValue := len(objects)+len(numbers) < len(seen)
	if sharedValue {
		lists = append(lists, kinds[:]...)
	}
	for _, list := range lists {
		if len(list) > 1 {
			problem.Distinct = append(problem.Distinct, list)
		}
	}
	problem.Partial = sharedValue || equality && len(objects) > 0 && len(numbers) > 0
	return nil
}
