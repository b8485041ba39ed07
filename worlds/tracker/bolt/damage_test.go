package bolt

import (
	"bytes"
	"context"
	"encoding/binary"
	"errors"
	"flag"
	"fmt"
	"math/rand/v2"
	"os"
	"slices"
	"strings"
	"testing"

	"go.etcd.io/bbolt"

	"github.com/cairn/cairn/worlds"
	"github.com/cairn/cairn/worlds/tracker"
)

var everyByte = flag.Bool("every-byte", false, "change every byte of a journal in several ways, and not only a sample")

// openUnsynced opens a journal that does not wait for the disk.
func openUnsynced(ctx context.Context, path string, pageSize int) (*Journal, error) {
	j, err := open(ctx, path, bbolt.Options{PageSize: pageSize, NoSync: true, NoGrowSync: true})
	if err == nil {
		j.store.sync = func() error { return nil }
	}
	return j, err
}

// A specimen is a small journal with two checkpoints.
type specimen struct {
	*testing.T
	scenario *worlds.Scenario
	path     string
	content  []byte
	pageSize int
	records  []tracker.Record
	// pages has the ids of the pages of each type, as bbolt names those, and of the leaves that overflow.
	pages map[string][]int
}

// branching returns a specimen with branch pages, overflow pages and free pages.
func branching(t *testing.T) *specimen {
	s := newSpecimen(t, 512, 24, 50)
	if len(s.pages) != 6 {
		t.Fatalf("the journal has only the pages %v", s.pages)
	}
	return s
}

// inlined returns a specimen whose buckets are both within the root page.
func inlined(t *testing.T) *specimen {
	s := newSpecimen(t, 2048, 3, 1)
	if len(s.pages["leaf"]) != 1 {
		t.Fatalf("the journal has the pages %v", s.pages)
	}
	return s
}

func newSpecimen(t *testing.T, pageSize, versions, usualPadding int) *specimen {
	s := &specimen{T: t, scenario: pantry(t), path: file(t, nil), pageSize: pageSize}
	j := must(openUnsynced(t.Context(), s.path, pageSize))
	robot := must(tracker.New(t.Context(), s.scenario, tracker.WithJournal(j)))
	for version := 1; version <= versions; version++ {
		padding := usualPadding
		if version%11 == 0 {
			padding = pageSize + 50
		}
		must(robot.Update(t.Context(), tracker.Delete("tick(?)", version-1), tracker.Add("tick(?)", version), tracker.Add("pad(?)", strings.Repeat("x", padding))))
		if version == 2 || version == 2+versions/3 {
			data := fmt.Appendf(nil, `{"add":["tick(%d)","pad(%s)"],"since":[%[1]d,%[1]d]}`, version, strings.Repeat("x", padding))
			succeed(t, j.SaveCheckpoint(t.Context(), tracker.Record{Version: int64(version), Data: data}))
		}
	}
	s.records, s.pages = s.readable(j), map[string][]int{}
	succeed(t, j.store.db.View(func(tx *bbolt.Tx) error {
		s.content = must(os.ReadFile(s.path))[:tx.Size()]
		for id := 0; id*pageSize < len(s.content); id++ {
			info := must(tx.Page(id))
			s.pages[info.Type] = append(s.pages[info.Type], id)
			if info.Type == "leaf" && info.OverflowCount > 0 {
				s.pages["overflowing"] = append(s.pages["overflowing"], id)
				id += info.OverflowCount
			}
		}
		return nil
	}))
	succeed(t, j.Close())
	return s
}

// readable returns each record, or in its place one without data if it is refused as damaged.
func (s *specimen) readable(j *Journal) (all []tracker.Record) {
	for more := true; more; {
		more = false
		for record, err := range j.Read(s.Context(), int64(len(all))) {
			more = errors.Is(err, tracker.ErrDamaged)
			if !more {
				succeed(s.T, err)
			}
			all = append(all, record)
		}
	}
	return all
}

// resume returns a tracker at the right state of a version, or the refusal of the journal.
func (s *specimen) resume(version int) (*Journal, *tracker.Tracker, error) {
	j, err := openUnsynced(s.Context(), s.path, s.pageSize)
	if err != nil {
		return nil, nil, err
	}
	robot, err := tracker.New(s.Context(), s.scenario, tracker.WithJournal(j))
	if err != nil {
		return nil, nil, errors.Join(err, j.Close())
	}
	if got, want := fmt.Sprint(robot.Now().Version(), ask(s.T, robot.Now(), "tick(N)")), fmt.Sprintf("%d[N = %[1]d]", version); got != want {
		s.Errorf("the state is %s, want %s", got, want)
	}
	return j, robot, nil
}

