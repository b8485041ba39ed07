package tracker_test

import (
	"testing"

	"github.com/cairn/cairn/worlds/tracker"
	"github.com/cairn/cairn/worlds/tracker/internal/journaltest"
)

func TestLargeCheckpointsAreLeftOut(t *testing.T) {
	journal := &journaltest.Memory{}
	robot := start(t, "start: [lit(0)]", tracker.WithCheckpointLimit(100), tracker.WithJournal(journal))
	robot.CheckpointAfter(1)
	for i := range 100 {
		must(robot.Update(t.Context(), tracker.Add("lit(?)", i)))
	}
	if n := len(journal.Checkpoints); n == 0 || journal.Checkpoints[n-1].Version > 20 {
		t.Errorf("the checkpoints are %v", journal.Checkpoints)
	}
	resumed := start(t, "start: [lit(0)]", tracker.WithJournal(journal)).Now()
	equal(t, len(resumed.Theory().Clauses()), 100)
}
