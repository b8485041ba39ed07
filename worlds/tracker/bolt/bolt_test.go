package bolt

import (
	"bytes"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"go.etcd.io/bbolt"

	"github.com/cairn/cairn/worlds"
	"github.com/cairn/cairn/worlds/tracker"
	"github.com/cairn/cairn/worlds/tracker/internal/journaltest"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func file(t *testing.T, content []byte) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), "journal")
	if err := os.WriteFile(path, content, 0o666); err != nil {
		t.Fatal(err)
	}
	return path
}

func closeAtEnd(t *testing.T, j *Journal) *Journal {
	t.Cleanup(func() { _ = j.Close() })
	return j
}

func succeed(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func fails(t *testing.T, err, kind error, words string) {
	t.Helper()
	if !errors.Is(err, kind) || !strings.Contains(err.Error(), words) {
		t.Errorf("the error is %v, want %v with %q", err, kind, words)
	}
}

func pantry(t *testing.T) *worlds.Scenario {
	return must(worlds.Load(t.Context(), "testdata/pantry.yaml"))
}

func resume(t *testing.T, j *Journal, options ...tracker.Option) (*tracker.Tracker, error) {
	return tracker.New(t.Context(), pantry(t), append(options, tracker.WithJournal(j))...)
}

func ask(t *testing.T, state *tracker.State, goal string) string {
	return fmt.Sprint(must(state.Query(t.Context(), 0, goal)).Answers)
}

func TestJournal(t *testing.T) {
	journaltest.Run(t, func(t *testing.T) journaltest.Opener {
		j := closeAtEnd(t, must(Open(file(t, nil))))
		return func() tracker.Journal { return j }
	})
}

// The file was written by the first release. It is never to be made again: every release must open it.
func TestFormat1StillOpens(t *testing.T) {
	j := closeAtEnd(t, must(Open(file(t, must(os.ReadFile("testdata/format1.journal"))))))
	robot := must(resume(t, j))
	_, retracted, err := robot.Observe(t.Context(), tracker.Add("at(pan, top)"))
	got := fmt.Sprintln(must(j.Checkpoint(t.Context(), 9)).Version, robot.Now().Version(), retracted, err,
		ask(t, robot.Now(), "high(X)"), ask(t, robot.Now(), "weighs(X, Y)"), ask(t, must(robot.At(t.Context(), 1)), "at(X, top)"))
	if want := "3 5 [at(pan, low) at(jug, top)] <nil> [X = cup X = pan] [X = 'Café jug', Y = [1.5, \"kg\"]] [X = cup X = jug]\n"; got != want {
		t.Errorf("got  %swant %s", got, want)
	}
}

func TestASecondWriterIsRefused(t *testing.T) {
	path := file(t, nil)
	first := closeAtEnd(t, must(Open(path)))
	if _, err := Open(path); !errors.Is(err, ErrLocked) {
		t.Errorf("the error is %v", err)
	}
	must(resume(t, first))
}

func TestOtherFilesAreLeftAlone(t *testing.T) {
	other := file(t, nil)
	db := must(bbolt.Open(other, 0o666, nil))
	if err := errors.Join(db.Update(func(tx *bbolt.Tx) error { must(tx.CreateBucket([]byte("accounts"))); return nil }), db.Close()); err != nil {
		t.Fatal(err)
	}
	for _, content := range [][]byte{[]byte("world: blocks\n"), bytes.Repeat([]byte("notes\n"), 9000), must(os.ReadFile(other))} {
		path := file(t, content)
		if _, err := Open(path); !errors.Is(err, errNotJournal) || !bytes.Equal(must(os.ReadFile(path)), content) {
			t.Errorf("for %.10q the error is %v, or the file has changed", content, err)
		}
	}
	for path, want := range map[string]string{t.TempDir(): "must be a plain file", filepath.Join(t.TempDir(), "no", "journal"): "cannot open"} {
		if _, err := Open(path); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("the error is %v, want %q", err, want)
		}
	}
}

func TestAFullDiskLosesNothing(t *testing.T) {
	path := file(t, nil)
	j := must(open(t.Context(), path, bbolt.Options{MaxSize: 256 << 10}))
	robot, acknowledged := must(resume(t, j)), 0
	for ; acknowledged < 1000; acknowledged++ {
		if _, err := robot.Update(t.Context(), tracker.Add("note(?, ?)", acknowledged, strings.Repeat("x", 5000))); err != nil {
			if !strings.HasPrefix(err.Error(), "cannot write the journal") {
				t.Error(err)
			}
			break
		}
	}
	if err := j.Close(); err != nil || acknowledged == 0 || acknowledged == 1000 {
		t.Fatalf("%d changes were made, and closing gives %v", acknowledged, err)
	}
	for _, r := range []*tracker.Tracker{robot, must(resume(t, closeAtEnd(t, must(Open(path)))))} {
		if notes := must(r.Now().Query(t.Context(), 0, "note(N, _)")).Answers; len(notes) != acknowledged || r.Now().Version() != int64(acknowledged) {
			t.Errorf("%d changes were acknowledged, but version %d has %d", acknowledged, r.Now().Version(), len(notes))
		}
	}
}
