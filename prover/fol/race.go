package fol

import (
	"iter"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/cairn/cairn/prover/fol/internal/eliminate"
	"github.com/cairn/cairn/prover/fol/internal/logic"
)

// This file shares the cores among the strategies. Each is a coroutine that pauses after a
// turn of counted work and goes to the back of a queue, from which each core takes the next.

type race struct {
	clausal
	options Options
	runners []*runner
	won     atomic.Bool // a runner has settled the problem
	ended   func() bool // reports whether the race is won, or its context has ended
}

// A runner is a strategy at work.
type runner struct {
	strategy
	meter  logic.Meter
	bounds *eliminate.Deepening
	turn   func() (struct{}, bool)
	stop   func()
	begun  bool

	proofs    []Proof
	exhausted bool
	fault     error
}

// turnPerShare is a few milliseconds of work.
const turnPerShare = 20_000

func (r *race) enter(s strategy) {
	copies, bounds := 1, &eliminate.Deepening{Min: r.options.Min, Max: r.options.Max, Increment: r.options.Increment}
	if r.options.Parallel {
		copies = r.options.Cores
	}
	for range copies {
		n := &runner{strategy: s, bounds: bounds}
		n.turn, n.stop = iter.Pull(func(yield func(struct{}) bool) {
			n.begun, n.meter.Interrupted, n.meter.Turn = true, r.ended, max(s.share, 1)*turnPerShare
			n.meter.Pause = func() bool {
				return (r.options.Inferences <= 0 || n.meter.Inferences < r.options.Inferences) && yield(struct{}{})
			}
			r.search(n)
		})
		r.runners = append(r.runners, n)
	}
}

func (r *race) search(n *runner) {
	// found takes a refutation, and reports whether more are wanted.
	found := func(refutation eliminate.Refutation) bool {
		meter := &logic.Meter{Interrupted: r.ended} // the check is no part of the turn
		proof, err := r.proof(refutation.Clause, meter)
		if meter.Stopped() {
			return false
		}
		if err != nil {
			n.fault = err
			return false
		}
		proof.Goals, proof.Subgoals = refutation.Goals, refutation.Subgoals
		if !slices.ContainsFunc(n.proofs, func(p Proof) bool { return implies(p.Answer, proof.Answer) }) {
			n.proofs = append(n.proofs, proof)
		}
		return len(n.proofs) < r.options.Answers && len(r.names) > 0
	}
	if n.backwards != nil {
		n.exhausted = n.backwards.Refute(r.Problem, n.bounds, &n.meter, found)
		return
	}
	var refutation *logic.Clause
	if refutation, n.exhausted = n.forwards(r.Problem, &n.meter); refutation != nil {
		found(eliminate.Refutation{Clause: refutation})
	}
}

func (n *runner) settled() bool { return len(n.proofs) > 0 || n.exhausted || n.fault != nil }

// run returns the runner that settles the problem, or nil.
func (r *race) run() *runner {
	queue := make(chan *runner, len(r.runners))
	for _, n := range r.runners {
		queue <- n
	}
	// step gives a turn to the next in the queue, and reports whether there was one.
	step := func() bool {
		select {
		case n := <-queue:
			if _, more := n.turn(); more {
				queue <- n
			} else if n.settled() {
				r.won.Store(true)
			}
			return true
		default:
			return false // any that are left have a core each
		}
	}
	// The first round is run in order, so an easy problem always has the same proof.
	for range r.runners {
		if !r.ended() {
			step()
		}
	}
	var cores sync.WaitGroup
	for range min(r.options.Cores, len(r.runners)) {
		cores.Go(func() {
			for going := true; going && !r.ended(); {
				going = step()
			}
		})
	}
	cores.Wait()
	for _, n := range r.runners {
		n.stop()
	}
	if i := slices.IndexFunc(r.runners, (*runner).settled); i >= 0 {
		return r.runners[i]
	}
	return nil
}

func (r *race) work() (all []Work) {
	for _, n := range r.runners {
		if !n.begun {
			continue
		}
		if len(all) == 0 || all[len(all)-1].Strategy != n.name {
			w := Work{Strategy: n.name}
			for _, level := range n.bounds.Levels() {
				w.Levels = append(w.Levels, Level(level))
			}
			all = append(all, w)
		}
		all[len(all)-1].Inferences += n.meter.Inferences
	}
	return all
}
