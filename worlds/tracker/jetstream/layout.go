package jetstream

import (
	"bytes"
	"errors"
	"fmt"
	"strconv"
	"strings"
	"time"

	"github.com/nats-io/nats.go"
	js "github.com/nats-io/nats.go/jetstream"

	"github.com/cairn/cairn/worlds/tracker"
)

// This file is the layout of a world's streams and messages, which docs/sharing.md gives.
//
// The log has one message for each append, since 2.9 cannot store several all or nothing. What is too
// large for a message goes ahead of it, in parts, to a second stream. So do checkpoints. Nothing
// but an append thus moves the end of the log, on which the next one is conditional.

// layout is the version of the layout. Every release must read all those before its own.
const layout = 1

// description marks a stream as ours. Metadata would be the place, but 2.9 has none.
const description = "Cairn journal, layout %d"

// longestName keeps the name of a stream within JetStream's 255 bytes.
const longestName = 80

// A token is a world's name in a form that is safe in a subject, and as a folder on any file system.
type token string

func tokenOf(world string) (token, error) {
	if world == "" || len(world) > longestName {
		return "", fmt.Errorf("a world's name must have from 1 to %d bytes", longestName)
	}
	var text []byte
	for _, c := range []byte(world) {
		if 'a' <= c && c <= 'z' || '0' <= c && c <= '9' || c == '-' {
			text = append(text, c)
		} else {
			text = fmt.Appendf(text, "_%02x", c)
		}
	}
	return token(text), nil
}

func (w token) subject(tokens ...string) string {
	return "cairn." + string(w) + "." + strings.Join(tokens, ".")
}

func (w token) part(id string, n int) string { return w.subject("data", "part", id, strconv.Itoa(n)) }

func (w token) checkpoint(journal, version string) string {
	return w.subject("data", "checkpoint", journal, version)
}

// A streamKind tells a world's two streams apart.
type streamKind int

const (
	logStream streamKind = iota
	dataStream
)

func (k streamKind) String() string { return [...]string{"log", "data"}[k] }

func (w token) name(kind streamKind) string { return "cairn_" + kind.String() + "_" + string(w) }

// stream returns the settings of a new stream. They must be the same whoever makes
// them: a 2.9 cluster accepts two requests that arrive together, even if they differ.
func (w token) stream(kind streamKind, replicas int) js.StreamConfig {
	config := js.StreamConfig{
		Name: w.name(kind), Description: fmt.Sprintf(description, layout), Subjects: []string{w.subject(kind.String(), ">")},
		Storage: js.FileStorage, Replicas: replicas, Discard: js.DiscardNew, DenyDelete: true,
	}
	if kind == logStream {
		config.DenyPurge = true
		config.RePublish = &js.RePublish{Source: w.subject("log", ">"), Destination: w.subject("news", ">")}
	}
	return config
}

func damage(format string, args ...any) error {
	return fmt.Errorf("%w: %s", tracker.ErrDamaged, fmt.Sprintf(format, args...))
}

// The headers of an entry.
const (
	headerID      = "Cairn-Id"
	headerVersion = "Cairn-Version"
	headerCount   = "Cairn-Count"
	headerParts   = "Cairn-Parts"
	headerAfter   = "Cairn-After"
	headerDomain  = "Cairn-Domain"
)

// An entry is one message: the records of an append, or a checkpoint.
type entry struct {
	seq    uint64    // the sequence number in its stream
	stored time.Time // when the server stored it, if the entry was fetched
	// id is random, and journal is the id of the log's first entry.
	id, journal string
	// The entry has the versions from first up to, but without, end.
	first, end int64
	// body has the packed records. If parts is not 0, it is stored in that many messages of the stream "data".
	body  []byte
	parts int
	// after, in a checkpoint, is the id of the entry that made its version.
	after string
	// domain is the JetStream domain of the stream for which it was written.
	domain string
}

func (e entry) message(subject string) *nats.Msg {
	m := &nats.Msg{Subject: subject, Header: nats.Header{}}
	m.Header.Set(headerID, e.id)
	m.Header.Set(headerVersion, strconv.FormatInt(e.first, 10))
	m.Header.Set(headerCount, strconv.FormatInt(e.end-e.first, 10))
	if e.after != "" {
		m.Header.Set(headerAfter, e.after)
	}
	if e.domain != "" {
		m.Header.Set(headerDomain, e.domain)
	}
	if e.parts > 0 {
		m.Header.Set(headerParts, strconv.Itoa(e.parts))
	} else {
		m.Data = e.body
	}
	return m
}

func entryOf(m *js.RawStreamMsg) (entry, error) {
	first, badFirst := strconv.ParseUint(m.Header.Get(headerVersion), 10, 62)
	count, badCount := strconv.ParseUint(m.Header.Get(headerCount), 10, 31)
	parts, _ := strconv.ParseUint(m.Header.Get(headerParts), 10, 31)
	e := entry{
		seq: m.Sequence, id: m.Header.Get(headerID), journal: m.Subject[strings.LastIndexByte(m.Subject, '.')+1:],
		first: int64(first), end: int64(first + count), body: m.Data, parts: int(parts), after: m.Header.Get(headerAfter),
		domain: m.Header.Get(headerDomain), stored: m.Time,
	}
	if errors.Join(badFirst, badCount) != nil || count == 0 || e.id == "" {
		return entry{}, damage("message %d was not written by a tracker", m.Sequence)
	}
	return e, nil
}

// pack returns a body: of each record its length in decimal, a space, its data and a newline.
func pack(records []tracker.Record) (body []byte) {
	for _, record := range records {
		body = append(strconv.AppendInt(body, int64(len(record.Data)), 10), ' ')
		body = append(append(body, record.Data...), '\n')
	}
	return body
}

// unpack returns the records of an entry that has its body.
func (e entry) unpack() (records []tracker.Record, err error) {
	rest := e.body
	for version := e.first; version < e.end; version++ {
		digits, data, _ := bytes.Cut(rest, []byte(" "))
		size, err := strconv.Atoi(string(digits))
		if err != nil || size < 0 || size >= len(data) || data[size] != '\n' {
			return nil, fmt.Errorf("%w at version %d", tracker.ErrDamaged, version)
		}
		records, rest = append(records, tracker.Record{Version: version, Data: data[:size:size]}), data[size+1:]
	}
	return records, nil
}
