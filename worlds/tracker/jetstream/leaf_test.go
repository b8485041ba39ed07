package jetstream

import (
	"errors"
	"fmt"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/nats-io/nats.go"
	js "github.com/nats-io/nats.go/jetstream"

	"github.com/cairn/cairn/worlds/tracker"
	"github.com/cairn/cairn/worlds/tracker/internal/journaltest"
)

// startLeaf returns a hub without a JetStream domain, and a leaf node with one, once messages pass between them.
func startLeaf(t *testing.T) (hub, leaf *server) {
	port := freeAddress()
	hub = startServer(t, fmt.Sprintf("leafnodes { listen: %s }", port))
	leaf = newServer(t, "")
	leaf.domain = "edge"
	leaf.configure(fmt.Sprintf("leafnodes { remotes: [{url: nats://%s}] }", port))
	leaf.start()
	linked(t, hub, leaf)
	return hub, leaf
}

// linked waits until each of two servers knows of all that is subscribed to on the other.
func linked(t *testing.T, a, b *server) {
	for _, pair := range [][2]*server{{a, b}, {b, a}} {
		subject, asker := nats.NewInbox(), pair[1].admin().Conn()
		must(pair[0].admin().Conn().Subscribe(subject, func(m *nats.Msg) { _ = m.Respond(nil) }))
		eventually(t, "the servers are linked", func() bool { return errorOf(asker.Request(subject, nil, time.Second)) == nil })
	}
}

func TestWorldsOfOneNameInTwoDomainsStayApart(t *testing.T) {
	t.Parallel()
	const each = 50
	hub, leaf := startLeaf(t)
	var robots []*tracker.Tracker
	for _, s := range []*server{hub, leaf, hub, leaf} {
		robots = append(robots, join(t, s.url("room")))
	}
	linked(t, hub, leaf)
	var writers sync.WaitGroup
	for i, robot := range robots {
		writers.Go(func() {
			for n := range each {
				if _, err := robot.Update(t.Context(), tracker.Add("said(?, ?)", i%2, i*each+n)); err != nil {
					t.Error(err)
				}
			}
		})
	}
	writers.Wait()
	for i, s := range []*server{hub, leaf} {
		must(robots[i].Do(t.Context(), "move(c, a, b)"))
		say(t, robots[i], strings.Repeat("x", 2*largestBody))
		state := join(t, s.url("room")).Now()
		equal(t, state.Version(), 2*each+2)
		equal(t, journaltest.Count(t, state, "said(?, N)", i), 2*each)
		equal(t, journaltest.Count(t, state, "said(I, N)"), 2*each)
	}

	seal(t, hub, "room") // which then refuses all that is meant for the other
	for n := range 20 {
		equal(t, say(t, robots[1], n), int64(2*each+3+n))
	}
	say(t, robots[1], strings.Repeat("y", 2*largestBody))
}

func TestAPartThatOnlyAnotherDomainStoresIsNotStored(t *testing.T) {
	t.Parallel()
	hub, leaf := startLeaf(t)
	other := join(t, hub.url("room"))
	prepare(t, leaf.admin(), "room", logStream, func(*js.StreamConfig) {})
	prepare(t, leaf.admin(), "room", dataStream, func(c *js.StreamConfig) { c.MaxMsgs = 4 })
	linked(t, hub, leaf)
	say(t, other, strings.Repeat("x", largestBody)) // whose parts and checkpoint reach the new world before its first change
	linked(t, hub, leaf)

	robot := join(t, leaf.url("room"))
	fails(t, errorOf(robot.Update(t.Context(), tracker.Add("said(?)", strings.Repeat("y", 5*largestBody)))), nil, "maximum messages exceeded")
	equal(t, say(t, robot, "hello"), 1)
}

// The other answer comes before the log has the message, which is then stored, or loses to a rival.
func TestTheAnswerOfAnotherStreamDoesNotCount(t *testing.T) {
	t.Parallel()
	s := startServer(t, "")
	admin := s.admin()
	for world, text := range map[token]string{
		"domain":   `{"stream": "cairn_log_domain", "domain": "far", "seq": 2}`,
		"archive":  `{"stream": "archive", "seq": 2}`,
		"conflict": `{"stream": "cairn_log_conflict", "error": {"code": 400, "err_code": 10071, "description": "wrong last sequence: 0"}}`,
		"sealed":   `{"stream": "cairn_log_sealed", "error": {"code": 400, "err_code": 10109, "description": "invalid operation on sealed stream"}}`,
	} {
		p := newProxy(s)
		j := open(t, p.url(string(world)))
		robot, other := journaltest.Join(t, j), join(t, s.url(string(world)))
		for n, rival := range []bool{false, true} {
			p.atNextPublish(func() {
				j.conn.Load().listeners.Range(func(subject, _ any) bool {
					check(t, admin.Conn().Publish(subject.(string), []byte(text)))
					return true
				})
				check(t, admin.Conn().Flush())
				if rival {
					say(t, other, "first")
				}
			})
			equal(t, say(t, robot, n), int64(2*n+1))
		}
		equal(t, journaltest.Count(t, join(t, s.url(string(world))).Now(), "said(X)"), 3)
	}
}

func TestALogThatTakesInAnotherWorldIsRefused(t *testing.T) {
	t.Parallel()
	hub, leaf := startLeaf(t)
	log := prepare(t, leaf.admin(), "room", logStream, func(*js.StreamConfig) {})
	linked(t, hub, leaf)
	robot := join(t, hub.url("room"))
	eventually(t, "the empty log takes the first entry of the other", func() bool { return must(log.Info(t.Context())).State.Msgs == 1 })
	err := refusal(t, leaf.url("room"))
	for tries := 0; err == nil && tries < 5; tries++ { // a busy hub may answer too late to be counted
		err = refusal(t, leaf.url("room"))
	}
	fails(t, err, tracker.ErrDamaged, "a copy of one in another JetStream domain")

	admin := leaf.admin()
	check(t, errors.Join(admin.DeleteStream(t.Context(), "cairn_log_room"), admin.DeleteStream(t.Context(), "cairn_data_room")))
	equal(t, say(t, join(t, leaf.url("room")), "edge"), 1)
	equal(t, say(t, robot, "hub"), 1)
}

func TestAServerMayBeGivenADomainLater(t *testing.T) {
	t.Parallel()
	s := startServer(t, "")
	robot := join(t, s.url("room"))
	say(t, robot, "before")
	s.kill()
	s.domain = "hub"
	s.configure("")
	s.start()
	equal(t, say(t, join(t, s.url("room")), "joined"), 2)
	equal(t, say(t, robot, "after"), 3)
}
