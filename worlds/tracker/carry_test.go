package tracker_test

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"testing"

	"github.com/cairn/cairn/worlds/tracker"
	"github.com/cairn/cairn/worlds/tracker/internal/journaltest"
)

// hashOf returns the hash by which a scenario's tracker refuses a journal.
func hashOf(t *testing.T, text string, journal tracker.Journal, options ...tracker.Option) string {
	t.Helper()
	_, err := tracker.New(t.Context(), scenario(t, text), append(options, tracker.WithJournal(journal))...)
	other, ok := errors.AsType[*tracker.OtherWorldError](err)
	if !ok {
		t.Fatalf("the error is %v", err)
	}
	is(t, err, tracker.ErrOtherWorld)
	fails(t, err, fmt.Sprintf("WithCarryOver(%q)", other.Hash))
	return other.Hash
}

// The old checkpoints do not show that lit(3), which only the new start has, came and went.
func TestACarriedJournalHasItsChangesOnTheNewStart(t *testing.T) {
	const before, after = "start: [lit(0), lit(1)]", "start: [lit(1), lit(3), lit(9)]"
	journal, rng := &journaltest.Memory{}, rand.New(rand.NewPCG(1988, 14))
	robot := start(t, before, tracker.WithJournal(journal))
	robot.CheckpointAfter(100)
	old, carried := [10]bool{0: true, 1: true}, [10]bool{1: true, 3: true, 9: true}
	want := [][10]bool{carried}
	for range 200 {
		n := rng.IntN(5)
		edit := tracker.Add
		if old[n] {
			edit = tracker.Delete
		}
		must(robot.Update(t.Context(), edit("lit(?)", n)))
		old[n], carried[n] = !old[n], !old[n]
		want = append(want, carried)
	}
	hash := hashOf(t, after, journal)
	for _, options := range [][]tracker.Option{{tracker.WithCarryOver(hash)}, nil, {tracker.WithCarryOver(hash)}} {
		robot := start(t, after, append(options, tracker.WithJournal(journal), tracker.WithHistory(0))...)
		equal(t, robot.Now().Version(), 200)
		for version, lit := range want {
			state := must(robot.At(t.Context(), int64(version)))
			for n := range lit {
				if must(state.Holds(t.Context(), "lit(?)", n)) != lit[n] {
					t.Fatalf("version %d is wrong about lit(%d)", version, n)
				}
			}
		}
	}
}

func TestACarriedJournalStaysQuickToAsk(t *testing.T) {
	const changes = 20_000
	journal, text := &journaltest.Memory{}, sussman+"\nrules: p :- clear(a)."
	tickOften(t, start(t, sussman, tracker.WithJournal(journal)), changes)
	start(t, text, tracker.WithJournal(journal), tracker.WithCarryOver(hashOf(t, text, journal)))
	journal.Reads = 0
	robot := start(t, text, tracker.WithJournal(journal))
	equal(t, answers(t, must(robot.At(t.Context(), changes-100)), "tick(N)"), "[N = 19900]")
	if journal.Reads > changes/5 {
		t.Errorf("it read %d records", journal.Reads)
	}
}

func TestWhatCannotBeCarriedOverIsLeftAsItIs(t *testing.T) {
	journal, text := &journaltest.Memory{}, sussman+"\nconstraints: {apart: 'on(c, b)'}"
	must(start(t, sussman, tracker.WithJournal(journal)).Do(t.Context(), "move(c, a, b)"))
	hash := hashOf(t, text, journal)
	for _, wrong := range []string{"", hash[:4], "0123456789ab", hash + "x"} {
		equal(t, hashOf(t, text, journal, tracker.WithCarryOver(wrong)), hash)
	}
	_, err := tracker.New(t.Context(), scenario(t, text), tracker.WithJournal(journal), tracker.WithCarryOver(hash))
	is(t, err, tracker.ErrOtherWorld)
	if refusal, ok := errors.AsType[*tracker.Refusal](err); !ok || refusal.Constraint != "apart" {
		t.Errorf("the error is %v", err)
	}
	equal(t, len(journal.Records)+len(journal.Checkpoints), 2)

	must(start(t, sussman, tracker.WithJournal(journal)).Do(t.Context(), "move(c, b, table)"))
	journal.Fault = errors.New("the disk is full")
	is(t, errorOf(tracker.New(t.Context(), scenario(t, text), tracker.WithJournal(journal), tracker.WithCarryOver(hash))), journal.Fault)
	journal.Fault = nil
	equal(t, start(t, text, tracker.WithJournal(journal), tracker.WithCarryOver(hash)).Now().Version(), 2)
}