func sameRecord(a, b tracker.Record) bool {
	return a.Version == b.Version && bytes.Equal(a.Data, b.Data)
}

// try opens some content, writes more and opens it again. It returns what became of the journal.
func (s *specimen) try(content []byte) string {
	succeed(s.T, os.WriteFile(s.path, content, 0o666))
	last := len(s.records) - 1
	j, robot, err := s.resume(last)
	if err != nil {
		if !errors.Is(err, tracker.ErrDamaged) || !bytes.Equal(must(os.ReadFile(s.path)), content) {
			s.Errorf("the error is %v, or the file has changed", err)
		}
		return "refused"
	}
	before, outcome := s.readable(j), "whole"
	if !slices.EqualFunc(before, s.records, sameRecord) {
		outcome = "one old version refused"
		if intact := slices.DeleteFunc(slices.Clone(s.records), func(r tracker.Record) bool { return !sameRecord(r, before[r.Version]) }); len(intact) != last ||
			!slices.ContainsFunc(before, func(r tracker.Record) bool { return r.Data == nil }) {
			s.Errorf("%d of %d records are intact, or one was altered", len(intact), last+1)
		}
	}
	const more = 4
	for n := last; n < last+more; n++ {
		must(robot.Update(s.Context(), tracker.Delete("tick(?)", n), tracker.Add("tick(?), pad(?)", n+1, strings.Repeat("y", n%2*s.pageSize))))
	}
	succeed(s.T, j.SaveCheckpoint(s.Context(), tracker.Record{Version: int64(last), Data: fmt.Appendf(nil, `{"add":["tick(%d)"],"since":[1]}`, last)}))
	succeed(s.T, j.Close())
	j, _, err = s.resume(last + more)
	succeed(s.T, err)
	defer j.Close()
	if after := s.readable(j); len(after) != len(before)+more || !slices.EqualFunc(after[:len(before)], before, sameRecord) {
		s.Error("further writes have changed the records")
	}
	return outcome
}

func TestAnyChangedByteGivesTheRightStateOrARefusal(t *testing.T) {
	t.Run("branching", func(t *testing.T) { changeBytes(t, branching(t)) })
	t.Run("inlined", func(t *testing.T) { changeBytes(t, inlined(t)) })
}

func changeBytes(t *testing.T, s *specimen) {
	rng, outcomes := rand.New(rand.NewPCG(1988, 14)), map[string]int{}
	inUse := slices.Concat(s.pages["freelist"], s.pages["branch"], s.pages["leaf"])
	values := func(old byte) []byte {
		return []byte{old ^ 1, old + 1, old - 1, old ^ 0x80, 0, 0xff, byte(rng.IntN(len(s.content) / s.pageSize))}
	}
	try := func(at int, value byte) {
		if content := slices.Clone(s.content); content[at] != value {
			content[at] = value
			outcomes[s.try(content)]++
			if t.Failed() {
				t.Fatalf("byte %d of page %d was set to %d", at%s.pageSize, at/s.pageSize, value)
			}
		}
	}
	for at := 0; *everyByte && at < len(s.content); at++ {
		for _, value := range slices.Compact(slices.Sorted(slices.Values(values(s.content[at])))) {
			try(at, value)
		}
	}
	for trial := 0; !*everyByte && trial < 600; trial++ {
		at := rng.IntN(len(s.content))
		if trial%4 > 0 { // the structure is near the start of a page in use
			at = inUse[rng.IntN(len(inUse))]*s.pageSize + rng.IntN(s.pageSize/4)
		}
		try(at, values(s.content[at])[rng.IntN(7)])
	}
	t.Logf("%d bytes: %v", len(s.content), outcomes)
	if len(outcomes) != 3 {
		t.Errorf("the only outcomes are %v", outcomes)
	}
}

func TestAFileCutShortOrAZeroedPageIsNeverSilent(t *testing.T) {
	s := branching(t)
	for at := 0; at < len(s.content); at += s.pageSize {
		if outcome := s.try(s.content[:at+1]); outcome != "refused" {
			t.Errorf("cut to %d bytes, the journal is %s", at+1, outcome)
		}
		content := slices.Clone(s.content)
		clear(content[at : at+s.pageSize])
		s.try(content)
	}
}

