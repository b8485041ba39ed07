package tracker

import (
	"context"
	"errors"
	"fmt"
	"strings"
)

// This file carries a journal over to a world with another hash, such as a file that an earlier release misread.
//
// The records stay as they are, and are replayed from the new start. A checkpoint is a difference from one world's start
// and means nothing in another, so it names its world unless that is the header's. A journal belongs to the world of its
// latest checkpoint. So carrying it over only saves checkpoints, and makes no new version.

// shortHash is the number of a hash's digits that an error shows, and the fewest that [WithCarryOver] accepts.
const shortHash = 12

// An OtherWorldError refuses a journal that is of another world. It wraps [ErrOtherWorld].
type OtherWorldError struct {
	// Hash is the start of the hash of the journal's world, as [WithCarryOver] takes it.
	Hash string
}

func (e *OtherWorldError) Error() string {
	return fmt.Sprintf("%v. If it is of this scenario, which an earlier release read differently, add the option WithCarryOver(%q)", e.Unwrap(), e.Hash)
}

// Unwrap returns the fault without the advice.
func (e *OtherWorldError) Unwrap() error {
	return fmt.Errorf("%w: it was made with another start, or other rules, actions or constraints", ErrOtherWorld)
}

// WithCarryOver accepts a journal of the world with the given hash as a journal of this scenario. The hash comes from an [OtherWorldError].
//
// Every version becomes the scenario's start with the changes as they were recorded. If the last one breaks a constraint, the error of [New]
// wraps [ErrOtherWorld] and a [*Refusal], and the journal is left as it is. Otherwise it opens from then on without the option, which then does nothing.
func WithCarryOver(hash string) Option { return func(t *Tracker) { t.carriedHash = hash } }

// carryOver goes to the end of a journal whose world has another hash, and makes it a journal of this world.
func (t *Tracker) carryOver(ctx context.Context, theirs string) error {
	short := theirs[:min(shortHash, len(theirs))]
	if len(t.carriedHash) < max(len(short), 1) || !strings.HasPrefix(theirs, t.carriedHash) {
		return &OtherWorldError{short}
	}
	start := t.world.initial()
	t.publish(change{state: start})
	if err := t.refresh(ctx); err != nil {
		return err
	}
	end := t.Now()
	err := t.world.checkConstraints(ctx, end.theory)
	if refusal, refused := errors.AsType[*Refusal](err); refused {
		return fmt.Errorf("%w, and cannot be carried over: at version %d, %w", ErrOtherWorld, end.version, refusal)
	} else if err != nil {
		return err
	}
	if err := t.log.checkpointAfresh(ctx, start, end); err != nil {
		return err
	}
	return t.log.save(ctx, end, t.ages)
}

// checkpointAfresh saves the checkpoints that this world would have between two states, so that old versions stay quick to ask.
func (l *log) checkpointAfresh(ctx context.Context, start, end *State) error {
	ages := ages{}
	l.size, l.tail = 0, 0
	for c, err := range l.changes(ctx, start) {
		if err != nil || c.state.version >= end.version {
			return err
		}
		ages.note(c, nil)
		l.tail += c.size
		if l.isCheckpointDue() {
			if err := l.save(ctx, c.state, ages); err != nil {
				return err
			}
		}
	}
	return nil
}
