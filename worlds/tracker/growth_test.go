package tracker_test

import (
	"bytes"
	"context"
	"fmt"
	"math/rand/v2"
	"path/filepath"
	"runtime"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/cairn/cairn/worlds"
	"github.com/cairn/cairn/worlds/tracker"
	"github.com/cairn/cairn/worlds/tracker/bolt"
	"github.com/cairn/cairn/worlds/tracker/protocol"
)

// This file has jobs whose work must grow no faster than their size. Each is a scenario
// and some requests, as cairn track takes them, or a scenario alone, as cairn story does.

// A job is written for a size n. In its texts the part between « and » is repeated n times, in which
// § counts from 0, ¶ counts from 1, ¡ counts down to 0, and ¿ is any of those numbers. ∞ stands for n.
type job struct {
	name            string
	size            int // the smaller size in the benchmark
	world, requests string
	journal         bool // past versions are only in a journal, and otherwise they are all in memory
}

const (
	sensors   = "start: [ready]\nrules: ':- dynamic seen/1, lost/1, v/2.'\n"
	opening   = "start: [ready]\nunknown: [lit]\nactions:\n  see(X): {add: seen(X)}\nstory:\n"
	reaction  = "reactions: [{when: seen(X), add: known(X)}]\n"
	depot     = "start: [«at(§, shelf(§)), »ready]\nconstraints: {one place: 'at(O, A), at(O, B), A \\= B'}"
	falls     = `«{"op": "observe", "add": "at(§, floor)"}` + "\n»"
	sightings = `«{"op": "update", "add": "seen(§)"}` + "\n»"
)

var jobs = []job{
	{name: "old versions in order", size: 200, world: sensors, journal: true,
		requests: sightings + `«{"op": "query", "goal": "seen(§)", "at": §}` + "\n»"},
	{name: "old versions in reverse", size: 200, world: sensors, journal: true,
		requests: sightings + `«{"op": "query", "goal": "seen(§)", "at": ¡}` + "\n»"},
	{name: "a story that asks of its start", size: 200, world: opening + "«  - do: see(§)\n  - {ask: ready, at: 0}\n»"},
	{name: "a story that asks of an unknown start", size: 200, world: opening + "«  - do: see(§)\n  - {ask: lit, at: 0}\n»"},
	{name: "a story that asks what persists", size: 200, world: opening + "«  - do: see(§)\n  - ask: \\+ seen(none)\n»"},
	{name: "a story that ends by asking of each step", size: 200, world: opening + "«  - do: see(§)\n»«  - {ask: lit, at: §}\n»"},
	{name: "100 observations that oust a fact", size: 3000, world: depot, requests: expand(falls, 100)},
	{name: "observations that oust every fact", size: 300, world: depot, requests: falls},
	{name: "observations among many constraints", size: 100, requests: `«{"op": "observe", "add": "at§(floor)"}` + "\n»",
		world: "start: [«at§(shelf), »ready]\nconstraints:\n«  c§: at§(A), at§(B), A \\= B\n»"},
	{name: "one reaction", size: 300, world: sensors + reaction, requests: sightings},
	{name: "one reaction in what-ifs", size: 300, world: sensors + reaction,
		requests: `«{"op": "update", "add": "seen(§)"}` + "\n" + `{"op": "query", "goal": "known(a)", "suppose": {"add": "seen(a)"}}` + "\n»"},
	{name: "one reaction in a story", size: 300, world: reaction + opening + "«  - do: see(§)\n»"},
	{name: "many reactions", size: 100, world: sensors + "reactions:\n«  - {when: seen(§), add: known(§)}\n»", requests: sightings},
	{name: "many constraints", size: 100, world: sensors + "constraints:\n«  c§: seen(§), lost(§)\n»", requests: sightings},
	{name: "many watches", size: 200, world: sensors,
		requests: `«{"op": "watch", "goal": "v(k§, X)"}` + "\n»" + `«{"op": "update", "add": "v(k§, 1)"}` + "\n»"},
	{name: "a watched count", size: 300, world: sensors, requests: `{"op": "watch", "goal": "aggregate_all(count, seen(_), N)"}` + "\n" + sightings},
	{name: "scattered versions in memory", size: 500, world: sensors, requests: sightings + `«{"op": "query", "goal": "seen(§)", "at": ¿}` + "\n»"},
	{name: "scattered old versions", size: 200, world: sensors, journal: true,
		requests: sightings + `«{"op": "query", "goal": "seen(§)", "at": ¿}` + "\n»"},
	{name: "a monitored plan", size: 100,
		world:    "start: [«next(§, ¶), »at(0)]\ngoal: at(∞)\nactions:\n  go(A, B): {if: 'at(A), next(A, B)', delete: at(A), add: at(B)}",
		requests: `{"op": "plan"}` + "\n" + `«{"op": "do", "action": "go(§, ¶)"}` + "\n" + `{"op": "update", "add": "seen(§), next(a§, b)"}` + "\n»"},
}

