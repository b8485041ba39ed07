package tracker

import (
	"context"
	"errors"
	"fmt"
	"strings"
)

// This file carries a journal over to a world with another hash, such as a file that an earlier release misread.
//
// The records stay as they are, and are replayed from the new start. A checkpoint is a change from one start and
// means nothing for another, so it names its world unless that is the header's. The world of the latest
// checkpoint is the journal's. So to carry a journal over is to save checkpoints, and it takes no version.

// shortHash is the number of a hash's digits that are shown, and the fewest that name it.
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

// WithCarryOver says that a journal whose world has some hash is a journal of this scenario. The hash is that of an [OtherWorldError].
//
// Every version becomes the scenario's start with the changes as they were recorded. If the last one breaks a constraint, the error of [New]
// wraps [ErrOtherWorld] and a [*Refusal], and the journal is left as it is. Otherwise it opens from then on without the option, which then does nothing.
func WithCarryOver(hash string) Option { return func(t *Tracker) { t.carried = hash } }

// carryOver goes to the end of a journal whose world has another hash, and makes that this world's.
func (t *Tracker) carryOver(ctx context.Context, theirs string) error {
	short := theirs[:min(shortHash, len(theirs))]
	if len(t.carried) < max(len(short), 1) || !strings.HasPrefix(theirs, t.carried) {
		return &OtherWorldError{short}
	}
	start := t.world.state(t.world.Start, 0)
	t.publish(change{state: start})
	if err := t.refresh(ctx); err != nil {
		return err
	}
	end := t.Now()
	err := t.world.admit(ctx, end.theory)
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
		ages.note(c.change, nil)
		l.tail += c.size
		if l.isCheckpointDue() {
			if err := l.save(ctx, c.state, ages); err != nil {
				return err
			}
		}
	}
	return nil
}
