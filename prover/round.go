package prover

import (
	"errors"
	"fmt"
	"math"

	"github.com/cairn/cairn/prover/term"
)

// This file shares out work, so that a goal without end still gives its answers.
//
// Fuel counts steps. A round is one attempt to complete a goal, and most goals need just one. It ends when
// its fuel is spent, and the next goes on from there with more. Between them come fair
// rounds, in which a quota limits how deep the calls go and how much each table does,
// so that an endless subgoal cannot starve the others. Spent fuel is also how a
// table finds out that starting afresh is cheaper than catching up.

type round struct {
	fuel int64
	// reserve is more fuel, for a round that would otherwise end while a table is catching up.
	reserve int64
	quota   int
}

const (
	shortFuel  = 1 << 8 // the fuel of the first round, if only some of a goal's answers are wanted
	firstQuota = 4
	noQuota    = math.MaxInt
)

// firstFuel is enough to go over every edge of a tree of the given size.
func firstFuel(size int64) int64 { return max(1<<16, size/edgeSize) }

// errSpent ends a round.
var errSpent = errors.New("the round is over")

// errAgain ends a round that has put off an error until the next, which must therefore follow whatever answers there are.
var errAgain = fmt.Errorf("%w, with an error still to be met", errSpent)

// A schedule decides the rounds of one goal.
type schedule struct {
	fuel, fullFuel int64 // the fuel of the next round, and enough to go over the whole tree
	// wantsSome is set if a part of the answers may do. Otherwise one fair round is
	// enough, to have something to show at a limit.
	wantsSome bool
	fairDue   bool
}

func (s *schedule) round(quota int) round { return round{s.fuel, s.fullFuel - s.fuel, quota} }

// after returns the round that follows one which left the goal open.
func (s *schedule) after(last round, spent bool) round {
	switch {
	case !spent && last.quota != noQuota:
		last.quota *= 2
	case !spent:
	case s.fairDue:
		s.fairDue = false
		return s.round(firstQuota)
	default:
		s.fuel, s.fairDue = 4*s.fuel, s.wantsSome
		return s.round(noQuota)
	}
	return last
}

// noAnswers is the view of a goal of which nothing is known yet.
var noAnswers View

// prove runs rounds until a table is complete or has enough answers.
func (tr *tree) prove(t *table, want int) (*View, error) {
	if t.state == complete {
		return tr.view(t), nil
	}
	view, ground, fullFuel := &noAnswers, term.IsGround(t.goal), tr.fuelFor(tr.size())
	rounds := schedule{fuel: fullFuel, fullFuel: fullFuel, wantsSome: want > 0 || ground, fairDue: true}
	if want > 0 {
		rounds.fuel = min(fullFuel, shortFuel)
	}
	for tr.round = rounds.round(noQuota); ; {
		err := tr.evaluate(t)
		if t.state == complete {
			return tr.view(t), nil
		}
		spent, behind := errors.Is(err, errSpent), tr.catchingUp()
		if sound := tr.unwind(); sound && (!spent || rounds.wantsSome || view.count == 0) {
			view = tr.view(t)
		}
		switch {
		case err != nil && !spent && (!behind || tr.ctx.Err() != nil):
			return view, err // if it was catching up, the error may have come from a branch that is gone
		case errors.Is(err, errAgain):
		case ground && view.count > 0:
			return &View{goal: t.goal, history: &tr.groundHistory, end: 1, count: 1, complete: true, usage: view.usage}, nil
		case want > 0 && view.Len() >= want, tr.pausing():
			return view, nil
		}
		tr.round = rounds.after(tr.round, spent)
	}
}
