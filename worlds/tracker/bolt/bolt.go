// Package bolt keeps a tracker's journal in one file, with bbolt.
//
// The file has two buckets, "records" and "checkpoints". A key is a version, as 8 bytes with
// the highest first. A value is the CRC-32C of the key and the data, likewise, and then the
// data. The sequence of "records" is their number.
//
// One process at a time can have the file open. Opening checks the structure of the whole file, and one that is
// refused is left as it was. If the file is removed, replaced or overwritten while it is open, changes are refused.
package bolt

import (
	"context"
	"encoding/binary"
	"errors"
	"fmt"
	"hash/crc32"
	"iter"
	"math"
	"slices"

	"go.etcd.io/bbolt"

	"github.com/cairn/cairn/worlds/tracker"
)

const (
	records     = "records"
	checkpoints = "checkpoints"
)

// A Journal is a [tracker.Journal] in a file.
type Journal struct {
	store *store
	// firstUncertain is the first version whose append was uncertain, or else noneUncertain. The store's lock guards it.
	firstUncertain int64
}

const noneUncertain = math.MaxInt64

// Close lets go of the file. All that was appended is durable already.
func (j *Journal) Close() error { return j.store.close() }

// Append implements [tracker.Journal]. After an error that wraps [tracker.ErrUncertain], Read gives the records once they are durable.
func (j *Journal) Append(ctx context.Context, batch []tracker.Record) error {
	return j.store.use(ctx, func() error {
		err := j.write(records, func(b *bbolt.Bucket) error {
			for _, record := range batch {
				if next, err := b.NextSequence(); err != nil {
					return err
				} else if record.Version != int64(next-1) {
					return tracker.ErrConflict
				}
				if err := b.Put(encodeRecord(record)); err != nil {
					return err
				}
			}
			return nil
		})
		if errors.Is(err, tracker.ErrUncertain) && len(batch) > 0 {
			j.firstUncertain = min(j.firstUncertain, batch[0].Version)
		}
		return err
	})
}

// SaveCheckpoint implements [tracker.Journal].
func (j *Journal) SaveCheckpoint(ctx context.Context, checkpoint tracker.Record) error {
	return j.store.use(ctx, func() error {
		return j.write(checkpoints, func(b *bbolt.Bucket) error { return b.Put(encodeRecord(checkpoint)) })
	})
}

// Read implements [tracker.Journal]. It reads a few records at first, since the caller may want no more,
// and never more than a few hundred at a time, since a long transaction would keep the file from growing.
func (j *Journal) Read(ctx context.Context, from int64) iter.Seq2[tracker.Record, error] {
	return func(yield func(tracker.Record, error) bool) {
		for next, most := max(from, 0), 16; ; most = 256 {
			chunk, err := j.chunk(ctx, next, most)
			for _, record := range chunk {
				if !yield(record, nil) {
					return
				}
			}
			if err != nil {
				yield(tracker.Record{}, err)
			}
			next += int64(len(chunk))
			if err != nil || len(chunk) == 0 {
				return
			}
		}
	}
}

// chunk returns the next records from a version on, in one transaction. It returns none at the end of the journal.
func (j *Journal) chunk(ctx context.Context, from int64, most int) (chunk []tracker.Record, err error) {
	err = j.store.use(ctx, func() error {
		if from >= j.firstUncertain && j.firstUncertain != noneUncertain {
			if err := j.store.syncLastCommit(); err != nil {
				return err
			}
			j.firstUncertain = noneUncertain
		}
		return j.read(records, func(b *bbolt.Bucket) error {
			cursor, end := b.Cursor(), min(int64(b.Sequence()), j.firstUncertain)
			key, value := cursor.Seek(keyOf(from))
			for version := from; len(chunk) < most && version < end; version++ {
				record, ok := decodeRecord(key, value)
				if !ok || record.Version != version {
					return fmt.Errorf("%w at version %d", tracker.ErrDamaged, version)
				}
				chunk = append(chunk, record)
				key, value = cursor.Next()
			}
			return nil
		})
	})
	return chunk, err
}

// Checkpoint implements [tracker.Journal]. It skips a damaged checkpoint, since the records have the same information.
func (j *Journal) Checkpoint(ctx context.Context, version int64) (checkpoint tracker.Record, err error) {
	err = j.store.use(ctx, func() error {
		return j.read(checkpoints, func(b *bbolt.Bucket) error {
			checkpoint = lastIntact(b.Cursor(), version)
			return nil
		})
	})
	return checkpoint, err
}

// lastIntact returns the last record up to a version that has the right checksum, or the zero Record.
func lastIntact(cursor *bbolt.Cursor, version int64) tracker.Record {
	key, value := cursor.Seek(keyOf(version))
	if key == nil {
		key, value = cursor.Last()
	}
	for ; key != nil; key, value = cursor.Prev() {
		if record, ok := decodeRecord(key, value); ok && record.Version <= version {
			return record
		}
	}
	return tracker.Record{}
}

func (j *Journal) read(bucket string, use func(*bbolt.Bucket) error) error {
	return j.store.db.View(func(tx *bbolt.Tx) error {
		defer j.store.dropResidentPages(tx)
		return use(tx.Bucket([]byte(bucket)))
	})
}

func (j *Journal) write(bucket string, use func(*bbolt.Bucket) error) error {
	err := j.store.update(func(tx *bbolt.Tx) error {
		b := tx.Bucket([]byte(bucket))
		b.FillPercent = 1 // keys come in order
		return use(b)
	})
	if err != nil && !errors.Is(err, tracker.ErrConflict) && !errors.Is(err, tracker.ErrDamaged) {
		return fmt.Errorf("cannot write the journal: %w", err)
	}
	return err
}

// checkRecords returns an error unless every record has the right checksum.
func (s *store) checkRecords(ctx context.Context, tx *bbolt.Tx) error {
	resident := 0
	return tx.Bucket([]byte(records)).ForEach(func(key, value []byte) error {
		resident += len(value)
		if resident > 1<<20 {
			s.dropResidentPages(tx)
			resident = 0
		}
		if _, ok := decodeRecord(key, value); !ok {
			return tracker.ErrDamaged
		}
		return ctx.Err()
	})
}

func keyOf(version int64) []byte { return binary.BigEndian.AppendUint64(nil, uint64(version)) }

func checksum(key, data []byte) uint32 {
	table := crc32.MakeTable(crc32.Castagnoli)
	return crc32.Update(crc32.Checksum(key, table), table, data)
}

// encodeRecord returns the key and the value under which a record is stored.
func encodeRecord(record tracker.Record) (key, value []byte) {
	key = keyOf(record.Version)
	return key, append(binary.BigEndian.AppendUint32(nil, checksum(key, record.Data)), record.Data...)
}

// decodeRecord is the inverse of encodeRecord. It reports whether the checksum is right.
func decodeRecord(key, value []byte) (tracker.Record, bool) {
	if len(key) != 8 || len(value) < 4 || binary.BigEndian.Uint32(value) != checksum(key, value[4:]) {
		return tracker.Record{}, false
	}
	return tracker.Record{Version: int64(binary.BigEndian.Uint64(key)), Data: slices.Clone(value[4:])}, true
}
