package jetstream

import (
	"fmt"
	"net/url"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/nats-io/nats.go"
	js "github.com/nats-io/nats.go/jetstream"

	"github.com/cairn/cairn/worlds/tracker"
	"github.com/cairn/cairn/worlds/tracker/internal/journaltest"
)

func runSuite(t *testing.T, url func(world string) string, replicas int) {
	journaltest.Run(t, func(t *testing.T) journaltest.Opener {
		world := t.Name()[strings.LastIndexByte(t.Name(), '/')+1:]
		return func() tracker.Journal { return open(t, url(world), replicas) }
	})
}

// The leader is killed, so the others must notice by themselves, which takes them from 4 to 9 seconds.
func TestACluster(t *testing.T) {
	t.Parallel()
	servers, url := startCluster(t)
	journals := make([]*Journal, 3)
	var starts sync.WaitGroup
	for i := range journals {
		starts.Go(func() { journals[i] = open(t, url("room"), 3) }) // they all find no world, and make it
	}
	starts.Wait()
	if t.Failed() {
		return
	}
	if !testing.Short() {
		runSuite(t, url, 3)
	}
	var robots []*tracker.Tracker
	for _, j := range journals {
		robots = append(robots, journaltest.Join(t, j))
	}
	leader := servers[must(journals[0].info(logStream)(t.Context())).Cluster.Leader]
	journaltest.Crowd(t, robots, 100, func(_ int, version int64) {
		if version == 150 {
			leader.kill()
		}
	})
	equal(t, journaltest.Count(t, join(t, url("room")).Now(), "said(I, N)"), 300)
}

func TestJournal(t *testing.T) {
	t.Parallel()
	runSuite(t, startServer(t, "").url, 0)
}

func TestWatchesAndMonitorsSeeTheChangesOfOthers(t *testing.T) {
	t.Parallel()
	s, ctx := startServer(t, ""), bounded(t, ample)
	j := open(t, s.url("room"))
	robot, other := journaltest.Join(t, j), join(t, s.url("room"))
	watch, _, err := robot.Watch(ctx, "clear(X)")
	check(t, err)
	monitor := robot.Monitor(must(robot.Now().Plan(ctx, "")))

	must(other.Do(ctx, "move(c, a, table)"))
	equal(t, fmt.Sprint(must(watch.Next(ctx))), "{1 [X = a] []}")
	must(other.Do(ctx, "move(a, table, b)"))
	equal(t, must(monitor.Next(ctx)).Broken.Error(), "move(b, table, c) is not possible: it needs clear(b)")
	must(other.Update(ctx, tracker.Delete("on(b, table)"), tracker.Add("on(b, c)")))
	equal(t, must(monitor.Next(ctx)).Done, true)

	must(watch.Next(ctx))
	check(t, j.Close())
	fails(t, errorOf(watch.Next(ctx)), errClosed, "")
	fails(t, errorOf(robot.Update(ctx)), errClosed, "")
	fails(t, robot.Stale(), errClosed, "")
}

// A tracker that polled, or fetched what it was told of, would ask something for each change.
func TestChangesArePushed(t *testing.T) {
	t.Parallel()
	s := startServer(t, "")
	j := open(t, s.url("room"))
	robot, other := journaltest.Join(t, j), join(t, s.url("room"))
	began, asked := time.Now(), j.conn.Load().Stats().OutMsgs
	say(t, other, 0)
	for state, err := range robot.Versions(bounded(t, ample), must(robot.At(t.Context(), 0))) {
		check(t, err)
		if state.Version() == 100 {
			break
		}
		say(t, other, state.Version())
	}
	asked = j.conn.Load().Stats().OutMsgs - asked
	if asked > 3*uint64(time.Since(began)/heartbeat+1) {
		t.Errorf("it made %d requests in %v", asked, time.Since(began))
	}
}

// One writer takes longer over each change than the nine others need for several.
func TestNoWriterStarves(t *testing.T) {
	t.Parallel()
	s := startServer(t, "")
	slow := join(t, s.url("room"))
	var over atomic.Bool
	var writers sync.WaitGroup
	var counts [9]atomic.Int64
	for i := range counts {
		robot := join(t, s.url("room"))
		writers.Go(func() {
			for !over.Load() {
				say(t, robot, i)
				counts[i].Add(1)
			}
		})
	}
	for i := range counts {
		eventually(t, "each writer has its turns", func() bool { return counts[i].Load() > 20 })
	}
	tries := 0
	for range 10 {
		err := slow.Batch(bounded(t, ample), func(b *tracker.Batch) error {
			tries++
			time.Sleep(20 * time.Millisecond)
			return errorOf(b.Update(t.Context()))
		})
		if err != nil {
			t.Error(err)
			break
		}
	}
	over.Store(true)
	writers.Wait()
	if tries > 100 {
		t.Errorf("10 changes took %d tries", tries)
	}
}

func TestAWriterThatDiesInTheQueueIsForgotten(t *testing.T) {
	t.Parallel()
	s := startServer(t, "")
	j, doomed := open(t, s.url("room")), open(t, s.url("room"))
	robot := journaltest.Join(t, j)
	doomed.Queue(t.Context())
	eventually(t, "the ticket is heard of", j.queue.mustYield)
	doomed.conn.Load().Close()
	equal(t, say(t, robot, "hello"), 1)
}

