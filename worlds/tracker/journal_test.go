package tracker_test

import (
	"context"
	"errors"
	"fmt"
	"os/exec"
	"strings"
	"testing"

	"github.com/cairn/cairn/worlds/tracker"
	"github.com/cairn/cairn/worlds/tracker/internal/journaltest"
)

func TestTheJournalInMemory(t *testing.T) {
	journaltest.Run(t, func(*testing.T) journaltest.Opener {
		j := &journaltest.Memory{}
		return func() tracker.Journal { return j }
	})
}

// tickOften makes so many changes in batches of 100, each of which replaces a fact tick(N) by the next.
func tickOften(t *testing.T, robot *tracker.Tracker, changes int) {
	for first := 0; first < changes; first += 100 {
		is(t, robot.Batch(t.Context(), func(b *tracker.Batch) error {
			for i := first; i < first+100; i++ {
				must(b.Update(t.Context(), tracker.Delete("tick(?)", i), tracker.Add("tick(?)", i+1)))
			}
			return nil
		}), nil)
	}
}

func TestReopeningReadsOnlyTheTail(t *testing.T) {
	const changes = 20_000
	journal := &journaltest.Memory{}
	tickOften(t, start(t, sussman, tracker.WithJournal(journal)), changes)
	equal(t, journal.Appends, 1+changes/100)
	equal(t, answers(t, start(t, sussman, tracker.WithJournal(journal)).Now(), "tick(N)"), "[N = 20000]")
	if journal.Reads > changes/5 {
		t.Errorf("it read %d records", journal.Reads)
	}
}

func TestAJournalBelongsToOneWorld(t *testing.T) {
	journal := &journaltest.Memory{}
	must(start(t, sussman, tracker.WithJournal(journal)).Do(t.Context(), "move(c, a, b)"))
	open := func(text string) error {
		return errorOf(tracker.New(t.Context(), scenario(t, text), tracker.WithJournal(journal)))
	}
	is(t, open("# the same\nname: Other\nworld: blocks\nstart: {towers: [[b], [a, c]]}\ngoal: clear(a)"), nil)
	for _, other := range []string{
		strings.Replace(sussman, "[a, c]", "[c, a]", 1), sussman + "\nrules: p :- clear(a).", sussman + "\nactions: {wait: {}}",
		sussman + "\nconstraints: {low: 'stack(_, _, _)'}", sussman + "\nreactions: [{when: clear(a), add: seen}]",
	} {
		is(t, open(other), tracker.ErrOtherWorld)
	}
	for _, data := range []string{`{"add": ["on("]}`, `{"add": ["3"]}`, `[`} {
		journal.Records[1].Data = []byte(data)
		is(t, open(sussman), tracker.ErrDamaged)
	}
	journal.Records[0].Data = []byte(`{"format": 2, "world": {}}`)
	is(t, open(sussman), tracker.ErrNewerFormat)
	equal(t, journal.Appends, 2)
}

// A built-in world's rules and actions are part of a journal's header. If
// they change at all, every journal of that world is refused as another's.
func TestTheBlocksWorldKeepsItsJournals(t *testing.T) {
	for world, want := range map[string]string{
		"blocks":     "41efcd49a681d1218b94aff36fd6a07c301874a29eadc211576b18837f2ad8ac",
		"blocks-arm": "936bba782a29e45055adf35b81a1b93b463c10f5f346aafcbb29b136aaccd0da",
	} {
		journal := &journaltest.Memory{}
		start(t, strings.Replace(sussman, "blocks", world, 1), tracker.WithJournal(journal))
		equal(t, string(journal.Records[0].Data), `{"format":1,"world":"`+want+`"}`)
	}
}

func TestANilJournalIsNone(t *testing.T) {
	equal(t, must(start(t, sussman, tracker.WithJournal(nil)).Update(t.Context())).Version(), 1)
}

func TestWhatWouldNotReadBackIsRefused(t *testing.T) {
	robot := start(t, sussman, tracker.WithJournal(&journaltest.Memory{}))
	fails(t, errorOf(robot.Update(t.Context(), tracker.Add("believes(?)", robot.Now().Theory()))), "cannot go in the journal")
}

// A hiding journal breaks its promise to show the record that won.
type hiding struct{ journaltest.Memory }

func (h *hiding) Append(ctx context.Context, records []tracker.Record) error {
	if records[0].Version > 0 {
		return tracker.ErrConflict
	}
	return h.Memory.Append(ctx, records)
}

