package fol

import (
	"github.com/cairn/cairn/prover/fol/internal/eliminate"
	"github.com/cairn/cairn/prover/fol/internal/ground"
	"github.com/cairn/cairn/prover/fol/internal/logic"
	"github.com/cairn/cairn/prover/fol/internal/saturate"
)

// A strategy searches backwards or forwards, and has a share of the work.
type strategy struct {
	name      string
	share     int
	backwards *eliminate.Strategy
	forwards  func(logic.Problem, *logic.Meter) (refutation *logic.Clause, satisfiable bool)
}

// schedule returns the strategies in the order of their turns. It is the same for every problem.
// Those without a share only run when they are asked for.
func schedule() []strategy {
	return []strategy{
		{name: "pttp", backwards: &eliminate.Strategy{}},
		{name: "lemmas", share: 2, backwards: &eliminate.Strategy{
			ConditionalCut: true, Estimates: true, Ordering: true, Regular: true, Lemmas: true, Caching: true}},
		{name: "superposition", share: 4, forwards: saturate.Strategy{
			Selection: saturate.Heaviest, PickGivenRatio: 6, Weights: saturate.Weights{Variable: 2, GoalSymbol: 2, Symbol: 4}}.Refute},
		{name: "ordered", share: 3, forwards: saturate.Strategy{
			Selection: saturate.Maximal, PickGivenRatio: 10, Weights: saturate.Weights{Variable: 4, GoalSymbol: 4, Symbol: 4}, Inverses: true, Complete: true}.Refute},
		{name: "hyper", share: 2, forwards: saturate.Strategy{
			Selection: saturate.All, PickGivenRatio: 20, Weights: saturate.Weights{Variable: 4, GoalSymbol: 3, Symbol: 4, Repeat: 2}}.Refute},
		{name: "units", share: 2, forwards: saturate.Strategy{
			Selection: saturate.AllButOne, PickGivenRatio: 10, Weights: saturate.Weights{Variable: 4, GoalSymbol: 4, Symbol: 4, Repeat: 2}}.Refute},
		{name: "ground", share: 10, forwards: ground.Refute},
		{name: "shallow", share: 1, backwards: &eliminate.Strategy{
			Negative: true, ByDepth: true, ConditionalCut: true, ZeroCost: true, Ordering: true, Regular: true, Lemmas: true, Caching: true}},
		{name: "committed", share: 1, backwards: &eliminate.Strategy{
			ByDepth: true, Committed: true, ConditionalCut: true, Regular: true, Lemmas: true}},
	}
}

// Strategies returns the names that [Options.Strategy] can have.
func Strategies() (names []string) {
	for _, s := range schedule() {
		names = append(names, s.name)
	}
	return names
}
