// Package bolt keeps a tracker's journal in one file, with bbolt.
//
// The file has two buckets, "records" and "checkpoints". A key is a version, as 8 bytes with
// the highest first. A value is the CRC-32C of the key and the data, likewise, and then the
// data. The sequence of "records" is their number.
//
// One process at a time can have the file open. A file that is refused is left as it was.
package bolt

import (
	"context"
	"encoding/binary"
	"errors"
	"fmt"
	"hash/crc32"
	"iter"
	"runtime/debug"
	"slices"

	"go.etcd.io/bbolt"

	"github.com/cairn/cairn/worlds/tracker"
)

const (
	records     = "records"
	checkpoints = "checkpoints"
)

// A Journal is a [tracker.Journal] in a file.
type Journal struct{ db *bbolt.DB }

// Close lets go of the file. All that was appended is durable already.
func (j *Journal) Close() error { return j.db.Close() }

// Append implements [tracker.Journal].
func (j *Journal) Append(ctx context.Context, batch []tracker.Record) error {
	return j.write(ctx, records, func(b *bbolt.Bucket) error {
		for _, record := range batch {
			if next, err := b.NextSequence(); err != nil {
				return err
			} else if record.Version != int64(next-1) {
				return tracker.ErrConflict
			}
			if err := b.Put(seal(record)); err != nil {
				return err
			}
		}
		return nil
	})
}

// SaveCheckpoint implements [tracker.Journal].
func (j *Journal) SaveCheckpoint(ctx context.Context, checkpoint tracker.Record) error {
	return j.write(ctx, checkpoints, func(b *bbolt.Bucket) error { return b.Put(seal(checkpoint)) })
}

// Read implements [tracker.Journal]. It reads a page at a time, since a long transaction would keep the file from growing.
func (j *Journal) Read(ctx context.Context, from int64) iter.Seq2[tracker.Record, error] {
	return func(yield func(tracker.Record, error) bool) {
		for next := max(from, 0); ; {
			page, err := j.page(ctx, next)
			for _, record := range page {
				if !yield(record, nil) {
					return
				}
			}
			if err != nil {
				yield(tracker.Record{}, err)
			}
			if next += int64(len(page)); err != nil || len(page) == 0 {
				return
			}
		}
	}
}

func (j *Journal) page(ctx context.Context, from int64) (page []tracker.Record, err error) {
	const most = 256
	err = j.read(ctx, records, func(b *bbolt.Bucket) error {
		cursor := b.Cursor()
		key, value := cursor.Seek(keyOf(from))
		for version := from; len(page) < most && (key != nil || uint64(version) < b.Sequence()); version++ {
			record, ok := unseal(key, value)
			if !ok || record.Version != version || uint64(version) >= b.Sequence() {
				return fmt.Errorf("%w at version %d", tracker.ErrDamaged, version)
			}
			page = append(page, record)
			key, value = cursor.Next()
		}
		return nil
	})
	return page, err
}

// Checkpoint implements [tracker.Journal]. It passes over one that is damaged, since the records say the same.
func (j *Journal) Checkpoint(ctx context.Context, version int64) (checkpoint tracker.Record, err error) {
	err = j.read(ctx, checkpoints, func(b *bbolt.Bucket) error {
		cursor := b.Cursor()
		key, value := cursor.Seek(keyOf(version))
		if key == nil {
			key, value = cursor.Last()
		}
		for ; key != nil; key, value = cursor.Prev() {
			if record, ok := unseal(key, value); ok && record.Version <= version {
				checkpoint = record
				break
			}
		}
		return nil
	})
	return checkpoint, err
}

func (j *Journal) read(ctx context.Context, bucket string, use func(*bbolt.Bucket) error) error {
	return transact(ctx, j.db.View, bucket, use)
}

func (j *Journal) write(ctx context.Context, bucket string, use func(*bbolt.Bucket) error) error {
	err := transact(ctx, j.db.Update, bucket, func(b *bbolt.Bucket) error {
		b.FillPercent = 1 // keys come in order
		return use(b)
	})
	if err != nil && !errors.Is(err, tracker.ErrConflict) {
		return fmt.Errorf("cannot write the journal: %w", err)
	}
	return err
}

func transact(ctx context.Context, within func(func(*bbolt.Tx) error) error, bucket string, use func(*bbolt.Bucket) error) error {
	if err := ctx.Err(); err != nil {
		return err
	}
	return guard(func() error {
		return within(func(tx *bbolt.Tx) error { return use(tx.Bucket([]byte(bucket))) })
	})
}

// guard turns into errors the panics and memory faults with which bbolt meets a damaged page.
func guard(use func() error) (err error) {
	defer debug.SetPanicOnFault(debug.SetPanicOnFault(true))
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("%w: %v", tracker.ErrDamaged, cause)
		}
	}()
	return use()
}

func keyOf(version int64) []byte { return binary.BigEndian.AppendUint64(nil, uint64(version)) }

func checksum(key, data []byte) uint32 {
	table := crc32.MakeTable(crc32.Castagnoli)
	return crc32.Update(crc32.Checksum(key, table), table, data)
}

func seal(record tracker.Record) (key, value []byte) {
	key = keyOf(record.Version)
	return key, append(binary.BigEndian.AppendUint32(nil, checksum(key, record.Data)), record.Data...)
}

func unseal(key, value []byte) (tracker.Record, bool) {
	if len(key) != 8 || len(value) < 4 || binary.BigEndian.Uint32(value) != checksum(key, value[4:]) {
		return tracker.Record{}, false
	}
	return tracker.Record{Version: int64(binary.BigEndian.Uint64(key)), Data: slices.Clone(value[4:])}, true
}
