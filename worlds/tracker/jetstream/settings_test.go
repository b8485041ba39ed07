package jetstream

import (
	"fmt"
	"strings"
	"sync"
	"testing"
	"time"

	js "github.com/nats-io/nats.go/jetstream"

	"github.com/cairn/cairn/worlds/tracker"
	"github.com/cairn/cairn/worlds/tracker/internal/journaltest"
)

// prepare makes one of a world's streams beforehand, as an operator might.
func prepare(t *testing.T, admin js.JetStream, world token, kind streamKind, change func(*js.StreamConfig)) js.Stream {
	t.Helper()
	config := world.stream(kind, 1)
	change(&config)
	stream, err := admin.CreateStream(t.Context(), config)
	check(t, err)
	return stream
}

func TestUnsafeSettingsAreRefusedByName(t *testing.T) {
	t.Parallel()
	s := startServer(t, "")
	s.needs(release{2, 12, 0})
	admin, worlds := s.admin(), 0
	var outcomes sync.WaitGroup
	defer outcomes.Wait()
	for setting, change := range map[string]func(*js.StreamConfig){
		"storage: memory":             func(c *js.StreamConfig) { c.Storage = js.MemoryStorage },
		"persist_mode: async":         func(c *js.StreamConfig) { c.PersistMode = js.AsyncPersistMode },
		"retention: interest":         func(c *js.StreamConfig) { c.Retention = js.InterestPolicy },
		"retention: workqueue":        func(c *js.StreamConfig) { c.Retention = js.WorkQueuePolicy },
		"max_age":                     func(c *js.StreamConfig) { c.MaxAge = time.Hour },
		"max_msgs_per_subject":        func(c *js.StreamConfig) { c.MaxMsgsPerSubject = 9 },
		"max_msgs with discard: old":  func(c *js.StreamConfig) { c.MaxMsgs, c.Discard = 9, js.DiscardOld },
		"max_bytes with discard: old": func(c *js.StreamConfig) { c.MaxBytes, c.Discard = 9000, js.DiscardOld },
		"allow_rollup_hdrs":           func(c *js.StreamConfig) { c.AllowRollup, c.DenyPurge = true, false },
		"allow_msg_schedules":         func(c *js.StreamConfig) { c.AllowMsgSchedules, c.Discard, c.DenyPurge = true, js.DiscardOld, false },
		"allow_msg_counter":           func(c *js.StreamConfig) { c.AllowMsgCounter, c.Discard = true, js.DiscardOld },
		"subject_delete_marker_ttl":   func(c *js.StreamConfig) { c.SubjectDeleteMarkerTTL = time.Hour },
		"no_ack":                      func(c *js.StreamConfig) { c.NoAck = true },
		"a mirror":                    func(c *js.StreamConfig) { c.Mirror, c.Subjects, c.RePublish = &js.StreamSource{Name: "x"}, nil, nil },
		"sources":                     func(c *js.StreamConfig) { c.Sources = []*js.StreamSource{{Name: "x"}} },
		"a first_seq":                 func(c *js.StreamConfig) { c.FirstSeq = 7 },
		"a subject_transform": func(c *js.StreamConfig) {
			c.SubjectTransform, c.RePublish = &js.SubjectTransformConfig{Source: c.Subjects[0], Destination: "x.>"}, nil
		},
	} {
		for _, kind := range []streamKind{logStream, dataStream} {
			worlds++
			world := token(fmt.Sprint("w", worlds))
			prepare(t, admin, world, kind, change)
			outcomes.Go(func() {
				fails(t, refusal(t, s.url(string(world))), tracker.ErrDamaged, world.name(kind)+" has "+setting)
			})
		}
	}
}

