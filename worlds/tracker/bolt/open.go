package bolt

import (
	"cmp"
	"encoding/binary"
	"errors"
	"fmt"
	"hash/fnv"
	"io/fs"
	"os"
	"path/filepath"
	"time"

	"go.etcd.io/bbolt"
	bolterrors "go.etcd.io/bbolt/errors"

	"github.com/cairn/cairn/worlds/tracker"
)

// ErrLocked is wrapped by the error for a file that is open elsewhere.
var ErrLocked = errors.New("the journal is in use by another tracker")

var errForeign = fmt.Errorf("%w, or the file is not a journal", tracker.ErrDamaged)

// patience is how long to wait for the lock, which a process that is ending may still hold.
const patience = 500 * time.Millisecond

// Open opens a journal, and creates it if the file is missing or empty. Its errors start with the path.
func Open(path string) (*Journal, error) {
	j, err := open(path, bbolt.Options{Timeout: patience, NoStatistics: true})
	if fault, ok := errors.AsType[*fs.PathError](err); ok {
		err = fmt.Errorf("cannot open the journal: %w", fault.Err)
	}
	switch {
	case err == nil:
		return j, nil
	case errors.Is(err, bolterrors.ErrTimeout):
		err = ErrLocked
	case errors.Is(err, bolterrors.ErrVersionMismatch):
		err = tracker.ErrNewerFormat
	}
	return nil, fmt.Errorf("%s: %w", path, err)
}

func open(path string, options bbolt.Options) (*Journal, error) {
	info, err := os.Stat(path)
	if err == nil && !info.Mode().IsRegular() {
		return nil, errors.New("a journal must be a plain file")
	}
	empty := err != nil || info.Size() == 0
	if !empty {
		if err := inspect(path, options); err != nil {
			return nil, err
		}
	}
	j := &Journal{}
	err = guard(func() (err error) {
		if j.db, err = bbolt.Open(path, 0o666, &options); err != nil {
			return err
		}
		return j.furnish()
	})
	if err != nil && j.db != nil {
		err = errors.Join(err, j.Close())
	}
	if _, unwritten := errors.AsType[*fs.PathError](err); unwritten && empty {
		discardStub(path)
	}
	return j, err
}

// discardStub empties a file that a full disk left shorter than any database, or it would pass for a damaged one.
func discardStub(path string) {
	if info, err := os.Stat(path); err == nil && info.Size() < 4*int64(os.Getpagesize()) {
		_ = os.Truncate(path, 0) // the fault that led here is the one to report
	}
}

// furnish gives a new file its buckets, and makes its name durable.
func (j *Journal) furnish() error {
	var fresh bool
	err := j.db.View(func(tx *bbolt.Tx) error {
		first, _ := tx.Cursor().First()
		if fresh = first == nil && tx.ID() <= 1; !fresh && (tx.Bucket([]byte(records)) == nil || tx.Bucket([]byte(checkpoints)) == nil) {
			return errForeign
		}
		return nil
	})
	if err != nil || !fresh {
		return err
	}
	if folder, err := os.Open(filepath.Dir(j.db.Path())); err == nil {
		_ = folder.Sync() // not every system can, or needs to
		_ = folder.Close()
	}
	return j.db.Update(func(tx *bbolt.Tx) error {
		_, err := tx.CreateBucket([]byte(records))
		if err == nil {
			_, err = tx.CreateBucket([]byte(checkpoints))
		}
		return err
	})
}

// inspect checks the two meta pages, under a reader's lock. If the newer one were damaged,
// bbolt would fall back on the other without a word, and lose the last changes.
func inspect(path string, options bbolt.Options) error {
	file, err := os.Open(path)
	if err != nil {
		return err
	}
	defer file.Close()
	options.ReadOnly = true
	return guard(func() error {
		db, err := bbolt.Open(path, 0, &options)
		if errors.Is(err, bolterrors.ErrTimeout) || errors.Is(err, bolterrors.ErrVersionMismatch) {
			return err
		} else if err != nil {
			return fmt.Errorf("%w: %w", errForeign, err)
		}
		defer db.Close()
		pageSize := int64(db.Info().PageSize)
		return cmp.Or(checkMeta(file, 0, pageSize), checkMeta(file, 1, pageSize))
	})
}

func checkMeta(file *os.File, page, pageSize int64) error {
	// The places of the fields after the page's header.
	const header, pagesAt, checksumAt = 16, 40, 56
	meta, digest := make([]byte, checksumAt+8), fnv.New64a()
	if _, err := file.ReadAt(meta, page*pageSize+header); err != nil {
		return err
	}
	if _, _ = digest.Write(meta[:checksumAt]); digest.Sum64() != binary.NativeEndian.Uint64(meta[checksumAt:]) {
		return fmt.Errorf("%w in page %d", tracker.ErrDamaged, page)
	}
	info, err := file.Stat()
	if err == nil && info.Size() < int64(binary.NativeEndian.Uint64(meta[pagesAt:]))*pageSize {
		return fmt.Errorf("%w: the file was cut short", tracker.ErrDamaged)
	}
	return err
}