func TestAWrongStructureIsRefused(t *testing.T) {
	s, order := branching(t), binary.NativeEndian
	branch, leaf, freelist := s.pages["branch"][0], s.pages["overflowing"][0], s.pages["freelist"][0]
	for _, c := range []struct {
		page int
		harm func(page []byte)
		want string
	}{
		{freelist, func(p []byte) { order.PutUint64(p[16:], uint64(leaf)) }, "which is not free"},
		{freelist, func(p []byte) { order.PutUint64(p[16:], uint64(leaf+1)) }, "which is not free"},
		{freelist, func(p []byte) { copy(p[16:], p[24:32]) }, "which is not free"},
		{freelist, func(p []byte) { order.PutUint16(p[10:], 0xffff); order.PutUint64(p[16:], 1<<60) }, "wrong header"},
		{branch, func(p []byte) { order.PutUint64(p[24:], uint64(branch)) }, "two uses"},
		{branch, func(p []byte) { order.PutUint16(p[10:], order.Uint16(p[10:])-1) }, "out of place"},
		{leaf, func(p []byte) { order.PutUint32(p[12:], 1<<31) }, "wrong header"},
		{leaf, func(p []byte) { order.PutUint32(p[12:], 0) }, "beyond its end"},
	} {
		content := slices.Clone(s.content)
		c.harm(content[c.page*s.pageSize:])
		_, err := Open(file(t, content))
		fails(t, err, tracker.ErrDamaged, c.want)
	}
}

// Further checkpoints would move the bucket to a page of its own, and only then would a check of pages alone refuse it.
func TestKeysOutOfOrderInAnInlineBucketAreRefused(t *testing.T) {
	s := inlined(t)
	content := slices.Clone(s.content)
	root := content[s.pages["leaf"][0]*s.pageSize:]
	root[bytes.Index(root, []byte(`{"add":["tick(2)"`))-5] = 9 // the last byte of the first checkpoint's key
	_, err := Open(file(t, content))
	fails(t, err, tracker.ErrDamaged, "out of order")
}

// bbolt's own tools make such files, and a long list of free pages has a count of its own.
func TestHealthyFilesOfOtherShapesOpen(t *testing.T) {
	s := branching(t)
	for name, reshape := range map[string]func(*bbolt.DB) error{
		"no list of free pages": func(db *bbolt.DB) error {
			db.NoFreelistSync = true
			return db.Update(func(*bbolt.Tx) error { return nil })
		},
		"a long list": func(db *bbolt.DB) error {
			return errors.Join(
				db.Update(func(tx *bbolt.Tx) error {
					return must(tx.CreateBucket([]byte("x"))).Put([]byte("x"), make([]byte, 512<<16))
				}),
				db.Update(func(tx *bbolt.Tx) error { return tx.DeleteBucket([]byte("x")) }))
		},
	} {
		path := file(t, s.content)
		db := must(bbolt.Open(path, 0, &bbolt.Options{NoSync: true}))
		succeed(t, errors.Join(reshape(db), db.Close()))
		if outcome := s.try(must(os.ReadFile(path))); outcome != "whole" {
			t.Errorf("with %s the journal is %s", name, outcome)
		}
	}
}

// A probe is a context that calls a function whenever it is asked whether it has ended.
type probe struct {
	context.Context
	err func() error
}

func (p probe) Err() error { return p.err() }

// endingAfter returns a context that is cancelled once it has been asked so many times.
func endingAfter(t *testing.T, times int) context.Context {
	ctx, cancel := context.WithCancel(t.Context())
	t.Cleanup(cancel)
	return probe{ctx, func() error {
		if times == 0 {
			cancel()
		}
		times--
		return ctx.Err()
	}}
}

func TestOpeningHeedsItsContext(t *testing.T) {
	s := branching(t)
	for asked := range len(s.pages["leaf"]) {
		_, err := OpenContext(endingAfter(t, asked), s.path)
		fails(t, err, context.Canceled, s.path)
	}
	closeAtEnd(t, must(Open(s.path)))
	_, err := OpenContext(endingAfter(t, 2), s.path)
	fails(t, err, context.Canceled, s.path)
}
