package tracker_test

import (
	"fmt"
	"math/rand/v2"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/cairn/cairn/worlds/tracker"
	"github.com/cairn/cairn/worlds/tracker/bolt"
)

// A yard is a tracker of blocks that start in towers of ten, with three watches.
type yard struct {
	testing.TB
	robot   *tracker.Tracker
	watches []*tracker.Watch
	piles   [][]string
	rng     *rand.Rand
}

func newYard(t testing.TB, blocks int) *yard {
	y := &yard{TB: t, piles: make([][]string, blocks/10), rng: rand.New(rand.NewPCG(1988, 6))}
	for i := range blocks {
		y.piles[i/10] = append(y.piles[i/10], fmt.Sprint("b", i))
	}
	y.robot = start(t, "world: blocks\nstart:\n  towers: "+strings.ReplaceAll(fmt.Sprint(y.piles), " ", ", "))
	for _, goal := range []string{"stack(X, Y, Z)", "above(X, Y)", "clear(X)"} {
		y.watch(goal)
	}
	return y
}

func (y *yard) watch(goal string) {
	watch, _, err := y.robot.Watch(y.Context(), goal)
	is(y, err, nil)
	y.watches = append(y.watches, watch)
}

func (y *yard) notify(state *tracker.State) {
	for _, watch := range y.watches {
		must(watch.Advance(y.Context(), state))
	}
}

// move takes the top block of one pile to another.
func (y *yard) move(from, to int) {
	top := func(pile int) string {
		if n := len(y.piles[pile]); n > 0 {
			return y.piles[pile][n-1]
		}
		return "table"
	}
	block := top(from)
	y.piles[from] = y.piles[from][:len(y.piles[from])-1]
	y.notify(must(y.robot.Do(y.Context(), "move(?, ?, ?)", block, top(from), top(to))))
	y.piles[to] = append(y.piles[to], block)
}

func (y *yard) moveAtRandom() {
	for {
		from, to := y.rng.IntN(len(y.piles)), y.rng.IntN(len(y.piles))
		if source, target := len(y.piles[from]), len(y.piles[to]); from != to && source > 0 && target < 12 && source+target > 1 {
			y.move(from, to)
			return
		}
	}
}

func BenchmarkMove(b *testing.B) {
	for _, blocks := range []int{100, 1000, 10_000} {
		b.Run(fmt.Sprint(blocks), func(b *testing.B) {
			b.ReportAllocs()
			for y := newYard(b, blocks); b.Loop(); {
				y.moveAtRandom()
			}
		})
	}
}

// BenchmarkSoak makes a million changes among 10,000 blocks. It reports the median and the 99th
// percentile of their times, and the live heap after a tenth of them and at the end.
func BenchmarkSoak(b *testing.B) {
	b.Run("moves", func(b *testing.B) {
		y := newYard(b, 10_000)
		soak(b, func(int) { y.moveAtRandom() })
	})
	b.Run("new facts", func(b *testing.B) {
		y := newYard(b, 10_000)
		y.watch("reading(Name, N)")
		soak(b, func(i int) {
			y.notify(must(y.robot.Update(b.Context(),
				tracker.Delete("reading(?, ?)", fmt.Sprint("r", i-100), i-100), tracker.Add("reading(?, ?)", fmt.Sprint("r", i), i))))
		})
	})
}

func soak(b *testing.B, change func(i int)) {
	times, heap := make([]time.Duration, 1_000_000), map[int]float64{}
	for b.Loop() {
		for i := range times {
			began := time.Now()
			change(i)
			times[i] = time.Since(began)
			if (i+1)%(len(times)/10) == 0 {
				var stats runtime.MemStats
				runtime.GC()
				runtime.ReadMemStats(&stats)
				heap[i+1] = float64(int(stats.HeapAlloc)-8*len(times)) / 1e6
			}
		}
	}
	b.Log("MB after so many changes:", heap)
	slices.Sort(times)
	b.ReportMetric(times[len(times)/2].Seconds()*1e6, "µs-median")
	b.ReportMetric(times[len(times)*99/100].Seconds()*1e6, "µs-p99")
	b.ReportMetric(heap[len(times)/10], "MB-early")
	b.ReportMetric(heap[len(times)], "MB-end")
}

func BenchmarkDurableUpdate(b *testing.B) {
	for _, size := range []int{1, 1000} {
		b.Run(fmt.Sprint("batch=", size), func(b *testing.B) {
			journal := must(bolt.Open(filepath.Join(b.TempDir(), "journal")))
			defer journal.Close()
			robot, n := start(b, sussman, tracker.WithJournal(journal)), 0
			for b.Loop() {
				is(b, robot.Batch(b.Context(), func(batch *tracker.Batch) error {
					for end := n + size; n < end; n++ {
						must(batch.Update(b.Context(), tracker.Delete("tick(?)", n), tracker.Add("tick(?)", n+1)))
					}
					return nil
				}), nil)
			}
			b.ReportMetric(float64(n)/b.Elapsed().Seconds(), "updates/s")
		})
	}
}
