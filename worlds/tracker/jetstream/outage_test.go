package jetstream

import (
	"context"
	"os"
	"path/filepath"
	"sync"
	"testing"
	"time"

	js "github.com/nats-io/nats.go/jetstream"

	"github.com/cairn/cairn/worlds/tracker"
	"github.com/cairn/cairn/worlds/tracker/internal/journaltest"
)

func awaitStale(t *testing.T, robot *tracker.Tracker, stale bool) {
	t.Helper()
	eventually(t, "the tracker notices", func() bool { return (robot.Stale() != nil) == stale })
}

func TestWhileTheServerIsAway(t *testing.T) {
	t.Parallel()
	s := startServer(t, "")
	robot := join(t, s.url("room"))
	say(t, robot, "before")
	equal(t, robot.Stale(), nil)
	hasty := must(Dial(t.Context(), s.url("room"), Options{Timeout: 200 * time.Millisecond}))
	defer hasty.Close()

	s.kill()
	awaitStale(t, robot, true)
	eventually(t, "both notice", func() bool { return hasty.Stale(1) != nil })
	fails(t, robot.Stale(), tracker.ErrUnavailable, "")
	equal(t, journaltest.Count(t, robot.Now(), "said(before)"), 1)
	fails(t, hasty.Append(t.Context(), []tracker.Record{{Version: 2}}), tracker.ErrUnavailable, "(waited 200ms)")
	for _, action := range []string{"move(c, a, b)", "move(a, table, b)"} { // which may have become possible
		_, err := robot.Do(bounded(t, 300*time.Millisecond), action)
		fails(t, err, context.DeadlineExceeded, "")
	}
	fails(t, errorOf(Dial(t.Context(), s.url("room"), Options{})), tracker.ErrUnavailable, s.url("room")+": the journal is out of reach: no server")

	s.start()
	equal(t, say(t, robot, "after"), 2)
	awaitStale(t, robot, false)
}

func TestASilentNetworkIsNoticed(t *testing.T) {
	t.Parallel()
	s := startServer(t, "")
	p := newProxy(s)
	robot, other := join(t, p.url("room")), join(t, s.url("room"))
	p.deaf.Store(true)
	p.mute.Store(true)
	for n := range 200 {
		say(t, other, n)
	}
	awaitStale(t, robot, true)
	equal(t, robot.Now().Version(), 0)
	p.mend()
	awaitStale(t, robot, false)
	equal(t, robot.Now().Version(), 200)
}

func TestALostAcknowledgementAppliesOnce(t *testing.T) {
	t.Parallel()
	s := startServer(t, "")
	p := newProxy(s)
	robot, other := join(t, p.url("room")), join(t, s.url("room"))
	p.atNextPublish(func() { p.deaf.Store(true) })
	made := make(chan int64, 1)
	go func() { defer close(made); made <- say(t, robot, "hello") }()
	eventually(t, "the change is stored", func() bool { return other.Now().Version() == 1 })
	say(t, other, "hello") // so that the lost one is not the last
	p.mend()
	equal(t, <-made, 1)
	equal(t, say(t, robot, "again"), 3)
}

// The record that takes its place is the same, byte for byte.
func TestALostChangeIsNotMistakenForItsTwin(t *testing.T) {
	t.Parallel()
	s := startServer(t, "")
	p := newProxy(s)
	robot, other := join(t, p.url("room")), join(t, s.url("room"))
	p.atNextPublish(func() {
		p.mute.Store(true)
		must(other.Do(t.Context(), "move(c, a, b)"))
		p.mend()
	})
	fails(t, errorOf(robot.Do(t.Context(), "move(c, a, b)")), nil, "it needs on(c, a)")
}

func TestAnUnknownOutcomeIsSaidToBe(t *testing.T) {
	t.Parallel()
	s := startServer(t, "")
	for world, stored := range map[string]int64{"lost": 0, "stored": 1} {
		p := newProxy(s)
		robot, other := join(t, p.url(world)), join(t, s.url(world))
		ctx, cancel := context.WithCancel(t.Context())
		p.atNextPublish(func() {
			p.deaf.Store(true)
			p.mute.Store(stored == 0)
			cancel()
		})
		fails(t, errorOf(robot.Update(ctx, tracker.Add("said(maybe)"))), tracker.ErrUncertain, "may or may not")
		equal(t, robot.Now().Version(), 0)
		fails(t, robot.Stale(), tracker.ErrUnavailable, "")
		eventually(t, "the change is stored, if it is to be", func() bool { return other.Now().Version() == stored })
		p.mend()
		equal(t, say(t, robot, "next"), stored+1)
		equal(t, journaltest.Count(t, robot.Now(), "said(maybe)"), int(stored))
	}
}

