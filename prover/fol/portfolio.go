package fol

import (
	"context"
	"errors"
	"iter"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/cairn/cairn/prover/fol/internal/eliminate"
	"github.com/cairn/cairn/prover/fol/internal/logic"
)

// This file shares the cores among the strategies. Each is a coroutine that pauses after a
// turn of counted work and goes to the back of a queue, from which each core takes the next.

// A portfolio runs several strategies on one problem, until one of them solves it.
type portfolio struct {
	clausal
	ctx     context.Context
	options Options
	runners []*runner
	solved  atomic.Bool
}

var errSolved = errors.New("another strategy has solved the problem")

// interrupted returns the reason for all strategies to stop, if there is one.
func (p *portfolio) interrupted() error {
	if p.solved.Load() {
		return errSolved
	}
	return p.ctx.Err()
}

// A runner is a strategy at work.
type runner struct {
	strategy
	meter  logic.Meter
	bounds *eliminate.Deepening
	resume func() (struct{}, bool)
	stop   func()
	begun  bool

	proofs    []Proof
	exhausted bool
	fault     error
}

// turnPerShare is the work, a few milliseconds' worth, that a strategy does in a turn for each unit of its share.
const turnPerShare = 20_000

func (p *portfolio) add(s strategy) {
	copies, bounds := 1, &eliminate.Deepening{Min: p.options.Min, Max: p.options.Max, Increment: p.options.Increment}
	if p.options.Parallel {
		copies = p.options.Cores
	}
	for range copies {
		r := &runner{strategy: s, bounds: bounds}
		r.resume, r.stop = iter.Pull(func(yield func(struct{}) bool) {
			r.begun, r.meter.Interrupted, r.meter.Turn = true, p.interrupted, max(s.share, 1)*turnPerShare
			r.meter.Pause = func() bool {
				return (p.options.Inferences <= 0 || r.meter.Inferences < p.options.Inferences) && yield(struct{}{})
			}
			p.search(r)
		})
		p.runners = append(p.runners, r)
	}
}

func (p *portfolio) search(r *runner) {
	// found takes a refutation, and reports whether more are wanted.
	found := func(refutation eliminate.Refutation) bool {
		meter := &logic.Meter{Interrupted: p.interrupted} // the check is no part of the turn
		proof, err := p.proof(refutation.Clause, meter)
		if meter.Stopped() {
			return false
		}
		if err != nil {
			r.fault = err
			return false
		}
		proof.Goals, proof.Subgoals = refutation.Goals, refutation.Subgoals
		if !slices.ContainsFunc(r.proofs, func(known Proof) bool { return implies(known.Answer, proof.Answer) }) {
			r.proofs = append(r.proofs, proof)
		}
		return len(r.proofs) < p.options.Answers && len(p.names) > 0
	}
	if r.backwards != nil {
		r.exhausted = r.backwards.Refute(p.Problem, r.bounds, &r.meter, found)
		return
	}
	var refutation *logic.Clause
	refutation, r.exhausted = r.forwards(p.Problem, &r.meter)
	if refutation != nil {
		found(eliminate.Refutation{Clause: refutation})
	}
}

func (r *runner) settled() bool { return len(r.proofs) > 0 || r.exhausted || r.fault != nil }

// run returns the runner that settles the problem, or nil.
func (p *portfolio) run() *runner {
	queue := make(chan *runner, len(p.runners))
	for _, r := range p.runners {
		queue <- r
	}
	// step gives a turn to the next in the queue, and reports whether there was one.
	step := func() bool {
		select {
		case r := <-queue:
			if _, more := r.resume(); more {
				queue <- r
			} else if r.settled() {
				p.solved.Store(true)
			}
			return true
		default:
			return false // each runner that is left is running on another core
		}
	}
	// The first round is run in order, so an easy problem always has the same proof.
	for range p.runners {
		if p.interrupted() == nil {
			step()
		}
	}
	var cores sync.WaitGroup
	for range min(p.options.Cores, len(p.runners)) {
		cores.Go(func() {
			for going := true; going && p.interrupted() == nil; {
				going = step()
			}
		})
	}
	cores.Wait()
	for _, r := range p.runners {
		r.stop()
	}
	if i := slices.IndexFunc(p.runners, (*runner).settled); i >= 0 {
		return p.runners[i]
	}
	return nil
}

func (p *portfolio) work() (all []Work) {
	for _, r := range p.runners {
		if !r.begun {
			continue
		}
		if len(all) == 0 || all[len(all)-1].Strategy != r.name {
			w := Work{Strategy: r.name}
			for _, level := range r.bounds.Levels() {
				w.Levels = append(w.Levels, Level(level))
			}
			all = append(all, w)
		}
		all[len(all)-1].Inferences += r.meter.Inferences
	}
	return all
}
