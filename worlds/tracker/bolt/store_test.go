package bolt

import (
	"bytes"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"syscall"
	"testing"
	"time"

	"go.etcd.io/bbolt"

	"github.com/cairn/cairn/worlds/tracker"
)

// running returns a tracker at version 3 of a new journal, which keeps no past version in memory.
func running(t *testing.T) (path string, j *Journal, robot *tracker.Tracker) {
	path = file(t, nil)
	j = closeAtEnd(t, must(Open(path)))
	robot = must(resume(t, j, tracker.WithHistory(0)))
	for n := range 3 {
		succeed(t, note(t, robot, n))
	}
	return path, j, robot
}

func note(t *testing.T, robot *tracker.Tracker, n int) error {
	_, err := robot.Update(t.Context(), tracker.Add("note(?)", n))
	return err
}

// agree checks that a tracker has some notes, and so has a restart.
func agree(t *testing.T, path string, j *Journal, robot *tracker.Tracker, want string) {
	t.Helper()
	succeed(t, j.Close())
	for _, r := range []*tracker.Tracker{robot, must(resume(t, closeAtEnd(t, must(Open(path)))))} {
		if got := fmt.Sprint(r.Now().Version(), ask(t, r.Now(), "setof(_N, note(_N), L)")); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}

// once has some work take the place of the next commit.
func once(j *Journal, commit func(*bbolt.Tx) error) {
	j.store.commit = func(tx *bbolt.Tx) error {
		j.store.commit = (*bbolt.Tx).Commit
		return commit(tx)
	}
}

func TestAFailureBeforeTheMetaPageIsARefusal(t *testing.T) {
	path, j, robot := running(t)
	once(j, func(tx *bbolt.Tx) error { return errors.Join(tx.Rollback(), syscall.EIO) })
	if err := note(t, robot, 3); !errors.Is(err, syscall.EIO) || errors.Is(err, tracker.ErrUncertain) || robot.Stale() != nil {
		t.Errorf("the error is %v", err)
	}
	succeed(t, note(t, robot, 4))
	agree(t, path, j, robot, "4[L = [0, 1, 2, 4]]")
}

func TestAFailedLastSyncIsUncertainUntilOneSucceeds(t *testing.T) {
	path, j, robot := running(t)
	once(j, func(tx *bbolt.Tx) error { return errors.Join(tx.Commit(), syscall.ENOSPC) })
	j.store.sync = func() error { return syscall.ENOSPC }
	fails(t, note(t, robot, 3), tracker.ErrUncertain, syscall.ENOSPC.Error())

	content := must(os.ReadFile(path))
	fails(t, note(t, robot, 4), tracker.ErrUnavailable, syscall.ENOSPC.Error())
	fails(t, robot.Refresh(t.Context()), tracker.ErrUnavailable, "")
	fails(t, robot.Stale(), tracker.ErrUncertain, "")
	if robot.Now().Version() != 3 || ask(t, must(robot.At(t.Context(), 1)), "note(N)") != "[N = 0]" || !bytes.Equal(must(os.ReadFile(path)), content) {
		t.Error("a change is visible before it is durable, the past is not, or the file has changed")
	}

	j.store.sync = j.store.file.Sync
	succeed(t, note(t, robot, 5))
	succeed(t, robot.Stale())
	agree(t, path, j, robot, "5[L = [0, 1, 2, 3, 5]]")
}

func overwrite(path string, at int, data []byte) error {
	f := must(os.OpenFile(path, os.O_WRONLY, 0))
	must(f.WriteAt(data, int64(at)))
	return f.Close()
}

// mishaps are what may be done to a journal in use, each with a word of the refusal.
var mishaps = map[string]struct {
	do   func(path string, older []byte) error
	want string
}{
	"removed": {func(path string, _ []byte) error { return os.Remove(path) }, "removed"},
	"renamed": {func(path string, _ []byte) error { return os.Rename(path, path+".old") }, "renamed"},
	"replaced": {func(path string, _ []byte) error {
		return errors.Join(os.WriteFile(path+".new", must(os.ReadFile(path)), 0o666), os.Rename(path+".new", path))
	}, "replaced"},
	"emptied":   {func(path string, _ []byte) error { return os.Truncate(path, 0) }, "emptied"},
	"cut short": {func(path string, _ []byte) error { return os.Truncate(path, int64(2*os.Getpagesize())) }, "cut short"},
	"restored":  {func(path string, older []byte) error { return os.WriteFile(path, older, 0o666) }, "overwritten"},
	"zeroed":    {func(path string, older []byte) error { return overwrite(path, 0, make([]byte, len(older))) }, "overwritten"},
}

func skipOnWindows(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("Windows lets nobody remove or shorten a file that is mapped")
	}
}

func TestAMishapBetweenChangesIsNoticed(t *testing.T) {
	skipOnWindows(t)
	for name, mishap := range mishaps {
		t.Run(name, func(t *testing.T) {
			path, j, robot := running(t)
			older := must(os.ReadFile(path))
			succeed(t, note(t, robot, 3))
			succeed(t, mishap.do(path, older))
			left, _ := os.ReadFile(path) // it may be gone
			for range 2 {
				if err := note(t, robot, 4); errors.Is(err, tracker.ErrUncertain) {
					t.Error(err)
				} else {
					fails(t, err, tracker.ErrDamaged, mishap.want)
				}
			}
			succeed(t, j.Close())
			if now, _ := os.ReadFile(path); !bytes.Equal(now, left) || robot.Now().Version() != 4 {
				t.Error("the file or the state has changed")
			}
		})
	}
}

func TestAMishapDuringACommitIsNoticed(t *testing.T) {
	skipOnWindows(t)
	for name, mishap := range mishaps {
		for _, early := range []bool{true, false} {
			t.Run(fmt.Sprint(name, " ", early), func(t *testing.T) {
				path, j, robot := running(t)
				older := must(os.ReadFile(path))
				succeed(t, note(t, robot, 3))
				once(j, func(tx *bbolt.Tx) error {
					if early {
						return errors.Join(mishap.do(path, older), tx.Commit())
					}
					return errors.Join(tx.Commit(), mishap.do(path, older))
				})
				for range 2 {
					fails(t, note(t, robot, 4), tracker.ErrDamaged, "")
				}
				succeed(t, j.Close())
				if again, err := Open(path); errors.Is(err, ErrLocked) {
					t.Error(err)
				} else if err == nil {
					succeed(t, again.Close())
				}
			})
		}
	}
}

func TestOneByteOverwrittenInUseIsNoticed(t *testing.T) {
	path, _, robot := running(t)
	succeed(t, overwrite(path, bytes.Index(must(os.ReadFile(path)), []byte("note(2)")), []byte("v")))
	fails(t, note(t, robot, 3), tracker.ErrDamaged, "overwritten")
}

func TestWhatDoesNoHarmStopsNothing(t *testing.T) {
	skipOnWindows(t)
	path := file(t, nil)
	scenario := pantry(t)
	t.Chdir(filepath.Dir(path))
	j := closeAtEnd(t, must(Open(filepath.Base(path))))
	robot := must(tracker.New(t.Context(), scenario, tracker.WithJournal(j)))
	for n, do := range []func() error{
		func() error { t.Chdir(".."); return nil },
		func() error { return os.Chtimes(path, time.Time{}, time.Unix(1e9, 0)) },
		func() error { return os.WriteFile(path, must(os.ReadFile(path)), 0o666) },
		func() error { return errors.Join(os.Rename(path, path+".away"), os.Rename(path+".away", path)) },
	} {
		succeed(t, errors.Join(do(), note(t, robot, n)))
	}
}
