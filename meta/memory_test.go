package meta_test

import (
	"fmt"
	"runtime"
	"sync"
	"testing"

	"github.com/cairn/cairn/meta"
	"github.com/cairn/cairn/prover/term"
)

func liveBytes() int64 {
	runtime.GC()
	runtime.GC()
	var stats runtime.MemStats
	runtime.ReadMemStats(&stats)
	return int64(stats.HeapAlloc)
}

func TestAMillionChangesLeaveNothingBehind(t *testing.T) {
	pairs := 1_000_000
	if testing.Short() {
		pairs /= 10
	}
	theory := load(t, "hot(N) :- reading(N), N > 0.", meta.WithBudget(1<<20))
	goal, reading := parse(t, "hot(N)"), term.NewAtom("reading")
	before := liveBytes()
	for i := range pairs {
		fact := term.New(reading, term.Int(i+1))
		with, _ := theory.Add(fact)
		if answers, err := with.Ask(t.Context(), goal); err != nil || answers.Len() != 1 {
			t.Fatalf("pair %d gives %d answers and %v", i, answers.Len(), err)
		}
		theory, _ = with.Delete(fact)
	}
	// Each pair makes over 500 bytes, so keeping even a twentieth of them would show.
	if grown := liveBytes() - before; grown > 20<<20 {
		t.Errorf("the heap grew by %d bytes", grown)
	}
	expect(t, theory, "hot(N)", "")
}

func TestHeldTheoriesSurviveReclaiming(t *testing.T) {
	theory, reading := load(t, ""), term.NewAtom("reading")
	held := map[int]meta.Theory{}
	for i := range 50_000 {
		with, _ := theory.Add(term.New(reading, term.Int(i)))
		if i%5000 == 0 {
			held[i] = with
			runtime.GC()
		}
	}
	for i, with := range held {
		fact := fmt.Sprintf("reading(%d)", i)
		expect(t, with, "reading(N)", fact)
		if change(t, theory, "+"+fact) != with {
			t.Errorf("the theory of %s has two handles", fact)
		}
	}
}

func TestTheoriesAreSafeToShare(t *testing.T) {
	start := load(t, blockRules+"count(N) :- aggregate_all(count, above(_, _), N).\n"+towers(50), meta.WithBudget(100_000))
	var group sync.WaitGroup
	for worker := range 5 {
		group.Go(func() {
			theory, pairs := start, 225
			for height := 9; height > 0; height-- { // take one tower down
				block := 10*worker + height
				theory = change(t, theory, fmt.Sprintf("-on(b%d, b%d)", block, block-1), fmt.Sprintf("+on(b%d, table)", block))
				pairs -= height
				for range 20 {
					if now, then := ask(t, theory, "above(X, Y)").Sorted(), ask(t, start, "above(X, Y)").Sorted(); len(now) != pairs || len(then) != 225 {
						t.Errorf("got %d and %d answers, want %d and 225", len(now), len(then), pairs)
					}
				}
				expect(t, theory, "count(N)", fmt.Sprintf("count(%d)", pairs))
				for _, err := range theory.Solve(t.Context(), parse(t, "theory(T), add(T, on(x, b0), U), demo(U, above(x, b0)), assertz(done)")) {
					if err != nil {
						t.Error(err)
					}
				}
			}
		})
	}
	group.Wait()
}

func TestATermOfVariablesIsStoppedBeforeItDoublesPastTheMemory(t *testing.T) {
	theory := load(t, "twice(T) :- copy_term(T, U), twice(T-U). wide :- length(L, 20000), L = [_|_].", meta.WithMemory(16<<20))
	if _, err := theory.Ask(t.Context(), parse(t, "twice(_)")); !meta.IsLimit(err) || theory.Stats().Resolutions > 14 {
		t.Errorf("the error is %v, after %d doublings", err, theory.Stats().Resolutions)
	}
	expect(t, theory, "wide", "wide")
}
