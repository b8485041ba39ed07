package context

import (
	"context"
	"errors"
	"math/rand/v2"
	"slices"
	"testing"
)

// oneAtATime is an oracle that tells of the first nogood that a proposal misses.
func oneAtATime(nogoods []Environment) func(Environment) ([]Environment, error) {
	return func(proposal Environment) ([]Environment, error) {
		for _, nogood := range nogoods {
			if !slices.ContainsFunc(nogood, proposal.has) {
				return []Environment{nogood}, nil
			}
		}
		return nil, nil
	}
}

func TestMinimumHittingSetIsTheFirstOfAllMinimalOnes(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 1))
	for range 400 {
		nogoods := make([]Environment, random.IntN(30))
		for i := range nogoods {
			for range 2 + random.IntN(3) {
				nogoods[i] = nogoods[i].union(Environment{Assumption(3 * random.IntN(16))})
			}
		}
		all, err := HittingSets(t.Context(), nogoods, 1e6)
		if err != nil {
			t.Fatal(err)
		}
		if got, err := MinimumHittingSet(t.Context(), oneAtATime(nogoods)); err != nil || !slices.Equal(got, all[0]) {
			t.Fatalf("nogoods %v: got %v, %v, want %v", nogoods, got, err, all[0])
		}
	}
}

func TestMinimumHittingSetOfManyEasyNogoods(t *testing.T) {
	var pairs, star []Environment
	for a := range Assumption(2000) {
		pairs, star = append(pairs, Environment{2 * a, 2*a + 1}), append(star, Environment{a, 5000})
	}
	if got, err := MinimumHittingSet(t.Context(), oneAtATime(pairs[:300])); err != nil || len(got) != 300 || got[299] != 598 {
		t.Errorf("pairs: got %v, %v", got, err)
	}
	atOnce := func(proposal Environment) ([]Environment, error) {
		if len(proposal) > 0 {
			return nil, nil
		}
		return star[:1300], nil
	}
	if got, err := MinimumHittingSet(t.Context(), atOnce); err != nil || !slices.Equal(got, Environment{5000}) {
		t.Errorf("star: got %v, %v", got, err)
	}
}

func TestMinimumHittingSetErrors(t *testing.T) {
	failure := errors.New("the oracle failed")
	cancelled, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := MinimumHittingSet(cancelled, oneAtATime([]Environment{{1, 2}})); !errors.Is(err, context.Canceled) {
		t.Errorf("cancelled: got %v", err)
	}
	if _, err := MinimumHittingSet(t.Context(), oneAtATime([]Environment{{1}, {}})); !errors.Is(err, ErrEmptyNogood) {
		t.Errorf("an empty nogood: got %v", err)
	}
	if _, err := MinimumHittingSet(t.Context(), func(Environment) ([]Environment, error) { return nil, failure }); !errors.Is(err, failure) {
		t.Errorf("a failing oracle: got %v", err)
	}
	if _, err := MinimumHittingSet(t.Context(), func(Environment) ([]Environment, error) { return []Environment{{1}}, nil }); err == nil {
		t.Error("an oracle that repeats itself was believed")
	}
}
