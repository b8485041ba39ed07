package jetstream

import (
	"context"
	"fmt"
	"os"
	"regexp"
	"strings"
	"testing"

	"github.com/nats-io/nats.go"

	"github.com/cairn/cairn/worlds/tracker"
	"github.com/cairn/cairn/worlds/tracker/internal/journaltest"
)

// burst makes many small changes in one append.
func burst(t *testing.T, robot *tracker.Tracker, name string, count int) error {
	return robot.Batch(t.Context(), func(b *tracker.Batch) (err error) {
		for n := 0; n < count && err == nil; n++ {
			_, err = b.Update(t.Context(), tracker.Add("said(?, ?)", name, n))
		}
		return err
	})
}

func TestMessagesFitTheLimitOfTheAccount(t *testing.T) {
	t.Parallel()
	s := startServer(t, account("jetstream: enabled, limits: { max_payload: 8192 }"))
	j := open(t, s.url("room"))
	robot := journaltest.Join(t, j)
	check(t, burst(t, robot, "a", 500))
	say(t, robot, strings.Repeat("x", largestBody))
	equal(t, must(j.Checkpoint(t.Context(), 501)).Version, 501)
	equal(t, journaltest.Count(t, join(t, s.url("room")).Now(), "said(a, N)"), 500)
}

// The server tells nobody of the new limit, and hangs up on the first message that passes it.
func TestALimitThatIsLoweredIsLearnt(t *testing.T) {
	t.Parallel()
	s := startServer(t, "")
	small, large, saver := join(t, s.url("room")), join(t, s.url("room")), open(t, s.url("room"))
	borrowed := must(Open(t.Context(), s.admin().Conn(), "room", Options{Timeout: ample}))
	defer borrowed.Close()
	s.reload("max_payload: 4096", func(conn *nats.Conn) bool { return conn.MaxPayload() == 4096 })

	checkpoint := tracker.Record{Data: make([]byte, 20_000)}
	check(t, saver.SaveCheckpoint(t.Context(), checkpoint))
	equal(t, len(must(saver.Checkpoint(t.Context(), 0)).Data), len(checkpoint.Data))
	if err := borrowed.SaveCheckpoint(t.Context(), checkpoint); err != nil { // or else the complaint was lost, and the client reconnected
		fails(t, err, nil, "Maximum Payload Violation")
	}
	check(t, burst(t, small, "a", 500))
	equal(t, say(t, large, strings.Repeat("x", 2*largestBody)), 501)
	eventually(t, "the tracker follows again", func() bool { return small.Now().Version() == 501 })
	equal(t, journaltest.Count(t, join(t, s.url("room")).Now(), "said(a, N)"), 500)
}

func TestThePermissionsInTheManualAreEnough(t *testing.T) {
	t.Parallel()
	granted := regexp.MustCompile(`(?s)permissions: \{.*?\}`).FindString(string(must(os.ReadFile("../../../docs/sharing.md"))))
	users := map[string]string{
		"enough":    granted,
		"unescaped": strings.ReplaceAll(granted, "robot_5f1", "robot_1"),
		"unheard":   strings.ReplaceAll(granted, "_INBOX", "other"),
		"apiless":   strings.ReplaceAll(granted, "$JS.API", "other"),
		"reader":    strings.Replace(granted, "cairn.", "other.", 1),
	}
	var settings string
	for name, permissions := range users {
		settings += fmt.Sprintf("{user: %s, password: p, %s}\n", name, permissions)
	}
	s := startServer(t, "authorization { users: [\n"+settings+"] }")
	url := func(user string) string { return "nats://" + user + ":p@" + s.address + "/robot_1" }

	j := open(t, url("enough"))
	robot := journaltest.Join(t, j)
	j.Queue(t.Context())()
	equal(t, say(t, robot, strings.Repeat("x", 2*largestBody)), 1)
	j.dropParts(t.Context(), entry{id: "none", parts: 1})
	equal(t, must(j.Checkpoint(t.Context(), 1)).Version, 1)
	equal(t, j.conn.Load().LastError(), nil)

	fails(t, errorOf(join(t, url("reader")).Update(t.Context())), nats.ErrPermissionViolation, `Publish to "cairn.robot_5f1.log.`)
	fails(t, refusal(t, url("unescaped")), nats.ErrPermissionViolation, `Subscription to "cairn.robot_5f1.`)
	fails(t, refusal(t, url("unheard")), nats.ErrPermissionViolation, `Subscription to "_INBOX.`)
	fails(t, refusal(t, url("apiless")), nats.ErrPermissionViolation, `Publish to "$JS.API.STREAM.INFO.cairn_log_robot_5f1"`)
}

func TestWorkEndsWithItsContext(t *testing.T) {
	t.Parallel()
	s := startServer(t, "")
	p := newProxy(s)
	j := open(t, p.url("room"))
	check(t, burst(t, journaltest.Join(t, j), "a", 50))

	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	var read int
	var last error
	for _, last = range j.Read(ctx, 1) { // all of which is in memory
		read++
		cancel()
	}
	equal(t, read, 2)
	fails(t, last, context.Canceled, "")
	fails(t, j.Await(ctx, 1), context.Canceled, "")
	fails(t, errorOf(Open(ctx, s.admin().Conn(), "hall", Options{})), context.Canceled, "")

	conn := must(nats.Connect(p.address, nats.Timeout(ample)))
	defer conn.Close()
	p.deaf.Store(true)
	fails(t, errorOf(Open(bounded(t, retryDelay), conn, "room", Options{Timeout: ample})), context.DeadlineExceeded, "")
	fails(t, errorOf(Dial(bounded(t, retryDelay), p.url("room"), Options{Timeout: ample})), context.DeadlineExceeded, "")
	fails(t, j.Sync(bounded(t, retryDelay)), context.DeadlineExceeded, "")
	fails(t, errorOf(j.Checkpoint(bounded(t, retryDelay), 9)), context.DeadlineExceeded, "")
}
