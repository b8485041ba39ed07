// Package journaltest has the tests that every journal must pass, and a journal in memory that does.
package journaltest

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"sync"
	"sync/atomic"
	"testing"

	"github.com/cairn/cairn/worlds/tracker"
)

// An Opener returns one more way into the same journal, as another process would have. It may return the same value each time.
type Opener func() tracker.Journal

// Run tests the journals that create makes, each of them empty.
func Run(t *testing.T, create func(*testing.T) Opener) {
	for name, test := range map[string]func(*testing.T, Opener){
		"ReadsWhatWasAppended":     readsWhatWasAppended,
		"KeepsAnyBytes":            keepsAnyBytes,
		"AppendsOnlyAtTheEnd":      appendsOnlyAtTheEnd,
		"LetsOneWriterWin":         letsOneWriterWin,
		"FindsCheckpoints":         findsCheckpoints,
		"LetsOneRobotGrabABlock":   letsOneRobotGrabABlock,
		"JudgesByTheLatestVersion": judgesByTheLatestVersion,
		"RefusesNothingUnchecked":  refusesNothingUnchecked,
		"AppliesEachChangeOnce":    appliesEachChangeOnce,
		"ServesALateJoiner":        servesALateJoiner,
		"RefusesAnotherWorld":      refusesAnotherWorld,
		"IsCarriedOver":            isCarriedOver,
	} {
		t.Run(name, func(t *testing.T) { test(t, create(t)) })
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

func read(t *testing.T, j tracker.Journal, from int64) (all []tracker.Record) {
	t.Helper()
	if shared, ok := j.(tracker.SharedJournal); ok {
		must(t, shared.Sync(t.Context()))
	}
	for record, err := range j.Read(t.Context(), from) {
		must(t, err)
		all = append(all, record)
	}
	return all
}

func expect(t *testing.T, j tracker.Journal, from, end int64) {
	t.Helper()
	if got := read(t, j, from); !slices.EqualFunc(got, records(from, end), same) {
		t.Errorf("from %d there are %d records, want those before %d", from, len(got), end)
	}
}

func must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func readsWhatWasAppended(t *testing.T, open Opener) {
	j := open()
	expect(t, j, 0, 0)
	must(t, j.Append(t.Context(), records(0, 1)))
	must(t, j.Append(t.Context(), records(1, 600)))
	for from := int64(600); from < 700; from += 4 {
		must(t, j.Append(t.Context(), records(from, from+4)))
	}
	for _, reader := range []tracker.Journal{j, open()} {
		for _, from := range []int64{0, 1, 300, 600, 633, 699, 700, 701} {
			expect(t, reader, from, 700)
		}
	}
}

func keepsAnyBytes(t *testing.T, open Opener) {
	j, large := open(), make([]byte, 3<<20)
	_, _ = rand.NewChaCha8([32]byte{}).Read(large) // it cannot fail
	all := []tracker.Record{{Version: 0, Data: []byte("2 a\n\r\n")}, {Version: 1}, {Version: 2, Data: large}}
	must(t, j.Append(t.Context(), all))
	must(t, j.SaveCheckpoint(t.Context(), all[2]))
	if !slices.EqualFunc(read(t, open(), 0), all, same) {
		t.Error("the records have changed")
	}
	if got, err := open().Checkpoint(t.Context(), 2); err != nil || !same(got, all[2]) {
		t.Errorf("the checkpoint has %d bytes, with error %v", len(got.Data), err)
	}
}

func appendsOnlyAtTheEnd(t *testing.T, open Opener) {
	j := open()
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

// The writers' records are the same, byte for byte.
func letsOneWriterWin(t *testing.T, open Opener) {
	journals := []tracker.Journal{open(), open(), open(), open()}
	for from := int64(0); from < 20; from += 2 {
		var writers sync.WaitGroup
		var winners atomic.Int32
		for _, j := range slices.Concat(journals, journals) {
			writers.Go(func() {
				if err := j.Append(t.Context(), records(from, from+2)); err == nil {
					winners.Add(1)
				} else if !errors.Is(err, tracker.ErrConflict) {
					t.Error(err)
				}
			})
		}
		writers.Wait()
		if winners.Load() != 1 {
			t.Errorf("%d writers won version %d", winners.Load(), from)
		}
	}
	expect(t, open(), 0, 20)
}

func findsCheckpoints(t *testing.T, open Opener) {
	j, all := open(), records(0, 10)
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
