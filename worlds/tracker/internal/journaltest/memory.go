package journaltest

import (
	"context"
	"iter"
	"sync"

	"github.com/cairn/cairn/worlds/tracker"
)

// Memory is a journal that trackers can share. Its fields may be used while none of them is at work.
type Memory struct {
	mu                   sync.Mutex
	Records, Checkpoints []tracker.Record
	// Fault, unless it is nil, is the error of every write.
	Fault error
	// Appends counts the writes of records, and Reads the records read.
	Appends, Reads int
}

// Append implements [tracker.Journal].
func (m *Memory) Append(_ context.Context, records []tracker.Record) error {
	m.mu.Lock()
	defer m.mu.Unlock()
	switch {
	case m.Fault != nil:
		return m.Fault
	case records[0].Version != int64(len(m.Records)):
		return tracker.ErrConflict
	}
	m.Records = append(m.Records, records...)
	m.Appends++
	return nil
}

// Read implements [tracker.Journal].
func (m *Memory) Read(_ context.Context, from int64) iter.Seq2[tracker.Record, error] {
	return func(yield func(tracker.Record, error) bool) {
		for version := from; ; version++ {
			if record, ok := m.record(version); !ok || !yield(record, nil) {
				return
			}
		}
	}
}

func (m *Memory) record(version int64) (tracker.Record, bool) {
	m.mu.Lock()
	defer m.mu.Unlock()
	if version >= int64(len(m.Records)) {
		return tracker.Record{}, false
	}
	m.Reads++
	return m.Records[version], true
}

// SaveCheckpoint implements [tracker.Journal].
func (m *Memory) SaveCheckpoint(_ context.Context, checkpoint tracker.Record) error {
	m.mu.Lock()
	defer m.mu.Unlock()
	if m.Fault == nil {
		m.Checkpoints = append(m.Checkpoints, checkpoint)
	}
	return m.Fault
}

// Checkpoint implements [tracker.Journal].
func (m *Memory) Checkpoint(_ context.Context, version int64) (latest tracker.Record, _ error) {
	m.mu.Lock()
	defer m.mu.Unlock()
	for _, checkpoint := range m.Checkpoints {
		if latest.Version <= checkpoint.Version && checkpoint.Version <= version {
			latest = checkpoint
		}
	}
	return latest, nil
}