func TestAConflictThatNeverClearsIsAnError(t *testing.T) {
	is(t, errorOf(start(t, sussman, tracker.WithJournal(&hiding{})).Update(t.Context())), tracker.ErrConflict)
}

func TestVersionsComeInOrderHoweverFarBehindTheReaderIs(t *testing.T) {
	journal := &journaltest.Memory{}
	robot := start(t, sussman, tracker.WithJournal(journal), tracker.WithHistory(2))
	first, version := robot.Now(), int64(0)
	tick := func() {
		must(robot.Update(t.Context(), tracker.Delete("tick(?)", robot.Now().Version()), tracker.Add("tick(?)", robot.Now().Version()+1)))
	}
	for range 50 {
		tick()
	}
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	for state, err := range robot.Versions(ctx, first) {
		if err != nil {
			is(t, err, context.Canceled)
			break
		}
		version++
		equal(t, fmt.Sprint(state.Version(), answers(t, state, "tick(N)")), fmt.Sprintf("%d[N = %d]", version, version))
		if version < 30 {
			tick()
		} else if version == 79 {
			cancel()
		}
	}
	equal(t, version, 79)
	if journal.Reads > 2*79 {
		t.Errorf("it read %d records", journal.Reads)
	}
}

func TestVersionsThatCannotBeHadAreAnError(t *testing.T) {
	robot := start(t, sussman, tracker.WithHistory(0))
	first := robot.Now()
	must(robot.Update(t.Context()))
	must(robot.Update(t.Context()))
	for from, want := range map[*tracker.State]string{first: "no version 1", must(robot.Now().Suppose(t.Context())): "what-if"} {
		for _, err := range robot.Versions(t.Context(), from) {
			fails(t, err, want)
		}
	}
}

// A program that embeds a tracker pays for NATS only if it shares one, and none pays for the server.
func TestNATSIsLinkedOnlyWhereItIsUsed(t *testing.T) {
	for pkg, unwanted := range map[string]string{".": "nats", "./bolt": "nats", "./jetstream": "nats-server", "../../cmd/cairn": "nats-server"} {
		linked, err := exec.CommandContext(t.Context(), "go", "list", "-deps", pkg).Output()
		if err != nil || !strings.Contains(string(linked), "worlds/tracker") || strings.Contains(string(linked), unwanted) {
			t.Errorf("%s links %s, or cannot be listed: %v", pkg, unwanted, err)
		}
	}
}

// A cancelling journal ends a context when it is asked for a checkpoint, and itself heeds none.
type cancelling struct {
	*journaltest.Memory
	cancel context.CancelFunc
}

func (c cancelling) Checkpoint(ctx context.Context, version int64) (tracker.Record, error) {
	c.cancel()
	return c.Memory.Checkpoint(ctx, version)
}

func TestResumingHeedsItsContext(t *testing.T) {
	for _, checkpointAfter := range []int{1, 1 << 20} {
		journal := &journaltest.Memory{}
		robot := start(t, sussman, tracker.WithJournal(journal))
		robot.CheckpointAfter(checkpointAfter)
		tickOften(t, robot, 100)
		ctx, cancel := context.WithCancel(t.Context())
		journal.Reads = 0
		_, err := tracker.New(ctx, scenario(t, sussman), tracker.WithJournal(cancelling{journal, cancel}))
		if !errors.Is(err, context.Canceled) || errors.Is(err, tracker.ErrDamaged) || journal.Reads > 2 {
			t.Errorf("after %d records the error is %v", journal.Reads, err)
		}
	}
}

// A change of this size is replayed in pieces.
func TestAHugeChangeIsReplayedWhole(t *testing.T) {
	const n = 9000
	journal := &journaltest.Memory{}
	robot := start(t, sussman, tracker.WithJournal(journal))
	var adds, swaps []tracker.Edit
	for i := range n {
		adds, swaps = append(adds, tracker.Add("old(?)", i)), append(swaps, tracker.Delete("old(?)", i), tracker.Add("new(?)", i))
	}
	must(robot.Update(t.Context(), adds...))
	must(robot.Update(t.Context(), swaps...))
	journal.Checkpoints = nil
	state := start(t, sussman, tracker.WithJournal(journal)).Now()
	equal(t, [2]int{journaltest.Count(t, state, "old(N)"), journaltest.Count(t, state, "new(N)")}, [2]int{0, n})
}
