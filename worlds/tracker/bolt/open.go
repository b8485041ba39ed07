package bolt

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"time"

	"go.etcd.io/bbolt"
	bolterrors "go.etcd.io/bbolt/errors"
	"golang.org/x/sync/semaphore"

	"github.com/cairn/cairn/worlds/tracker"
)

// ErrLocked is wrapped by the error for a file that is open elsewhere.
var ErrLocked = errors.New("the journal is in use by another tracker")

var errNotJournal = fmt.Errorf("%w, or the file is not a journal", tracker.ErrDamaged)

// lockTimeout is how long to wait for the lock, which a process that is ending may still hold.
const lockTimeout = 500 * time.Millisecond

// Open is [OpenContext] without a context.
func Open(path string) (*Journal, error) { return OpenContext(context.Background(), path) }

// OpenContext opens a journal, and creates it if the file is missing or empty.
// Its errors start with the path. The context bounds only this call.
func OpenContext(ctx context.Context, path string) (*Journal, error) {
	j, err := open(ctx, path, bbolt.Options{NoStatistics: true})
	if fault, ok := errors.AsType[*fs.PathError](err); ok {
		err = fmt.Errorf("cannot open the journal: %w", fault.Err)
	}
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return j, nil
}

func open(ctx context.Context, path string, options bbolt.Options) (*Journal, error) {
	info, err := os.Stat(path)
	if err == nil && !info.Mode().IsRegular() {
		return nil, errors.New("a journal must be a plain file")
	}
	empty := err != nil || info.Size() == 0
	if !empty {
		if err := catchPanics(func() error { return inspect(ctx, path, options) }); err != nil {
			return nil, err
		}
	}
	// The process before may have ended without knowing that its last commit was on disk.
	s := &store{lock: semaphore.NewWeighted(1), commit: (*bbolt.Tx).Commit, unsynced: !empty}
	err = catchPanics(func() (err error) {
		s.db, s.file, err = openLocked(ctx, path, options)
		if err != nil {
			return err
		}
		s.pageSize, s.sync = int64(s.db.Info().PageSize), s.file.Sync
		s.known, err = s.fingerprint()
		if err != nil {
			return err
		}
		s.path = absolute(path, s.known)
		return s.initialise()
	})
	if err != nil && s.db != nil {
		s.panicked = errors.Is(err, errPanic)
		err = errors.Join(err, s.close())
	}
	if _, unwritten := errors.AsType[*fs.PathError](err); unwritten && empty {
		truncateStub(path)
	}
	return &Journal{store: s, firstUncertain: noneUncertain}, err
}

// openLocked opens a database once no other process has it, and also returns the file that bbolt uses.
func openLocked(ctx context.Context, path string, options bbolt.Options) (db *bbolt.DB, file *os.File, err error) {
	const pause = 25 * time.Millisecond
	options.Timeout = time.Nanosecond // for one try, since bbolt's own wait cannot be cancelled
	options.OpenFile = func(name string, flag int, mode os.FileMode) (_ *os.File, err error) {
		file, err = os.OpenFile(name, flag, mode)
		return file, err
	}
	for waited := time.Duration(0); ctx.Err() == nil; waited += pause {
		db, err = bbolt.Open(path, 0o666, &options)
		if !errors.Is(err, bolterrors.ErrTimeout) {
			return db, file, err
		}
		if waited >= lockTimeout {
			return nil, nil, ErrLocked
		}
		time.Sleep(pause)
	}
	return nil, nil, ctx.Err()
}

// absolute returns a path of a file that outlasts a change of the working directory.
// It may have to be the given one, since making it absolute misreads a ".." after a link.
func absolute(path string, file fingerprint) string {
	whole, _ := filepath.Abs(path) // if that fails, so does Stat
	if info, err := os.Stat(whole); err == nil && os.SameFile(info, file.FileInfo) {
		return whole
	}
	return path
}

// truncateStub empties a file that a full disk left shorter than any database, or it would pass for a damaged one.
func truncateStub(path string) {
	if info, err := os.Stat(path); err == nil && info.Size() < 4*int64(os.Getpagesize()) {
		_ = os.Truncate(path, 0) // the fault that led here is the one to report
	}
}

// initialise gives a new file its buckets, and makes its name durable.
func (s *store) initialise() error {
	if s.known.metas.latest().Transaction > 1 {
		return nil
	}
	if folder, err := os.Open(filepath.Dir(s.path)); err == nil {
		_ = folder.Sync() // not every system can, or needs to
		_ = folder.Close()
	}
	return s.update(func(tx *bbolt.Tx) error {
		_, err := tx.CreateBucketIfNotExists([]byte(records))
		if err == nil {
			_, err = tx.CreateBucketIfNotExists([]byte(checkpoints))
		}
		return err
	})
}

// inspect checks a file under a shared lock. To open a file only for reading, bbolt trusts nothing but the meta pages.
func inspect(ctx context.Context, path string, options bbolt.Options) error {
	options.ReadOnly = true
	db, file, err := openLocked(ctx, path, options)
	_, unreadable := errors.AsType[*fs.PathError](err)
	switch {
	case err == nil:
		defer db.Close()
		return check(ctx, file, int64(db.Info().PageSize))
	case errors.Is(err, bolterrors.ErrVersionMismatch):
		return tracker.ErrNewerFormat
	case unreadable, errors.Is(err, ErrLocked), errors.Is(err, ctx.Err()):
		return err
	}
	return fmt.Errorf("%w: %w", errNotJournal, err)
}
