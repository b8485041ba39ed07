package jetstream

import (
	"strings"
	"sync"
	"testing"

	js "github.com/nats-io/nats.go/jetstream"

	"github.com/cairn/cairn/worlds/tracker"
	"github.com/cairn/cairn/worlds/tracker/internal/journaltest"
)

func TestALogThatHasLostChangesIsRefused(t *testing.T) {
	t.Parallel()
	s, ctx := startServer(t, ""), t.Context()
	s.needs(leavesNoHoles)
	admin := s.admin()
	var outcomes sync.WaitGroup
	for world, c := range map[token]struct {
		lose func(log js.Stream, config js.StreamConfig) error
		text string
	}{
		"removed": {func(_ js.Stream, c js.StreamConfig) error { return admin.DeleteStream(ctx, c.Name) }, "cairn_log_removed is missing, and cairn_data_removed is left"},
		"afresh": {func(_ js.Stream, c js.StreamConfig) error {
			check(t, admin.DeleteStream(ctx, c.Name))
			return errorOf(admin.CreateStream(ctx, c))
		}, "has lost version 1, of which there is a checkpoint"},
		"purged":   {func(log js.Stream, _ js.StreamConfig) error { return log.Purge(ctx) }, "has lost its first 4 messages"},
		"headless": {func(log js.Stream, _ js.StreamConfig) error { return log.Purge(ctx, js.WithPurgeKeep(3)) }, "has lost its first 1 messages"},
		"holed":    {func(log js.Stream, _ js.StreamConfig) error { return log.DeleteMsg(ctx, 2) }, "messages have been deleted"},
		"cut":      {func(log js.Stream, _ js.StreamConfig) error { return log.DeleteMsg(ctx, 4) }, "messages have been deleted"},
	} {
		log := prepare(t, admin, world, logStream, func(c *js.StreamConfig) { c.DenyDelete, c.DenyPurge = false, false })
		j := open(t, s.url(string(world)))
		robot := journaltest.Join(t, j)
		for _, length := range []int{200_000, 1, 2} { // the first is worth a checkpoint
			say(t, robot, strings.Repeat("x", length))
		}
		check(t, j.Close())
		check(t, c.lose(log, log.CachedInfo().Config))
		outcomes.Go(func() { fails(t, refusal(t, s.url(string(world))), tracker.ErrDamaged, c.text) })
	}
	outcomes.Wait()

	fails(t, errorOf(admin.Stream(ctx, "cairn_log_removed")), js.ErrStreamNotFound, "")
	check(t, admin.DeleteStream(ctx, "cairn_data_removed"))
	equal(t, say(t, join(t, s.url("removed")), "anew"), 1)
}

func TestAWorldThatFoundNoRoomIsNewOnceThereIs(t *testing.T) {
	t.Parallel()
	s := startServer(t, account("jetstream: { max_file: 10000 }"))
	admin := s.admin()
	must(admin.CreateStream(t.Context(), js.StreamConfig{Name: "filler"}))
	must(admin.Publish(t.Context(), "filler", make([]byte, 9900)))
	fails(t, errorOf(tracker.New(t.Context(), sussman(t), tracker.WithJournal(open(t, s.url("room"))))), nil, "resource limits exceeded")
	check(t, admin.DeleteStream(t.Context(), "filler"))
	equal(t, say(t, join(t, s.url("room")), "hello"), 1)
	equal(t, journaltest.Count(t, join(t, s.url("room")).Now(), "said(hello)"), 1)
}

// A log is left as an older server leaves it when it takes back the first message: empty, and at sequence number 1.
func TestAFirstMessageThatWasTakenBackIsNoLoss(t *testing.T) {
	t.Parallel()
	s := startServer(t, "")
	admin := s.admin()
	log := prepare(t, admin, "room", logStream, func(c *js.StreamConfig) { c.DenyDelete = false })
	must(admin.Publish(t.Context(), "cairn.room.log.x", nil))
	check(t, log.DeleteMsg(t.Context(), 1))
	must(admin.UpdateStream(t.Context(), token("room").stream(logStream, 1)))

	equal(t, say(t, join(t, posingAs(s, "2.9.10").url("room")), "hello"), 1)
	robot := join(t, s.url("room"))
	equal(t, say(t, robot, "again"), 2)
	equal(t, journaltest.Count(t, robot.Now(), "said(X)"), 2)
}