func TestHarmlessSettingsLoseNothing(t *testing.T) {
	t.Parallel()
	s := startServer(t, "")
	s.needs(release{2, 12, 0})
	admin := s.admin()
	for world, change := range map[token]func(*js.StreamConfig){
		"lax":    func(c *js.StreamConfig) { c.DenyDelete, c.DenyPurge, c.Discard = false, false, js.DiscardOld },
		"extras": func(c *js.StreamConfig) { c.AllowMsgTTL, c.AllowDirect, c.Compression = true, true, js.S2Compression },
		"narrow": func(c *js.StreamConfig) { c.MaxMsgSize = 1500 },
		"silent": func(c *js.StreamConfig) { c.RePublish = nil },
		"terse": func(c *js.StreamConfig) {
			if c.RePublish != nil {
				c.RePublish.HeadersOnly = true
			}
		},
	} {
		prepare(t, admin, world, logStream, change)
		prepare(t, admin, world, dataStream, change)
		robots := []*tracker.Tracker{join(t, s.url(string(world))), join(t, s.url(string(world)))}
		for n := range 4 {
			equal(t, say(t, robots[n%2], strings.Repeat("x", 1000*n)), int64(n+1))
		}
		equal(t, journaltest.Count(t, join(t, s.url(string(world))).Now(), "said(X)"), 4)
	}
}

func TestASealedWorldCanBeRead(t *testing.T) {
	t.Parallel()
	s := startServer(t, "")
	say(t, join(t, s.url("room")), "hello")
	seal(t, s, "room")
	robot := join(t, s.url("room"))
	fails(t, errorOf(robot.Update(t.Context())), nil, "the server refuses: invalid operation on sealed stream")
	equal(t, robot.Now().Version(), 1)
}

func seal(t *testing.T, s *server, world token) {
	for _, kind := range []streamKind{logStream, dataStream} {
		config := world.stream(kind, 1)
		config.Sealed = true
		must(s.admin().UpdateStream(t.Context(), config))
	}
}

func TestASettingThatIsChangedLaterIsNoticed(t *testing.T) {
	t.Parallel()
	s := startServer(t, "")
	var outcomes sync.WaitGroup
	for _, kind := range []streamKind{logStream, dataStream} {
		world := token(kind.String())
		robot, config := join(t, s.url(string(world))), world.stream(kind, 1)
		config.MaxAge = time.Hour
		must(s.admin().UpdateStream(t.Context(), config))
		outcomes.Go(func() {
			if kind == logStream {
				awaitStale(t, robot, true)
			}
			large := tracker.Add("said(?)", strings.Repeat("x", 2*largestBody))
			fails(t, errorOf(robot.Update(t.Context(), large)), tracker.ErrDamaged, config.Name+" has max_age")
			awaitStale(t, robot, true)
			equal(t, robot.Now().Version(), 0)
		})
	}
	outcomes.Wait()
}

func TestMaxBytesNeedsAServerThatKeepsOldMessages(t *testing.T) {
	t.Parallel()
	s := startServer(t, "")
	admin := s.admin()
	prepare(t, admin, "room", logStream, func(c *js.StreamConfig) { c.MaxBytes = 5000 })
	for _, old := range []string{"2.9.25", "2.10.4", "2.10.0-beta.3"} {
		fails(t, refusal(t, posingAs(s, old).url("room")), tracker.ErrDamaged, "max_bytes, which drops old messages despite discard: new on a server before 2.10.5")
	}
	fails(t, errorOf(Dial(t.Context(), posingAs(s, "2.9.10").url("hall"), Options{MaxBytes: 5000})), nil, "the world is not created, since it would have max_bytes")
	fails(t, errorOf(admin.Stream(t.Context(), "cairn_log_hall")), js.ErrStreamNotFound, "")
	check(t, refusal(t, posingAs(s, "2.10.5").url("room")))
}

func TestAnAccountThatRequiresMaxBytes(t *testing.T) {
	t.Parallel()
	s := startServer(t, account("jetstream: { max_file: 1MB, max_bytes_required: true }"))
	fails(t, refusal(t, s.url("room")), nil, "the account requires max_bytes")
	s.needs(keepsOldMessages)
	j := must(Dial(t.Context(), s.url("room"), Options{Timeout: ample, MaxBytes: 4000}))
	defer j.Close()
	robot := journaltest.Join(t, j)
	var err error
	for n := 0; err == nil; n++ {
		_, err = robot.Update(t.Context(), tracker.Add("said(?)", n))
	}
	fails(t, err, nil, "the server refuses: maximum bytes exceeded")
	if made := int(robot.Now().Version()); made == 0 || journaltest.Count(t, join(t, s.url("room")).Now(), "said(N)") != made {
		t.Errorf("a new tracker does not have the %d changes", made)
	}
}
