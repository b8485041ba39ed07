// Package jetstream keeps a tracker's journal on NATS JetStream, so that trackers on many
// machines share one world. It works with nats-server 2.9 and later.
//
// # Basics
//
// [Dial] connects to a URL, and [Open] uses a connection that the program has already. Give the
// [Journal] to [tracker.WithJournal]. The tracker then takes in the changes of the others until
// [Journal.Close], and its own are made only if they are possible in the latest version.
//
// While the server is away, questions go on and [tracker.Tracker.Stale] says why the answers may be out of
// date. A change waits for [Options.Timeout], and then fails with [tracker.ErrUnavailable] if it was not
// made, or with [tracker.ErrUncertain] if that could not be learnt.
//
// # Caveats
//
// JetStream acknowledges a message before it is on disk. It survives the server's crash, but
// the last two minutes may not survive a power cut, unless there are replicas on other machines.
// A stream with a setting that could lose a change in another way, such as memory storage, is refused with
// [tracker.ErrDamaged]. docs/sharing.md has more on both, and gives the layout of the streams.
package jetstream
