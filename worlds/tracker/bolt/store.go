package bolt

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"runtime/debug"
	"time"

	"go.etcd.io/bbolt"
	"golang.org/x/sync/semaphore"

	"github.com/cairn/cairn/worlds/tracker"
)

// This file runs transactions on a file that may fail, or be changed by another program.
//
// bbolt's lock is only advisory, and bbolt reads through a memory map. So each transaction first
// makes sure that the file is as the last one left it, and each commit makes sure afterwards that it
// is still the journal. Transactions take turns, so that one's writes are never taken for a stranger's.

// A store is an open database.
type store struct {
	lock *semaphore.Weighted // guards all the other fields

	db       *bbolt.DB
	file     *os.File // the one that bbolt uses
	path     string
	pageSize int64
	// commit and sync are bbolt's and the file's, except in tests.
	commit func(*bbolt.Tx) error
	sync   func() error

	known fingerprint // the file as the last transaction left it
	// unsynced says that the last commit is in the file, but may not have reached the disk.
	unsynced bool
	// fault, once it is set, is the error of every transaction.
	fault error
	// panicked says that bbolt has panicked, and so may hold its mutexes for ever.
	panicked bool
}

// A fingerprint is what can be known of a file's content without reading it through.
type fingerprint struct {
	fs.FileInfo
	metas metas // zero if the file is too short for them
}

func (s *store) fingerprint() (now fingerprint, err error) {
	now.FileInfo, err = s.file.Stat()
	if err == nil && now.Size() >= 2*s.pageSize {
		now.metas, err = readMetas(s.file, s.pageSize)
	}
	return now, err
}

// use does some work under the store's lock, if the file has the content that it should.
func (s *store) use(ctx context.Context, work func() error) error {
	if err := s.lock.Acquire(ctx, 1); err != nil {
		return err
	}
	defer s.lock.Release(1)
	if s.fault != nil {
		return s.fault
	}
	err := catchPanics(func() error {
		if err := s.checkContent(ctx); err != nil {
			return err
		}
		return work()
	})
	if errors.Is(err, errPanic) {
		s.panicked, s.fault = true, err
		if now, err := s.fingerprint(); err == nil && now.Size() < s.known.Size() {
			s.fault = errCutShort
		}
		return s.fault
	}
	return err
}

var (
	errPanic       = damage("it cannot be read")
	errCutShort    = damage("the file was emptied or cut short while in use")
	errOverwritten = damage("the file was overwritten while in use")
	errRemoved     = damage("the file was removed or renamed while in use")
	errReplaced    = damage("the file was replaced by another while in use")
)

// catchPanics turns into errors the panics and memory faults with which bbolt meets a damaged page.
func catchPanics(use func() error) (err error) {
	defer debug.SetPanicOnFault(debug.SetPanicOnFault(true))
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("%w: %v", errPanic, cause)
		}
	}()
	return use()
}

// checkContent returns an error if another program has harmed the file. A new time of
// modification may be harmless, as after touch, so then all of the file is checked again.
func (s *store) checkContent(ctx context.Context) error {
	now, err := s.fingerprint()
	switch {
	case err != nil:
		return err
	case now.metas != s.known.metas && now.Size() >= 2*s.pageSize:
		s.fault = errOverwritten
	case now.Size() < s.known.Size():
		s.fault = errCutShort
	case !now.ModTime().Equal(s.known.ModTime()):
		err := check(ctx, s.file, s.pageSize)
		if err == nil {
			err = s.db.View(func(tx *bbolt.Tx) error { return s.checkRecords(ctx, tx) })
		}
		if errors.Is(err, tracker.ErrDamaged) {
			s.fault = errOverwritten
		} else if err != nil {
			return err
		}
		s.known = now
	}
	return s.fault
}

