package hashset_test

import (
	"maps"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/cairn/cairn/prover/internal/hashset"
)

func TestASetAgreesWithAMap(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	hash := func(n int) uint64 { return uint64(n / 3) } // every hash is shared by three values
	var set hashset.Set[int]
	model := map[int]bool{}
	for range 5000 {
		n := 1 + random.IntN(300)
		found := set.Find(hash(n), func(m int) bool { return m == n })
		if (found == n) != model[n] {
			t.Fatalf("looking for %d gives %d", n, found)
		}
		if found == 0 {
			set.Add(hash(n), n)
			model[n] = true
		}
		if random.IntN(100) == 0 {
			set.Retain(func(m int) bool { return m > n })
			maps.DeleteFunc(model, func(m int, _ bool) bool { return m <= n })
		}
	}
	if got, want := slices.Sorted(set.All()), slices.Sorted(maps.Keys(model)); !slices.Equal(got, want) || set.Len() != len(want) {
		t.Errorf("got %v, want %v", got, want)
	}
}
