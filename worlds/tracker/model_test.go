package tracker_test

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"math/bits"
	"math/rand/v2"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/cairn/cairn/worlds/tracker"
	"github.com/cairn/cairn/worlds/tracker/internal/journaltest"
)

// This file runs random requests against a tracker and against a model that knows only Go's maps.

const fourBlocks = "world: blocks\nstart: {towers: [[a, b], [c], [d]]}"

var (
	blocks = []string{"a", "b", "c", "d"}
	places = append(slices.Clone(blocks), "table")
)

type on struct{ block, place string }

func (f on) String() string { return fmt.Sprintf("on(%s, %s)", f.block, f.place) }

// A picture has the version at which each fact was last stated.
type picture map[on]int

func (p picture) placesOf(block string) []string {
	return slices.DeleteFunc(slices.Clone(places), func(place string) bool { _, ok := p[on{block, place}]; return !ok })
}

func (p picture) load(place string) (n int) {
	for f := range p {
		if f.place == place {
			n++
		}
	}
	return n
}

func (p picture) legal() bool {
	for _, b := range blocks {
		if len(p.placesOf(b)) != 1 || p.load(b) > 1 {
			return false
		}
	}
	return !slices.ContainsFunc(blocks, func(b string) bool { return slices.Contains(p.below(b), b) })
}

func (p picture) below(block string) (all []string) {
	for b := p.placesOf(block)[0]; b != "table" && len(all) < len(blocks); b = p.placesOf(b)[0] {
		all = append(all, b)
	}
	return all
}

var watched = []string{"on(X, Y)", "above(X, Y)", "clear(X)", "above(_, Y)"}

// answers returns those of each watched goal, in order.
func (p picture) answers() [][]string {
	all := make([][]string, len(watched))
	for _, b := range blocks {
		all[0] = append(all[0], fmt.Sprintf("X = %s, Y = %s", b, p.placesOf(b)[0]))
		for _, lower := range slices.Sorted(slices.Values(p.below(b))) {
			all[1] = append(all[1], fmt.Sprintf("X = %s, Y = %s", b, lower))
		}
		if p.load(b) == 0 {
			all[2] = append(all[2], "X = "+b)
		} else {
			all[3] = append(all[3], "Y = "+b)
		}
	}
	return all
}

func (p picture) edit(deleted, added []on, version int) picture {
	next := maps.Clone(p)
	for _, f := range deleted {
		delete(next, f)
	}
	for _, f := range added {
		next[f] = version
	}
	return next
}

// retract tries every set of older facts. The oldest is the highest bit, so of one size the greatest set is the best.
func (p picture) retract(version int) (best []on) {
	older := slices.DeleteFunc(slices.Collect(maps.Keys(p)), func(f on) bool { return p[f] == version })
	slices.SortFunc(older, func(f, g on) int { return 2*(p[f]-p[g]) + strings.Compare(f.String(), g.String()) })
	fewest := len(older)
	for mask := range uint(1) << len(older) {
		var gone []on
		for i, f := range older {
			if mask&(1<<(len(older)-1-i)) != 0 {
				gone = append(gone, f)
			}
		}
		if bits.OnesCount(mask) <= fewest && p.edit(gone, nil, 0).legal() {
			best, fewest = gone, len(gone)
		}
	}
	return best
}

// A trial is a tracker beside its model.
type trial struct {
	*testing.T
	rng     *rand.Rand
	robot   *tracker.Tracker
	journal *journaltest.Memory
	history []picture
	watches []*tracker.Watch
	set     *tracker.WatchSet // it has a second watch of each goal
}

func (r *trial) open() {
	r.robot = start(r, fourBlocks, tracker.WithJournal(r.journal), tracker.WithHistory(5))
	r.robot.CheckpointAfter(300)
	r.watches, r.set = nil, r.robot.NewWatchSet()
	for i, goal := range watched {
		w, first, err := r.robot.Watch(r.Context(), goal)
		is(r, err, nil)
		equal(r, fmt.Sprint(first.Added), fmt.Sprint(r.history[len(r.history)-1].answers()[i]))
		r.watches = append(r.watches, w)
		w, _, err = r.robot.Watch(r.Context(), goal)
		is(r, err, nil)
		r.set.Add(i, w)
	}
}

func (r *trial) facts(most int) (facts []on) {
	for range r.rng.IntN(most + 1) {
		facts = append(facts, on{blocks[r.rng.IntN(len(blocks))], places[min(r.rng.IntN(len(places)+2), len(blocks))]})
	}
	return facts
}