func TestOneCheckpointServesAll(t *testing.T) {
	t.Parallel()
	s := startServer(t, "")
	robots := []*tracker.Tracker{join(t, s.url("room")), join(t, s.url("room")), join(t, s.url("room"))}
	for n := range 20 {
		say(t, robots[n%3], strings.Repeat("x", 10_000))
	}
	equal(t, must(s.admin().Stream(t.Context(), "cairn_data_room")).CachedInfo().State.Msgs, 1)
}

func TestChangesMayBeLargerThanAMessage(t *testing.T) {
	t.Parallel()
	s := startServer(t, "max_payload: 4096")
	robot, follower := join(t, s.url("room")), join(t, s.url("room"))
	edits := make([]tracker.Edit, 10_000)
	for i := range edits {
		edits[i] = tracker.Add("reading(sensor, ?)", i)
	}
	must(robot.Update(t.Context(), edits...))
	check(t, follower.Refresh(t.Context()))
	for _, r := range []*tracker.Tracker{follower, join(t, s.url("room"))} {
		equal(t, journaltest.Count(t, r.Now(), "reading(S, N)"), len(edits))
	}

	data := must(s.admin().Stream(t.Context(), "cairn_data_room"))
	check(t, data.Purge(t.Context()))
	fails(t, errorOf(tracker.New(t.Context(), sussman(t), tracker.WithJournal(open(t, s.url("room"))))), tracker.ErrDamaged, "a part of version 1 is missing")
}

func TestTheLoserOfALargeChangeLeavesNothingBehind(t *testing.T) {
	t.Parallel()
	s := startServer(t, "")
	p := newProxy(s)
	j, rival := open(t, p.url("room")), open(t, s.url("room"))
	p.atNextPublish(func() { check(t, rival.Append(t.Context(), []tracker.Record{{}})) })
	fails(t, j.Append(t.Context(), []tracker.Record{{Data: make([]byte, 1<<20)}}), tracker.ErrConflict, "")
	equal(t, must(j.info(dataStream)(t.Context())).State.Msgs, 0)
}

func TestAFullServerLosesNothing(t *testing.T) {
	t.Parallel()
	s := startServer(t, account("jetstream: { max_file: 100KB }"))
	robot, large := join(t, s.url("room")), tracker.Add("said(?)", strings.Repeat("x", 60_000))
	must(robot.Update(t.Context(), large))
	for version := range int64(3) {
		fails(t, errorOf(robot.Update(t.Context(), large)), nil, "resource limits exceeded")
		equal(t, say(t, robot, version), version+2)
	}
	equal(t, journaltest.Count(t, join(t, s.url("room")).Now(), "said(X)"), 4)

	config := token("room").stream(logStream, 1)
	config.MaxMsgs = 5
	must(s.admin().UpdateStream(t.Context(), config))
	fails(t, errorOf(robot.Update(t.Context())), nil, "the server refuses: maximum messages exceeded")
}

func TestNamesStayText(t *testing.T) {
	t.Parallel()
	s := startServer(t, "")
	names := []string{"a", "A", "a.b", "a_2eb", "a.log", "a b", "*", ">", "a.>", "../a", "küche", "a\r\nPING", "a@b,c?", strings.Repeat("é", 40)}
	for _, name := range names {
		equal(t, say(t, join(t, s.url(strings.ReplaceAll(url.PathEscape(name), "@", "%40"))), name), 1)
	}
	conn := must(nats.Connect(s.address))
	defer conn.Close()
	for _, name := range names {
		j := must(Open(t.Context(), conn, name, Options{Timeout: ample}))
		equal(t, journaltest.Count(t, journaltest.Join(t, j).Now(), "said(?)", name), 1)
		check(t, j.Close())
	}
	equal(t, conn.IsConnected(), true)
	fails(t, errorOf(Open(t.Context(), conn, strings.Repeat("a", 81), Options{})), nil, "from 1 to 80 bytes")
}

func TestOtherStreamsAreLeftAlone(t *testing.T) {
	t.Parallel()
	s := startServer(t, "")
	admin := s.admin()
	for world, c := range map[token]struct {
		change func(*js.StreamConfig)
		kind   error
		text   string
	}{
		"foreign": {func(c *js.StreamConfig) { c.Description = "orders" }, tracker.ErrDamaged, "the stream cairn_log_foreign is not a journal's"},
		"newer":   {func(c *js.StreamConfig) { c.Description = "Cairn journal, layout 2" }, tracker.ErrNewerFormat, "its layout is 2"},
		"taken":   {func(c *js.StreamConfig) { c.Name = "orders" }, nil, "subjects overlap"},
	} {
		config := world.stream(logStream, 1)
		c.change(&config)
		stream := must(admin.CreateStream(t.Context(), config))
		fails(t, errorOf(Dial(t.Context(), s.url(string(world)), Options{Timeout: ample})), c.kind, c.text)
		equal(t, must(stream.Info(t.Context())).State.Msgs, 0)
	}
}

func TestAServerThatCannotServeSaysWhy(t *testing.T) {
	t.Parallel()
	fails(t, errorOf(Dial(t.Context(), startServer(t, "jetstream: off").url("room"), Options{})), nil, "start it with -js")
}
