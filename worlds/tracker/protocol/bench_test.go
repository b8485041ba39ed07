package protocol

import (
	"bytes"
	"fmt"
	"io"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/cairn/cairn/worlds"
	"github.com/cairn/cairn/worlds/tracker"
)

// BenchmarkMove serves moves among 1,000 blocks, with three watches, from JSON to JSON.
func BenchmarkMove(b *testing.B) {
	rng, piles := rand.New(rand.NewPCG(1988, 6)), make([][]string, 100)
	for i := range 1000 {
		piles[i/10] = append(piles[i/10], fmt.Sprint("b", i))
	}
	text := "world: blocks\nstart:\n  towers: " + strings.ReplaceAll(fmt.Sprint(piles), " ", ", ")
	scenario := must(worlds.Read(b.Context(), "yard.yaml", strings.NewReader(text)))
	s := NewSession(must(tracker.New(b.Context(), scenario)), scenario, Options{})
	for _, goal := range []string{"stack(X, Y, Z)", "above(X, Y)", "clear(X)"} {
		s.Answer(b.Context(), asking(Watch, goal))
	}
	var requests bytes.Buffer
	for moves := 0; moves < b.N; {
		from, to := &piles[rng.IntN(len(piles))], &piles[rng.IntN(len(piles))]
		if top := len(*from) - 1; from != to && top > 0 && len(*to) < 12 {
			fmt.Fprintf(&requests, `{"op": "do", "action": "move(%s, %s, %s)"}`+"\n", (*from)[top], (*from)[top-1], (*to)[len(*to)-1])
			*from, *to, moves = (*from)[:top], append(*to, (*from)[top]), moves+1
		}
	}
	b.ReportAllocs()
	b.ResetTimer()
	if err := s.Serve(b.Context(), &requests, io.Discard); err != nil || s.tracker.Now().Version() != int64(b.N) {
		b.Fatalf("the moves end at version %d, with error %v", s.tracker.Now().Version(), err)
	}
}
