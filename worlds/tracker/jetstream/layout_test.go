package jetstream

import (
	"encoding/json"
	"fmt"
	"os"
	"strings"
	"testing"

	"github.com/nats-io/nats.go"
	js "github.com/nats-io/nats.go/jetstream"

	"github.com/cairn/cairn/worlds"
	"github.com/cairn/cairn/worlds/tracker"
	"github.com/cairn/cairn/worlds/tracker/internal/journaltest"
)

// A dump is a stream in a form that any server can be given.
type dump struct {
	Config   js.StreamConfig
	Messages []struct {
		Subject string
		Header  nats.Header
		Data    string
	}
}

// restore starts a server with streams that release 1 wrote. They are never to be made again: every release must open them.
func restore(t *testing.T, file string) *server {
	s := startServer(t, "")
	admin := s.admin()
	var streams []dump
	check(t, json.Unmarshal(must(os.ReadFile(file)), &streams))
	for _, stream := range streams {
		must(admin.CreateStream(t.Context(), stream.Config))
		for _, m := range stream.Messages {
			must(admin.PublishMsg(t.Context(), &nats.Msg{Subject: m.Subject, Header: m.Header, Data: []byte(m.Data)}))
		}
	}
	return s
}

func TestALogOfABundledWorldStillOpens(t *testing.T) {
	t.Parallel()
	journaltest.ResumeRelease1(t, open(t, restore(t, "testdata/sussman.json").url("sussman")))
}

func TestLayout1StillOpens(t *testing.T) {
	t.Parallel()
	s, ctx := restore(t, "testdata/layout1.json"), t.Context()
	j := open(t, s.url("Pantry 1"))
	robot := must(tracker.New(ctx, must(worlds.Load(ctx, "../bolt/testdata/pantry.yaml")), tracker.WithJournal(j)))
	_, retracted, err := robot.Observe(ctx, tracker.Add("at(pan, top)"))
	got := fmt.Sprintln(must(j.Checkpoint(ctx, 9)).Version, robot.Now().Version(), retracted, err,
		journaltest.Count(t, robot.Now(), "note(?)", strings.Repeat("long ", 150)), must(must(robot.At(ctx, 1)).Query(ctx, 0, "at(X, top)")).Answers)
	equal(t, got, "3 6 [at(pan, low) at(jug, top)] <nil> 1 [X = cup X = jug]\n")
}
