package jetstream

import (
	"context"
	"errors"
	"math"
	"strconv"
	"strings"
	"time"

	"github.com/nats-io/nats.go"
	js "github.com/nats-io/nats.go/jetstream"
)

// This file notices that a log has lost changes, or takes in those of another world. The evidence
// is in the stream's counts, in what the journal has seen before, and in the stream of checkpoints.

// checkLog returns an error if a stream's counts show that it lacks some of the log that is known.
func checkLog(log streamReport, known snapshot) error {
	config, state := log.Config, log.State
	// A message may be missing because the server took it back when the account was full. It was then never acknowledged.
	takesBack := log.server.before(leavesNoHoles)
	switch {
	case config.Replicas > 1 && (log.Cluster == nil || log.Cluster.Leader == ""): // 2.9 then lets any replica answer
		return transient{"the stream has no leader"}
	case state.LastSeq < known.last.seq || state.Msgs == 0 && known.last.seq > 0:
		return replaced(log, known)
	case state.Msgs == 0 && state.LastSeq > 0 && (!takesBack || !config.DenyPurge || !config.DenyDelete):
		return lostStart(log)
	case state.Msgs > 0 && state.Msgs <= state.LastSeq-state.FirstSeq && !takesBack && !config.DenyDelete:
		return damage("messages have been deleted from the stream %s", config.Name)
	}
	return nil
}

// checkEnds reports why a log does not start with version 0, or does not have the last entry that is known.
func (j *Journal) checkEnds(ctx context.Context, log streamReport, known snapshot) error {
	if log.State.FirstSeq > 1 {
		if first, err := request(ctx, j, j.entryFrom(log.State.FirstSeq)); err != nil {
			return err
		} else if first.first != 0 {
			return lostStart(log)
		}
	}
	if known.last.seq == 0 {
		return nil
	}
	same, err := request(ctx, j, j.entryFrom(known.last.seq))
	if err == nil && same.id != known.last.id {
		return replaced(log, known)
	}
	return err
}

func lostStart(log streamReport) error {
	return damage("the stream %s has lost its first %d messages", log.Config.Name, max(log.State.FirstSeq, 2)-1)
}

func replaced(log streamReport, known snapshot) error {
	return damage("the stream %s has been replaced, or has lost version %d", log.Config.Name, known.last.end-1)
}

// checkNoOrphan returns an error if a world that has no log has its data stream. The log is created first, so it must have been removed.
func (j *Journal) checkNoOrphan(ctx context.Context) error {
	c, name := j.conn.Load(), j.world.name(dataStream)
	data, err := c.api.Stream(ctx, name)
	if errors.Is(err, js.ErrStreamNotFound) {
		return nil
	} else if err != nil {
		return err
	}
	s, err := c.streamReport(data.CachedInfo())
	if err == nil {
		err = j.applySettings(dataStream, s)
	}
	if err != nil {
		return err
	}
	return damage("the stream %s is missing, and %s is left: restore the one, or delete the other to start a new world", j.world.name(logStream), name)
}

// catchUpWithCheckpoints brings the view up to date, and reports a checkpoint of a version that the log has lost.
// Checkpoints are listed first, since each is saved after its version.
func (j *Journal) catchUpWithCheckpoints(ctx context.Context, created time.Time) error {
	keys, err := j.checkpoints(ctx, "*")
	if err != nil {
		return err
	}
	return j.retry(ctx, func(ctx context.Context) error {
		if err := j.check(ctx); err != nil {
			return err
		}
		last := j.view.current().last
		for _, key := range keys {
			lost := key.journal == last.journal && key.version >= last.end
			if last.seq == 0 {
				// The stream also stores the checkpoints of any world of the same name in another domain.
				e, err := request(ctx, j, j.checkpointEntry(key))
				if err != nil {
					return err
				}
				lost = e.domain == j.domain() || e.stored.Before(created)
			}
			if lost {
				return damage("the stream %s has lost version %d, of which there is a checkpoint: restore it, or purge %s from %s to go on with what is left",
					j.world.name(logStream), key.version, j.world.checkpoint("*", "*"), j.world.name(dataStream))
			}
		}
		return nil
	})
}

// checkNoCopy reports a copy of the log: a stream in another domain that has the same first entry, because it was restored
// from a backup, or was still empty when that entry was sent. The conditions of an append hold in both, so each takes in changes meant for the other.
//
// The sign of a copy is an entry that was written for another domain. A world that has moved has those too,
// so a message that no stream can accept is sent, to count the streams that know the subject.
func (j *Journal) checkNoCopy(ctx context.Context, last entry) error {
	if last.domain == j.domain() || j.isOnlyCopy.Load() {
		return nil
	}
	probe := nats.NewMsg(j.world.subject("log", last.journal))
	for _, condition := range []string{js.ExpectedLastSeqHeader, js.ExpectedLastSubjSeqHeader} {
		probe.Header.Set(condition, strconv.FormatInt(math.MaxInt64/2, 10))
	}
	_, err := request(ctx, j, func(ctx context.Context) (none struct{}, _ error) {
		replies, stop, err := j.conn.Load().post(probe)
		if err != nil {
			return none, err
		}
		defer stop()
		for over, holders := time.After(ackGrace), 0; holders < 2; {
			select {
			case <-ctx.Done():
				return none, ctx.Err()
			case <-over:
				j.isOnlyCopy.Store(true)
				return none, nil
			case reply := <-replies:
				// The refusal ends with the subject's last sequence number.
				a, ok := j.answerOf(logStream, reply)
				if ok && a.Error != nil && a.Error.ErrorCode == wrongLastSequence && !strings.HasSuffix(a.Error.Description, ": 0") {
					holders++
				}
			}
		}
		return none, damage("the stream %s is a copy of one in another JetStream domain, and takes in its changes: delete the streams of one world, or keep %s from crossing the leaf node",
			j.world.name(logStream), j.world.subject(">"))
	})
	return err
}