// The server is told no id, so its memory of duplicates plays no part, however short that is.
func TestAnEntryThatIsSentAgainIsTurnedAway(t *testing.T) {
	t.Parallel()
	j := open(t, startServer(t, "").url("room"))
	for version := range int64(2) {
		e, seen := j.newEntry([]tracker.Record{{Version: version}}), j.view.current()
		check(t, j.commit(t.Context(), &e))
		e.first++ // or the view would tell before the server does
		equal(t, j.publish(t.Context(), e, seen), error(errBehind))
	}
}

func TestDamageThatPassesIsNotBelieved(t *testing.T) {
	t.Parallel()
	j, tries := open(t, startServer(t, "").url("room")), 0
	check(t, j.retryUntilDone(t.Context(), func() error {
		tries++
		if tries == 1 {
			return errDeleted
		}
		return nil
	}))
}

func TestAChangeThatComesLateIsTooLate(t *testing.T) {
	t.Parallel()
	s := startServer(t, "")
	p := newProxy(s)
	robot, other := join(t, p.url("room")), join(t, s.url("room"))
	ctx, cancel := context.WithCancel(t.Context())
	p.atNextPublish(func() {
		cancel()
		say(t, other, "first")
	})
	_, err := robot.Update(ctx, tracker.Add("said(late)"))
	fails(t, err, nil, "")
	equal(t, say(t, robot, "next"), 2)
	equal(t, journaltest.Count(t, robot.Now(), "said(late)"), 0)
}

func TestAStreamThatIsTamperedWithIsAnError(t *testing.T) {
	t.Parallel()
	s, ctx := startServer(t, ""), bounded(t, ample)
	admin := s.admin()
	var outcomes sync.WaitGroup
	for world, c := range map[token]struct {
		tamper func(js.StreamConfig)
		text   string
	}{
		"deleted": {func(c js.StreamConfig) { check(t, admin.DeleteStream(ctx, c.Name)) }, "has been deleted"},
		"limited": {func(c js.StreamConfig) {
			c.MaxMsgs, c.Discard = 1, js.DiscardOld
			must(admin.UpdateStream(ctx, c))
		}, "the stream cairn_log_limited has"},
		"scribbled": {func(js.StreamConfig) { must(admin.Publish(ctx, "cairn.scribbled.log.x", nil)) }, "message 3 was not written by a tracker"},
		"recreated": {func(c js.StreamConfig) {
			check(t, admin.DeleteStream(ctx, c.Name))
			check(t, admin.DeleteStream(ctx, "cairn_data_recreated"))
			say(t, join(t, s.url("recreated")), "anew") // which makes it as long as it was
		}, "has been"},
	} {
		robot := join(t, s.url(string(world)))
		say(t, robot, "hello")
		watch, _, err := robot.Watch(ctx, "said(X)")
		check(t, err)
		c.tamper(world.stream(logStream, 1))
		outcomes.Go(func() {
			if world == "limited" { // a change may get in before that is noticed
				awaitStale(t, robot, true)
			}
			fails(t, errorOf(robot.Update(ctx)), tracker.ErrDamaged, c.text)
			fails(t, errorOf(watch.Next(ctx)), tracker.ErrDamaged, c.text)
			fails(t, robot.Stale(), tracker.ErrDamaged, c.text)
		})
	}
	outcomes.Wait()
	equal(t, join(t, s.url("recreated")).Now().Version(), 1)
	fails(t, must(admin.Stream(ctx, "cairn_log_recreated")).Purge(ctx), nil, "not permitted")
}

// This is what a power cut can do: the log goes back, and grows again without a tracker that saw the lost end.
func TestALostEndIsNoticed(t *testing.T) {
	t.Parallel()
	s := startServer(t, "")
	p := newProxy(s)
	j := open(t, p.url("room"))
	robot := journaltest.Join(t, j)
	log, backup := filepath.Join(s.folder, "jetstream", "$G", "streams", "cairn_log_room"), t.TempDir()
	check(t, os.CopyFS(backup, os.DirFS(log)))
	say(t, robot, "lost")
	check(t, j.SaveCheckpoint(t.Context(), tracker.Record{Version: 1, Data: []byte(`{"add": ["said(lost)"], "since": [1]}`)}))

	p.deaf.Store(true)
	s.kill()
	check(t, os.RemoveAll(log))
	check(t, os.CopyFS(log, os.DirFS(backup)))
	s.start()
	fails(t, errorOf(Dial(t.Context(), s.url("room"), Options{Timeout: ample})), tracker.ErrDamaged, "has lost version 1, of which there is a checkpoint")
	check(t, must(s.admin().Stream(t.Context(), "cairn_data_room")).Purge(t.Context(), js.WithPurgeSubject("cairn.room.data.checkpoint.*.*")))
	equal(t, say(t, join(t, s.url("room")), "instead"), 1)
	p.mend()
	awaitStale(t, robot, true)
	fails(t, errorOf(robot.Update(t.Context())), tracker.ErrDamaged, "has lost version 1")
	equal(t, journaltest.Count(t, join(t, s.url("room")).Now(), "said(instead)"), 1)
}
