package jetstream

import (
	"context"
	"errors"
	"iter"
	"sync"

	js "github.com/nats-io/nats.go/jetstream"

	"github.com/cairn/cairn/worlds/tracker"
)

// This file reads the log. A tracker that keeps up finds all it needs in the view. Otherwise
// a binary search finds its place in the stream, and entries are fetched a page at a time.

// Read implements [tracker.Journal].
func (j *Journal) Read(ctx context.Context, from int64) iter.Seq2[tracker.Record, error] {
	return func(yield func(tracker.Record, error) bool) {
		r := reader{Journal: j, last: j.view.current().last}
		for version := max(from, 0); version < r.last.end; {
			records, err := r.recordsFrom(ctx, version)
			if err != nil {
				yield(tracker.Record{}, err)
				return
			}
			for _, record := range records {
				if err := ctx.Err(); err != nil {
					yield(tracker.Record{}, err)
					return
				}
				if !yield(record, nil) {
					return
				}
			}
			version += int64(len(records))
		}
	}
}

// A reader goes through the log up to an entry.
type reader struct {
	*Journal
	last    entry
	current entry
	page    []entry // the fetched entries that follow current
	width   int     // how many entries to fetch next time
}

// recordsFrom returns a version's record, and the rest of its entry.
func (r *reader) recordsFrom(ctx context.Context, version int64) ([]tracker.Record, error) {
	for r.current.end <= version {
		if err := r.advance(ctx, version); err != nil {
			return nil, err
		}
	}
	if r.current.first > version {
		return nil, damage("version %d is missing", version)
	}
	records, err := r.records(ctx, r.current)
	if err != nil {
		return nil, err
	}
	return records[version-r.current.first:], nil
}

func (r *reader) advance(ctx context.Context, version int64) (err error) {
	if _, recent := r.view.recentEntry(version); recent || r.current.seq == 0 {
		r.page = nil
		r.current, err = r.find(ctx, version)
		return err
	}
	if len(r.page) == 0 {
		if err := r.fetchPage(ctx); err != nil {
			return err
		}
	}
	if next := r.page[0]; next.seq > r.current.seq && next.first < r.current.end {
		return damage("version %d is there twice", next.first)
	}
	r.current, r.page = r.page[0], r.page[1:]
	return nil
}

// fetchPage fetches some entries at once: the smaller the last ones were, the more.
func (r *reader) fetchPage(ctx context.Context) error {
	const narrowest, widest, bytes = 4, 64, 512 << 10
	if r.current.seq >= r.last.seq {
		return damage("version %d is missing", r.current.end)
	}
	r.page = make([]entry, min(uint64(max(r.width, narrowest)), r.last.seq-r.current.seq))
	errs := make([]error, len(r.page))
	var fetches sync.WaitGroup
	for i := range r.page {
		fetches.Go(func() {
			r.page[i], errs[i] = requestWithRetries(ctx, r.Journal, r.entryFrom(r.current.seq+1+uint64(i)))
		})
	}
	fetches.Wait()
	r.width = widest
	for i, e := range r.page {
		if errs[i] != nil {
			return errs[i]
		}
		r.width = min(r.width, bytes/(len(e.body)+1))
	}
	return nil
}

// find returns the entry that has a version.
func (j *Journal) find(ctx context.Context, version int64) (entry, error) {
	if e, ok := j.view.recentEntry(version); ok {
		return e, nil
	}
	// The first guess is right if each entry so far has had one record.
	low, high := uint64(1), j.view.current().last.seq
	for seq := min(uint64(version)+1, high); low <= high; seq = low + (high-low)/2 {
		switch e, err := requestWithRetries(ctx, j, j.entryFrom(seq)); {
		case err != nil:
			return entry{}, err
		case version < e.first:
			high = seq - 1
		case version >= e.end:
			low = e.seq + 1
		default:
			return e, nil
		}
	}
	return entry{}, damage("version %d is missing", version)
}

// entryFrom returns a request for the log's first entry at or after a sequence number.
func (j *Journal) entryFrom(seq uint64) func(context.Context) (entry, error) {
	return streamRequest(j, logStream, func(ctx context.Context, log js.Stream) (entry, error) {
		m, err := log.GetMsg(ctx, seq)
		if errors.Is(err, js.ErrMsgNotFound) {
			m, err = log.GetMsg(ctx, seq, js.WithGetMsgSubject(j.world.subject("log", "*")))
		}
		return fetched(m, err)
	})
}

// lastEntry returns a request for the entry that ended the log when its stream was in some state.
// It does not ask by subject, since 2.9 loses track of that when it takes a message back.
func (j *Journal) lastEntry(state js.StreamState) func(context.Context) (entry, error) {
	return streamRequest(j, logStream, func(ctx context.Context, log js.Stream) (entry, error) {
		// Holes only push messages later, so the last one is no earlier than it would be without holes.
		earliest := state.FirstSeq + state.Msgs - 1
		for seq := state.LastSeq; ; seq-- {
			if m, err := log.GetMsg(ctx, seq); !errors.Is(err, js.ErrMsgNotFound) || seq <= earliest {
				return fetched(m, err)
			}
		}
	})
}

// fetched turns the result of getting a message into an entry.
func fetched(m *js.RawStreamMsg, err error) (entry, error) {
	if errors.Is(err, js.ErrMsgNotFound) {
		return entry{}, damage("a message is missing")
	} else if err != nil {
		return entry{}, err
	}
	return entryOf(m)
}
