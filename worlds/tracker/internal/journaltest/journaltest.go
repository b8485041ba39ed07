// Package journaltest has the tests that every journal must pass, and a journal in memory that does.
package journaltest

import (
	"errors"
	"fmt"
	"slices"
	"sync"
	"sync/atomic"
	"testing"

	"github.com/cairn/cairn/worlds/tracker"
)

// Run tests the journals that open makes, each of them empty.
func Run(t *testing.T, open func(*testing.T) tracker.Journal) {
	for name, test := range map[string]func(*testing.T, tracker.Journal){
		"ReadsWhatWasAppended": readsWhatWasAppended,
		"AppendsOnlyAtTheEnd":  appendsOnlyAtTheEnd,
		"LetsOneWriterWin":     letsOneWriterWin,
		"FindsCheckpoints":     findsCheckpoints,
	} {
		t.Run(name, func(t *testing.T) { test(t, open(t)) })
	}
}

// records returns those from one version up to, but without, another.
func records(from, end int64) (all []tracker.Record) {
	for version := from; version < end; version++ {
		all = append(all, tracker.Record{Version: version, Data: fmt.Append(nil, "record ", version)})
	}
	return all
}

func same(a, b tracker.Record) bool { return a.Version == b.Version && slices.Equal(a.Data, b.Data) }

func expect(t *testing.T, j tracker.Journal, from, end int64) {
	t.Helper()
	var got []tracker.Record
	for record, err := range j.Read(t.Context(), from) {
		if err != nil {
			t.Fatal(err)
		}
		got = append(got, record)
	}
	if !slices.EqualFunc(got, records(from, end), same) {
		t.Errorf("from %d there are %d records, want those before %d", from, len(got), end)
	}
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func readsWhatWasAppended(t *testing.T, j tracker.Journal) {
	expect(t, j, 0, 0)
	must(t, j.Append(t.Context(), records(0, 1)))
	must(t, j.Append(t.Context(), records(1, 700)))
	for _, from := range []int64{0, 1, 300, 699, 700, 701} {
		expect(t, j, from, 700)
	}
}

func appendsOnlyAtTheEnd(t *testing.T, j tracker.Journal) {
	must(t, j.Append(t.Context(), records(0, 3)))
	for _, from := range []int64{0, 2, 4} {
		if err := j.Append(t.Context(), records(from, 6)); !errors.Is(err, tracker.ErrConflict) {
			t.Errorf("appending from %d gives %v", from, err)
		}
	}
	expect(t, j, 0, 3)
	must(t, j.Append(t.Context(), records(3, 6)))
	expect(t, j, 0, 6)
}

func letsOneWriterWin(t *testing.T, j tracker.Journal) {
	var writers sync.WaitGroup
	var winners atomic.Int32
	for range 8 {
		writers.Go(func() {
			if err := j.Append(t.Context(), records(0, 2)); err == nil {
				winners.Add(1)
			} else if !errors.Is(err, tracker.ErrConflict) {
				t.Error(err)
			}
		})
	}
	if writers.Wait(); winners.Load() != 1 {
		t.Errorf("%d writers won", winners.Load())
	}
	expect(t, j, 0, 2)
}

func findsCheckpoints(t *testing.T, j tracker.Journal) {
	all := records(0, 10)
	must(t, j.Append(t.Context(), all))
	for _, saved := range []tracker.Record{{}, all[3], all[7]} {
		if saved.Version > 0 {
			must(t, j.SaveCheckpoint(t.Context(), saved))
		}
		if got, err := j.Checkpoint(t.Context(), 1<<62); err != nil || !same(got, saved) {
			t.Errorf("the latest checkpoint is %d with error %v, want %d", got.Version, err, saved.Version)
		}
	}
	for version, want := range map[int64]tracker.Record{0: {}, 2: {}, 3: all[3], 6: all[3], 7: all[7]} {
		if got, err := j.Checkpoint(t.Context(), version); err != nil || !same(got, want) {
			t.Errorf("the checkpoint for %d is %d with error %v", version, got.Version, err)
		}
	}
}