// expand writes one of a job's texts for a size.
func expand(text string, n int) string {
	var whole strings.Builder
	rng := rand.New(rand.NewPCG(1988, 16))
	for rest := strings.ReplaceAll(text, "∞", fmt.Sprint(n)); rest != ""; {
		before, after, _ := strings.Cut(rest, "«")
		repeated, after, _ := strings.Cut(after, "»")
		whole.WriteString(before)
		for i := range n {
			numbers := strings.NewReplacer("§", fmt.Sprint(i), "¶", fmt.Sprint(i+1), "¡", fmt.Sprint(n-1-i), "¿", fmt.Sprint(rng.IntN(n)))
			whole.WriteString(numbers.Replace(repeated))
		}
		rest = after
	}
	return whole.String()
}

// prepare returns a function that does the job at a size, and returns the scenario.
func (j job) prepare(t testing.TB, n int) func(context.Context) *worlds.Scenario {
	world, requests := expand(j.world, n), expand(j.requests, n)
	return func(ctx context.Context) *worlds.Scenario {
		s := scenario(t, world)
		if requests == "" {
			equal(t, must(s.Story.Tell(ctx)).Impossible, false)
			return s
		}
		options := []tracker.Option{tracker.WithHistory(n)}
		if j.journal {
			journal := must(bolt.Open(filepath.Join(t.TempDir(), "journal")))
			defer journal.Close()
			options = []tracker.Option{tracker.WithHistory(0), tracker.WithJournal(journal)}
		}
		var out bytes.Buffer
		session := protocol.NewSession(must(tracker.New(ctx, s, options...)), s, protocol.Options{})
		is(t, session.Serve(ctx, strings.NewReader(requests), &out), nil)
		if _, fault, found := bytes.Cut(out.Bytes(), []byte(`"error"`)); found {
			t.Fatalf("a request or an event has the error %.200s", fault)
		}
		return s
	}
}

// steps counts the prover's work for a scenario.
func steps(s *worlds.Scenario) int64 {
	stats := s.Start.Stats()
	return stats.Resolutions + stats.Nodes + stats.Switches
}

// A counting context counts the looks at it. Each goal that is asked takes one, even a lookup, and so does each turn of a long loop.
type counting struct {
	context.Context
	looks atomic.Int64
}

func (c *counting) Err() error {
	c.looks.Add(1)
	return c.Context.Err()
}

func (c *counting) Value(key any) any {
	c.looks.Add(1)
	return c.Context.Value(key)
}

// count returns the prover's steps in a job, and two counts that stand for the work outside the prover.
func (j job) count(t *testing.T, n int) map[string]int64 {
	var before, after runtime.MemStats
	run, ctx := j.prepare(t, n), &counting{Context: t.Context()}
	runtime.ReadMemStats(&before)
	s := run(ctx)
	runtime.ReadMemStats(&after)
	return map[string]int64{"steps": steps(s), "looks at the context": ctx.looks.Load(), "allocations": int64(after.Mallocs - before.Mallocs)}
}

func TestWorkGrowsNoFasterThanTheJob(t *testing.T) {
	for _, j := range jobs {
		t.Run(j.name, func(t *testing.T) {
			small, large := j.count(t, 100), j.count(t, 500)
			for unit := range small {
				if large[unit] > 7*small[unit]+1000 {
					t.Errorf("five times the size takes %d %s in place of %d", large[unit], unit, small[unit])
				}
			}
		})
	}
}

// BenchmarkGrowth does each job at two sizes, of which the second is ten times the first. The time includes reading the scenario.
func BenchmarkGrowth(b *testing.B) {
	for _, j := range jobs {
		for _, n := range []int{j.size, 10 * j.size} {
			b.Run(fmt.Sprint(j.name, "/", n), func(b *testing.B) {
				var s *worlds.Scenario
				for run := j.prepare(b, n); b.Loop(); {
					s = run(b.Context())
				}
				b.ReportMetric(float64(steps(s)), "steps/op")
			})
		}
	}
}
