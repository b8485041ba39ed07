package tracker_test

import (
	"fmt"
	"strings"
	"sync"
	"testing"

	"github.com/cairn/cairn/worlds/tracker"
	"github.com/cairn/cairn/worlds/tracker/internal/journaltest"
)

func TestTheJournalInMemory(t *testing.T) {
	journaltest.Run(t, func(*testing.T) tracker.Journal { return &journaltest.Memory{} })
}

func TestReopeningReadsOnlyTheTail(t *testing.T) {
	const changes = 20_000
	journal := &journaltest.Memory{}
	robot := start(t, sussman, tracker.WithJournal(journal))
	for first := 0; first < changes; first += 100 {
		is(t, robot.Batch(t.Context(), func(b *tracker.Batch) error {
			for i := first; i < first+100; i++ {
				must(b.Update(t.Context(), tracker.Delete("tick(?)", i), tracker.Add("tick(?)", i+1)))
			}
			return nil
		}), nil)
	}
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

func TestWhatWouldNotReadBackIsRefused(t *testing.T) {
	robot := start(t, sussman, tracker.WithJournal(&journaltest.Memory{}))
	fails(t, errorOf(robot.Update(t.Context(), tracker.Add("believes(?)", robot.Now().Theory()))), "cannot go in the journal")
}

func TestTrackersCanShareAJournal(t *testing.T) {
	journal := &journaltest.Memory{}
	robots := []*tracker.Tracker{start(t, sussman, tracker.WithJournal(journal)), start(t, sussman, tracker.WithJournal(journal))}
	must(robots[0].Do(t.Context(), "move(c, a, b)"))
	fails(t, errorOf(robots[1].Do(t.Context(), "move(c, a, table)")), "it needs on(c, a)")
	var writers sync.WaitGroup
	for i, robot := range robots {
		writers.Go(func() {
			for n := range 100 {
				is(t, errorOf(robot.Update(t.Context(), tracker.Add("said(?, ?)", i, n))), nil)
			}
		})
	}
	writers.Wait()
	for _, robot := range robots {
		is(t, robot.Refresh(t.Context()), nil)
		equal(t, fmt.Sprint(robot.Now().Version(), len(must(robot.Now().Query(t.Context(), 0, "said(I, N)")).Answers)), "201 200")
	}
}