// change sends a random change, and returns the picture that it should give, which is not legal if it should be refused.
func (r *trial) change() (picture, error) {
	now, version := r.history[len(r.history)-1], len(r.history)
	deleted, added := r.facts(1), r.facts(3)
	var edits []tracker.Edit
	for _, f := range added {
		edits = append(edits, tracker.Add("on(?, ?)", f.block, f.place))
	}
	for _, f := range deleted {
		edits = append(edits, tracker.Delete(f.String()))
	}
	switch next := now.edit(deleted, added, version); {
	case r.rng.IntN(3) == 0 && len(added) > 0:
		to := added[0]
		from := on{to.block, now.placesOf(to.block)[0]}
		next = now.edit([]on{from}, []on{to}, version)
		if from == to || now.load(to.block) > 0 {
			next = nil
		}
		return next, errorOf(r.robot.Do(r.Context(), "move(?, ?, ?)", to.block, from.place, to.place))
	case r.rng.IntN(3) == 0:
		return next, errorOf(r.robot.Update(r.Context(), edits...))
	default:
		_, retracted, err := r.robot.Observe(r.Context(), edits...)
		want := next.retract(version)
		if err == nil {
			equal(r, fmt.Sprint(retracted), fmt.Sprint(want))
		}
		return next.edit(want, nil, 0), err
	}
}

func (r *trial) step() {
	if r.rng.IntN(10) == 0 {
		r.journal.Fault = errors.New("the disk is full")
	}
	next, err := r.change()
	if _, refused := errors.AsType[*tracker.Refusal](err); refused == next.legal() || !refused && !errors.Is(err, r.journal.Fault) {
		r.Fatalf("the error is %v on the way from %v to %v", err, r.history[len(r.history)-1], next)
	}
	before := r.history[len(r.history)-1].answers()
	r.journal.Fault = nil
	if err == nil {
		r.history = append(r.history, next)
	}
	equal(r, r.robot.Now().Version(), int64(len(r.history)-1))
	inSet := make([]tracker.Change, len(watched))
	for _, i := range r.set.Due(r.Context(), r.robot.Now()) {
		inSet[i] = must(r.set.Advance(r.Context(), i, r.robot.Now()))
	}
	for i, after := range r.history[len(r.history)-1].answers() {
		change := must(r.watches[i].Advance(r.Context(), r.robot.Now()))
		equal(r, fmt.Sprint(change.Added, change.Removed), fmt.Sprint(without(after, before[i]), without(before[i], after)))
		equal(r, fmt.Sprint(inSet[i].Added, inSet[i].Removed), fmt.Sprint(change.Added, change.Removed))
	}
	version, i := r.rng.IntN(len(r.history)), r.rng.IntN(len(watched))
	equal(r, answers(r, must(r.robot.At(r.Context(), int64(version))), watched[i]), fmt.Sprint(r.history[version].answers()[i]))
}

func without(all, some []string) []string {
	return slices.DeleteFunc(slices.Clone(all), func(s string) bool { return slices.Contains(some, s) })
}

// follow keeps a copy of a goal's answers at its own pace. The function returned stops it, and checks each copy against the history.
func (r *trial) follow(goal int) (finish func()) {
	ctx, stop := context.WithCancel(r.Context())
	watch, change, err := r.robot.Watch(ctx, watched[goal])
	is(r, err, nil)
	seen, copies := map[string]bool{}, map[int64]string{}
	take := func(change tracker.Change) {
		for i, answer := range slices.Concat(change.Added, change.Removed) {
			added := i < len(change.Added)
			equal(r, seen[answer.String()], !added)
			seen[answer.String()] = true
			if !added {
				delete(seen, answer.String())
			}
		}
		copies[change.Version] = fmt.Sprint(slices.Sorted(maps.Keys(seen)))
	}
	var reader sync.WaitGroup
	reader.Go(func() {
		for ; err == nil; change, err = watch.Next(ctx) {
			take(change)
		}
		is(r, err, context.Canceled)
	})
	return func() {
		stop()
		reader.Wait()
		take(must(watch.Advance(r.Context(), r.robot.Now())))
		for version, got := range copies {
			equal(r, got, fmt.Sprint(r.history[version].answers()[goal]))
		}
	}
}

func TestTrackerAgreesWithAModel(t *testing.T) {
	for seed := range uint64(12) {
		first := picture{{"a", "table"}: 0, {"b", "a"}: 0, {"c", "table"}: 0, {"d", "table"}: 0}
		r := &trial{T: t, rng: rand.New(rand.NewPCG(seed, 1988)), journal: &journaltest.Memory{}, history: []picture{first}}
		for range 3 {
			r.open()
			readers := []func(){r.follow(1), r.follow(2), r.follow(3)}
			for range 80 {
				r.step()
			}
			for _, finish := range readers {
				finish()
			}
		}
		if t.Failed() || len(r.history) < 50 || len(r.journal.Checkpoints) < 3 {
			t.Fatalf("seed %d, with %d versions and %d checkpoints", seed, len(r.history), len(r.journal.Checkpoints))
		}
	}
}
