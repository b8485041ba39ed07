package jetstream

import (
	"context"
	"fmt"
	"slices"

	js "github.com/nats-io/nats.go/jetstream"

	"github.com/cairn/cairn/worlds/tracker"
)

// This file looks at the settings of a world's streams. An operator may have made them beforehand, and may change
// them at any time. A setting that only refuses new messages is fine. One by which a stored message can be lost, altered or doubled is not.

// A release is a version of nats-server.
type release [3]int

var (
	// Before this release a message's overhead is left out when it is tested against max_bytes, but not afterwards,
	// so the oldest message may be dropped despite discard: new.
	keepsOldMessages = release{2, 10, 5}
	// Before this release a message for a full account is stored and then taken back, which leaves a hole in the stream.
	leavesNoHoles = release{2, 10, 11}
)

func (r release) before(other release) bool { return slices.Compare(r[:], other[:]) < 0 }

func (r release) String() string { return fmt.Sprintf("%d.%d.%d", r[0], r[1], r[2]) }

// A streamReport is what a server says of a stream, with that server's release and max_payload.
type streamReport struct {
	*js.StreamInfo
	server     release
	maxPayload int64
}

func (c *connection) streamReport(info *js.StreamInfo) (streamReport, error) {
	s, version := streamReport{StreamInfo: info, maxPayload: c.MaxPayload()}, c.ConnectedServerVersion()
	if version == "" {
		return streamReport{}, errDisconnected
	}
	_, _ = fmt.Sscanf(version, "%d.%d.%d", &s.server[0], &s.server[1], &s.server[2]) // one that cannot be read counts as old
	return s, nil
}

// info returns a request for a report on one of the world's streams.
func (j *Journal) info(kind streamKind, options ...js.StreamInfoOpt) func(context.Context) (streamReport, error) {
	return streamRequest(j, kind, func(ctx context.Context, stream js.Stream) (streamReport, error) {
		info, err := stream.Info(ctx, options...)
		if err != nil {
			return streamReport{}, err
		}
		return j.conn.Load().streamReport(info)
	})
}

// inspect makes one try to get a report on a stream, and checks its settings.
func (j *Journal) inspect(ctx context.Context, kind streamKind, options ...js.StreamInfoOpt) (streamReport, error) {
	s, err := request(ctx, j, j.info(kind, options...))
	if err != nil {
		return streamReport{}, err
	}
	return s, j.applySettings(kind, s)
}

// settings are what a writer must know of a stream.
type settings struct {
	domain  string
	largest int64 // the size of the largest message that the stream takes
}

// applySettings notes the settings of a stream, or reports why it cannot be part of a journal.
func (j *Journal) applySettings(kind streamKind, s streamReport) error {
	var theirs int
	config := s.Config
	_, err := fmt.Sscanf(config.Description, description, &theirs)
	switch subject, unsafe := j.world.subject(kind.String(), ">"), s.unsafeSetting(); {
	case theirs > layout:
		return fmt.Errorf("%w: its layout is %d, and this release reads up to %d", tracker.ErrNewerFormat, theirs, layout)
	case unsafe != "":
		return damage("the stream %s has %s", config.Name, unsafe)
	case err != nil || theirs < 1:
		return damage("the stream %s is not a journal's: its description must be %q", config.Name, fmt.Sprintf(description, layout))
	case !slices.Equal(config.Subjects, []string{subject}):
		return damage("the stream %s is not a journal's: its subjects must be just %s", config.Name, subject)
	}
	largest := s.maxPayload
	if config.MaxMsgSize > 0 {
		largest = min(largest, int64(config.MaxMsgSize))
	}
	j.settings[kind].Store(&settings{domain: s.Domain, largest: largest})
	return nil
}

// unsafeSetting names a setting by which an acknowledged change may be lost, altered or doubled, or returns "".
//
// Message TTLs are safe, since only a message that asks for one expires. So is a sealed stream, which leaves the world to be read.
func (s streamReport) unsafeSetting() string {
	const drops = ", which drops old messages"
	c := s.Config
	for _, setting := range []struct {
		unsafe bool
		text   string
	}{
		{c.Storage != js.FileStorage, "storage: memory, which loses every message when the server stops"},
		{c.PersistMode != js.DefaultPersistMode, "persist_mode: async, which acknowledges messages before they are written"},
		{c.Retention == js.InterestPolicy, "retention: interest" + drops},
		{c.Retention != js.LimitsPolicy, "retention: workqueue" + drops},
		{c.MaxAge > 0, "max_age" + drops},
		{c.MaxMsgsPerSubject > 0, "max_msgs_per_subject" + drops},
		{c.MaxMsgs > 0 && c.Discard != js.DiscardNew, "max_msgs with discard: old" + drops},
		{c.MaxBytes > 0 && c.Discard != js.DiscardNew, "max_bytes with discard: old" + drops},
		{c.MaxBytes > 0 && s.server.before(keepsOldMessages), "max_bytes" + drops + " despite discard: new on a server before " + keepsOldMessages.String()},
		{c.AllowMsgSchedules, "allow_msg_schedules, by which the server adds and removes messages"},
		{c.SubjectDeleteMarkerTTL > 0, "subject_delete_marker_ttl, by which the server adds messages"},
		{c.AllowRollup, "allow_rollup_hdrs, by which one message can remove all the others"},
		{c.AllowMsgCounter, "allow_msg_counter, which takes only counters"},
		{c.NoAck, "no_ack, so that no change is acknowledged"},
		{c.Mirror != nil, "a mirror, and so takes only the messages of another stream"},
		{len(c.Sources) > 0, "sources, which put the messages of other streams among its own"},
		{c.SubjectTransform != nil, "a subject_transform, which alters messages"},
		{c.FirstSeq > 1, "a first_seq, so that lost messages cannot be noticed"},
	} {
		if setting.unsafe {
			return setting.text
		}
	}
	return ""
}
