package meta_test

import (
	"runtime"
	"strings"
	"testing"

	"github.com/cairn/cairn/meta"
)

func TestSolvingCopiesNoTheory(t *testing.T) {
	parent := load(t, blockRules+towers(20_000))
	for _, text := range []string{"above(b9, b0)", "once(on(_, _))", `retract(on(b9, _)), assertz(on(b9, table)), \+ above(b9, _)`} {
		goal := parse(t, text)
		allocated := func(theory meta.Theory) uint64 {
			var before, after runtime.MemStats
			runtime.ReadMemStats(&before)
			solutions := 0
			for _, err := range theory.Solve(t.Context(), goal) {
				if err != nil {
					t.Fatal(err)
				}
				solutions++
			}
			runtime.ReadMemStats(&after)
			if solutions != 1 {
				t.Errorf("%s has %d solutions", text, solutions)
			}
			return after.TotalAlloc - before.TotalAlloc
		}
		allocated(parent)                                                                                                                                      // this builds the indexes that the whole family shares
		if bytes := allocated(change(t, parent, "-on(b19, b18)", "+on(b19, table)")); bytes > 100_000 && !strings.HasPrefix(text, "once") || bytes > 600_000 { // a call that binds nothing lists the rows' numbers
			t.Errorf("among 40,000 facts, %s allocates %d bytes", text, bytes)
		}
	}
}
