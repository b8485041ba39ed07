package tracker

import (
	"context"
	"fmt"
	"maps"
	"slices"

	"github.com/cairn/cairn/meta"
)

// A WatchSet takes many watches from one state to the next, at a cost that follows the change and not their number.
// Each has a key that its user chooses. A WatchSet is for one goroutine at a time.
type WatchSet struct {
	list    *meta.Watchlist
	watches map[int]*Watch
}

// NewWatchSet returns an empty set for the tracker's watches.
func (t *Tracker) NewWatchSet() *WatchSet {
	return &WatchSet{t.world.Start.NewWatchlist(), map[int]*Watch{}}
}

// Add puts a watch in the set, in place of any other with its key. From then on only the set should advance it.
func (s *WatchSet) Add(key int, w *Watch) {
	s.watches[key] = w
	s.list.Add(key, w.goal)
}

// Remove takes a watch out of the set, and reports whether there was one with the key.
func (s *WatchSet) Remove(key int) bool {
	_, found := s.watches[key]
	delete(s.watches, key)
	s.list.Remove(key)
	return found
}

// Len returns the number of watches.
func (s *WatchSet) Len() int { return len(s.watches) }

// Keys returns the keys of all the watches, in increasing order.
func (s *WatchSet) Keys() []int { return slices.Sorted(maps.Keys(s.watches)) }

// Due returns, in increasing order, the keys of the watches whose answers in a state may differ from those
// last reported. It may name too many, but never too few. If the context ends it names them all.
func (s *WatchSet) Due(ctx context.Context, state *State) []int {
	if len(s.watches) == 0 {
		return nil
	}
	keys, err := s.list.Due(state.reading(ctx), state.theory)
	if err != nil {
		return s.Keys()
	}
	return keys
}

// Advance is [Watch.Advance] for the watch with a key.
func (s *WatchSet) Advance(ctx context.Context, key int, state *State) (Change, error) {
	w := s.watches[key]
	if w == nil {
		return Change{}, fmt.Errorf("there is no watch %d", key)
	}
	if err := w.lock.Acquire(ctx, 1); err != nil {
		return Change{}, err
	}
	defer w.lock.Release(1)
	view, err := s.list.Ask(state.reading(ctx), state.theory, key)
	if err != nil {
		return Change{}, err
	}
	return w.report(state, view), nil
}
