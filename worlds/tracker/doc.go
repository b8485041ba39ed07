// Package tracker keeps a robot's picture of the world. A program feeds in what it
// does and sees, and asks what is true, what changed, what would happen if, and what to do.
//
// # Basics
//
// [New] starts a [Tracker] at a scenario's start. [Tracker.Do], [Tracker.Update] and
// [Tracker.Observe] each make one new version, or fail and change nothing. A version
// is a [State]: an immutable snapshot that answers goals, what-ifs and requests for plans.
//
// A [Watch] reports the answers that a goal gains and loses, and a [WatchSet] follows many.
// A [Monitor] reports when the rest of a plan no longer works.
//
// With a [Journal], such as a file from package bolt, a change is durable before it is visible, and
// [Tracker.Batch] makes many so at once. With one from package jetstream, trackers on many machines share
// one world: each takes in the changes of the others as they come, and [Tracker.Stale] says when it cannot.
//
// Each ? in a text stands for the next argument, so data is never read as part of a
// goal. A string is an atom, a number is a number, a bool is true or false, a slice is a
// list, and a [Value] is itself. [Answer.Scan] goes the other way.
//
// # Caveats
//
// All is safe for concurrent use but a [Batch] and a [WatchSet]. The writer, the readers and the plans each have a
// search tree, so none of the three waits for another, and only the writer for a journal. Writers take turns,
// and so do plans, and goals that are not yet lookups. A goal that never ends thus holds up other readers:
// give its context a deadline. An error that wraps [meta.ErrLimit], [meta.ErrUndefined] or the
// context's error means "unknown", never "no".
package tracker
