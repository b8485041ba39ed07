package jetstream

import (
	"fmt"
	"slices"
	"sync"
	"testing"
	"time"

	"github.com/cairn/cairn/worlds/tracker"
)

func BenchmarkWriters(b *testing.B) {
	for _, replicas := range []int{1, 3} {
		for _, writers := range []int{1, 3, 10} {
			for _, batch := range []int{1, 100} {
				b.Run(fmt.Sprintf("replicas=%d/writers=%d/batch=%d", replicas, writers, batch), func(b *testing.B) { race(b, replicas, writers, batch) })
			}
		}
	}
}

// race has some writers share the iterations, each as fast as it can. It reports the updates a second of all together,
// and the least share that one of them had, where 1 is a fair one.
func race(b *testing.B, replicas, writers, batch int) {
	var url func(string) string
	if replicas == 1 {
		url = startServer(b, "").url
	} else {
		_, url = startCluster(b)
	}
	work, done := make(chan struct{}), make([]int, writers)
	var robots sync.WaitGroup
	for i := range writers {
		robot := join(b, url("room"), replicas)
		robots.Go(func() {
			for range work {
				err := robot.Batch(b.Context(), func(changes *tracker.Batch) (err error) {
					for n := done[i] * batch; n < (done[i]+1)*batch && err == nil; n++ {
						_, err = changes.Update(b.Context(), tracker.Delete("tick(?, ?)", i, n), tracker.Add("tick(?, ?)", i, n+1))
					}
					return err
				})
				done[i]++
				if err != nil {
					b.Error(err)
				}
			}
		})
	}
	began := time.Now()
	for b.Loop() {
		work <- struct{}{}
	}
	close(work)
	robots.Wait()
	b.ReportMetric(float64(b.N*batch)/time.Since(began).Seconds(), "updates/s")
	b.ReportMetric(float64(slices.Min(done)*writers)/float64(b.N), "least-share")
}
