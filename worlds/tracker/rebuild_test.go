package tracker_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/cairn/cairn/worlds/tracker"
	"github.com/cairn/cairn/worlds/tracker/internal/journaltest"
)

func TestAnOldVersionCostsAFewRecordsInAnyOrder(t *testing.T) {
	const changes = 3000
	scattered := rand.New(rand.NewPCG(1988, 1)).Perm(changes)
	forwards := slices.Sorted(slices.Values(scattered))
	backwards := slices.Clone(forwards)
	slices.Reverse(backwards)
	for _, checkpointAfter := range []int{1, 20_000, 1 << 20} {
		journal := &journaltest.Memory{}
		robot := start(t, "start: tick(0)", tracker.WithJournal(journal), tracker.WithHistory(0))
		robot.CheckpointAfter(checkpointAfter)
		tickOften(t, robot, changes)
		for name, order := range map[string][]int{"forwards": forwards, "backwards": backwards, "scattered": scattered} {
			robot.Shed()
			journal.Reads = 0
			for _, version := range order {
				state := must(robot.At(t.Context(), int64(version)))
				equal(t, fmt.Sprint(state.Version(), state.Theory().Clauses()), fmt.Sprintf("%d [tick(%[1]d)]", version))
			}
			if journal.Reads > 5*changes {
				t.Errorf("%s, with %d checkpoints, it reads %d records", name, len(journal.Checkpoints), journal.Reads)
			}
		}
	}
}

// The records are several times as much text as the kept states may stand for.
func TestOldVersionsAreLetGo(t *testing.T) {
	const changes = 100
	journal, page := &journaltest.Memory{}, strings.Repeat("x", 1<<15)
	robot := start(t, "start: tick(0)", tracker.WithJournal(journal), tracker.WithHistory(0))
	for i := range changes {
		must(robot.Update(t.Context(), tracker.Delete("page(?, ?)", i-1, page), tracker.Add("page(?, ?)", i, page)))
	}
	journal.Reads = 0
	newest := must(robot.At(t.Context(), changes-1))
	for version := changes - 1; version > 0; version-- {
		equal(t, answers(t, must(robot.At(t.Context(), int64(version))), "page(N, _)"), fmt.Sprintf("[N = %d]", version-1))
	}
	if journal.Reads > 3*changes || must(robot.At(t.Context(), changes-1)) == newest {
		t.Errorf("it read %d records, or kept every state", journal.Reads)
	}
}

func TestACheckpointLeadsPastADamagedRecord(t *testing.T) {
	journal := &journaltest.Memory{}
	robot := start(t, "start: tick(0)", tracker.WithJournal(journal), tracker.WithHistory(0))
	robot.CheckpointAfter(1)
	tickOften(t, robot, 200)
	journal.Records[95].Data = []byte("[")
	equal(t, answers(t, must(robot.At(t.Context(), 90)), "tick(N)"), "[N = 90]")
	is(t, errorOf(robot.At(t.Context(), 99)), tracker.ErrDamaged)
	equal(t, answers(t, must(robot.At(t.Context(), 101)), "tick(N)"), "[N = 101]")
}