// checkPath returns an error unless a restart would open the same file.
func (s *store) checkPath() error {
	switch there, err := os.Stat(s.path); {
	case errors.Is(err, fs.ErrNotExist):
		return errRemoved
	case err != nil:
		return err
	case !os.SameFile(there, s.known.FileInfo):
		return errReplaced
	}
	return nil
}

// update commits a transaction. The caller holds the store's lock. After an error the
// file has nothing of the transaction, unless the error wraps [tracker.ErrUncertain].
func (s *store) update(fill func(*bbolt.Tx) error) error {
	if err := s.syncLastCommit(); err != nil {
		return err
	}
	tx, err := s.db.Begin(true)
	if err != nil {
		return err
	}
	s.dropResidentPages(tx)
	if err := fill(tx); err != nil {
		_ = tx.Rollback() // it fails only for a transaction that is over
		return err
	}
	id, before := uint64(tx.ID()), s.known
	failure := s.commit(tx)
	if err := s.noteWrites(id); err != nil {
		s.fault = err
		return uncertain(err)
	}
	if failure != nil && s.known.metas == before.metas {
		return failure
	}
	if failure != nil {
		s.unsynced = true
		return uncertain(failure)
	}
	if err := s.checkPath(); err != nil {
		return uncertain(err)
	}
	return nil
}

// dropResidentPages keeps the pages that have been read from adding up in the resident size of the process, as they would
// to the size of the file. It needs an open transaction, during which the memory map cannot move.
func (s *store) dropResidentPages(tx *bbolt.Tx) {
	checked := int64(s.known.metas.latest().Pages) * s.pageSize
	dropPages(s.db.Info().Data, max(min(tx.Size(), checked), 0))
}

func uncertain(cause error) error { return fmt.Errorf("%w: %w", tracker.ErrUncertain, cause) }

// noteWrites updates the fingerprint after a transaction. It is an error if the file shows another program's writes too.
func (s *store) noteWrites(transaction uint64) error {
	s.backdate()
	now, err := s.fingerprint()
	if err != nil {
		return err
	}
	expected := s.known.metas
	if m := now.metas[transaction%2]; m.Transaction == transaction && m.isIntact() {
		expected[transaction%2] = m
	}
	switch {
	case now.Size() < s.known.Size():
		return errCutShort
	case now.metas != expected:
		return errOverwritten
	}
	s.known = now
	return nil
}

// backdate sets the time of modification back by the least amount. A file system's
// clock may tick only every few milliseconds, and a write within the same tick would not show.
func (s *store) backdate() {
	if there, err := os.Stat(s.path); err == nil && os.SameFile(there, s.known.FileInfo) {
		_ = os.Chtimes(s.path, time.Time{}, there.ModTime().Add(-time.Nanosecond)) // only the file's owner may
	}
}

// syncLastCommit returns nil once a restart is sure to find the last commit. Until then no other
// may start, since it would write over pages that the commit before the last still needs.
// The meta page is written again, because a system may take a page for clean after failing to sync it.
func (s *store) syncLastCommit() error {
	if err := s.checkPath(); err != nil || !s.unsynced {
		return err
	}
	id, m := s.known.metas.newer(), s.known.metas.latest()
	_, err := s.file.WriteAt(m.encode(), int64(id)*s.pageSize+pageHeaderSize)
	if err == nil {
		err = s.sync()
	}
	if err := s.noteWrites(m.Transaction); err != nil {
		s.fault = err
		return err
	}
	if err != nil {
		return fmt.Errorf("%w: %w", tracker.ErrUnavailable, err)
	}
	s.unsynced = false
	return nil
}

func (s *store) close() error {
	_ = s.lock.Acquire(context.Background(), 1) // it fails only when the context ends
	defer s.lock.Release(1)
	s.fault = errors.New("the journal is closed")
	if !s.panicked {
		return s.db.Close()
	}
	// bbolt's Close might wait for ever. Without it the memory map stays, and would keep the lock.
	unlock(s.file)
	_ = s.file.Close() // the fault has been reported
	return nil
}
