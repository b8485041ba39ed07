package meta

import (
	"context"

	"github.com/cairn/cairn/prover"
	"github.com/cairn/cairn/prover/term"
)

// A Watchlist follows many goals from one theory to the next, and tells which of them may have other answers,
// at a cost that follows the change and not their number. It is for one family and one goroutine at a time.
type Watchlist struct{ list *prover.Watchlist }

// NewWatchlist returns an empty watchlist for the theory's family.
func (t Theory) NewWatchlist() *Watchlist { return &Watchlist{t.context.NewWatchlist()} }

// Add starts to follow a goal, in place of any other with its key. The goal starts out due.
func (l *Watchlist) Add(key int, goal term.Term) { l.list.Add(key, goal) }

// Remove stops following the goal with a key, if there is one.
func (l *Watchlist) Remove(key int) { l.list.Remove(key) }

// Due returns, in increasing order, the keys of the goals whose answers in a theory may
// differ from those that [Watchlist.Ask] last gave. It may name too many, but never too few.
func (l *Watchlist) Due(ctx context.Context, t Theory) ([]int, error) {
	return l.list.Due(ctx, t.context)
}

// Ask is [Theory.Ask] for the goal with a key, which is then as a rule no longer due.
func (l *Watchlist) Ask(ctx context.Context, t Theory, key int) (Answers, error) {
	return l.list.Ask(ctx, t.context, key)
}
