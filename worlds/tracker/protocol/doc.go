// Package protocol is the conversation between a tracker and a client: requests, their replies,
// and the events of watches and plans. It is what "cairn track" speaks, as docs/tracking.md describes.
//
// # Basics
//
// A [Session] answers one client. [Session.Answer] takes a [Request], and returns each [Event]
// that came of it and the [Reply]. [Session.AnswerAll] takes a burst, whose changes share writes to the journal.
//
// Package encoding/json reads and writes all three types in the protocol's form. [Session.Serve] does
// so for a stream with one request a line, and a client reads the lines that come back with [ParseMessage].
//
// # Caveats
//
// A session is for one goroutine at a time, but any number of sessions can share a tracker. What
// others change is announced at the next request, or by [Session.CatchUp]. A refused request is no
// Go error, but a reply with a [Failure]. Terms in replies and events are text in Prolog's notation:
// a program that wants them as values can use package tracker directly.
package protocol
