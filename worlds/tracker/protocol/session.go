package protocol

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"sync/atomic"
	"time"

	"github.com/cairn/cairn/meta"
	"github.com/cairn/cairn/prover/syntax"
	"github.com/cairn/cairn/prover/term"
	"github.com/cairn/cairn/worlds"
	"github.com/cairn/cairn/worlds/report"
	"github.com/cairn/cairn/worlds/tracker"
)

// DefaultTimeout is the time that a request may take, unless it or the [Options] give another.
const DefaultTimeout = 10 * time.Second

// Options are the settings of a session. The zero value is usable.
type Options struct {
	// Timeout limits each request, and the work for each event.
	Timeout time.Duration
	// Memory, unless it is nil, stops requests before the process grows too large.
	Memory *MemoryLimit
	// Warn, unless it is nil, is told of likely slips, such as a misspelt predicate, and of the loss of a shared journal.
	Warn func([]*syntax.Error)
}

// A MemoryLimit connects a session to whatever watches the memory of the process. It needs all its fields.
type MemoryLimit struct {
	// Bytes is the most that a search for a plan may hold.
	Bytes int64
	// MakeRoom is called before each piece of work, and reports whether there is room for more facts. It may call shed to drop caches.
	MakeRoom func(shed func()) bool
	// Full returns a context that ends when the memory is next full, which stops the work under way.
	Full func() context.Context
	// Err is the error of a request that is refused or stopped for that. It should wrap [meta.ErrLimit].
	Err error
}

// A Session is one client's conversation with a tracker. It holds the client's watches, and the plan that is monitored.
type Session struct {
	tracker  *tracker.Tracker
	scenario *worlds.Scenario
	options  Options
	writer   report.Writer
	shared   bool // the tracker's journal is a [tracker.SharedJournal]

	// present is the last state whose events have been sent. Questions are asked of that, though others may have moved the tracker on.
	present *tracker.State
	stale   bool                  // the present may lack changes that the journal has
	lost    atomic.Pointer[error] // why the shared journal is no longer followed, until that has been announced

	watches   *tracker.WatchSet // by their numbers
	lastWatch int
	monitor   *tracker.Monitor        // nil unless a plan is being followed
	checked   map[term.Indicator]bool // the predicates that have been looked at for slips
}

// NewSession starts a conversation with a tracker, which was made from the scenario.
func NewSession(t *tracker.Tracker, scenario *worlds.Scenario, options Options) *Session {
	options.Timeout = cmp.Or(options.Timeout, DefaultTimeout)
	if options.Warn == nil {
		options.Warn = func([]*syntax.Error) {}
	}
	s := &Session{tracker: t, scenario: scenario, options: options, writer: report.NewWriter(scenario), present: t.Now(), checked: map[term.Indicator]bool{}}
	s.watches = t.NewWatchSet()
	_, s.shared = t.Journal().(tracker.SharedJournal)
	return s
}

// Close ends the watches, and has the tracker forget the monitored plan.
func (s *Session) Close() {
	s.watches = s.tracker.NewWatchSet()
	s.unmonitor()
}

// Answer carries out a request. It returns the events of any versions since the last call, and the reply.
func (s *Session) Answer(ctx context.Context, q *Request) (events []*Event, reply *Reply) {
	s.answerRun(ctx, []*Request{q}, func(m Message) {
		if event, ok := m.(*Event); ok {
			events = append(events, event)
		} else {
			reply, _ = m.(*Reply)
		}
	})
	return events, reply
}

// AnswerAll carries out requests in order, and sends each reply after the events that its request caused. Changes
// that follow one another are made durable together. Once the context has ended, the rest get no reply and are not carried out.
func (s *Session) AnswerAll(ctx context.Context, requests []*Request, send func(Message)) {
	for len(requests) > 0 && ctx.Err() == nil {
		n := slices.IndexFunc(requests, func(q *Request) bool { return !q.isChange() || s.goesAlone(q) })
		if n < 0 {
			n = len(requests)
		}
		s.answerRun(ctx, requests[:max(n, 1)], send)
		requests = requests[max(n, 1):]
	}
}

// answerRun answers a run of changes, or one request of another kind.
func (s *Session) answerRun(ctx context.Context, requests []*Request, send func(Message)) {
	if q := requests[0]; q.isChange() {
		s.change(ctx, requests, send)
	} else {
		reply, err := s.ask(ctx, q, send)
		send(s.finish(ctx, q, reply, err))
	}
}

// finish completes the reply to a request, or replaces it with a failure.
func (s *Session) finish(ctx context.Context, q *Request, reply *Reply, err error) *Reply {
	if err != nil {
		reply = &Reply{Failure: s.failure(ctx, q, err)}
	}
	reply.ID, reply.Stale = q.ID, s.stale
	return reply
}

func (s *Session) failure(ctx context.Context, q *Request, err error) *Failure {
	f := &Failure{Error: s.describe(ctx, err, q.Timeout)}
	if fault, ok := errors.AsType[*syntax.Error](err); ok {
		f.Hint = fault.Hint
	}
	switch refusal, refused := errors.AsType[*tracker.Refusal](err); {
	case refused && refusal.Unknown:
		f.Hint = s.writer.SuggestAction(refusal.Action.Term())
	case refused:
		f.Constraint, f.Because = refusal.Constraint, textsOf(refusal.Because)
	case errors.Is(err, tracker.ErrUncertain):
		f.Status, f.Hint = Uncertain, "once any later change is accepted, even an empty update, a query shows whether it was"
	case errors.Is(err, tracker.ErrUnavailable):
		f.Status = Unavailable
	case meta.IsLimit(err):
		f.Status = Limit
	}
	return f
}

// describe words the error of some work, which may have had a timeout of its own. The context is the caller's, without that timeout.
func (s *Session) describe(ctx context.Context, err error, timeout time.Duration) string {
	timeout = cmp.Or(timeout, s.options.Timeout)
	cause := context.Cause(ctx)
	switch {
	case errors.Is(err, tracker.ErrUncertain), errors.Is(err, tracker.ErrUnavailable): // which say more than that time ran out
		waited, stopped := fmt.Sprint("waited ", timeout), cmp.Or(cause, context.Canceled).Error()
		return strings.NewReplacer(context.DeadlineExceeded.Error(), waited, context.Canceled.Error(), stopped).Replace(err.Error())
	case cause != nil && errors.Is(err, ctx.Err()):
		return cause.Error()
	case errors.Is(err, context.DeadlineExceeded):
		return fmt.Sprintf("the time limit of %v was reached", timeout)
	case errors.Is(err, context.Canceled) && s.options.Memory != nil:
		return s.options.Memory.Err.Error()
	}
	return err.Error()
}

// makeRoom reports whether the memory has room for more facts.
func (s *Session) makeRoom() bool {
	return s.options.Memory == nil || s.options.Memory.MakeRoom(s.tracker.Shed)
}

// A limiter gives one piece of work after another a context that ends at its timeout, or when the memory is full.
// A context costs as much as a small piece, so those that start within a thousandth of their time of each other share one.
type limiter struct {
	session *Session
	ctx     context.Context
	cancel  context.CancelFunc
	timeout time.Duration
	started time.Time
}

// start returns the context of the next piece. A timeout of zero stands for the session's.
func (l *limiter) start(parent context.Context, timeout time.Duration) context.Context {
	timeout = cmp.Or(timeout, l.session.options.Timeout)
	if timeout == l.timeout && time.Since(l.started) <= timeout/1000 && l.ctx.Err() == nil {
		return l.ctx
	}
	l.stop()
	l.session.makeRoom() // if there is none, the work is stopped when it needs some
	ctx, cancel := context.WithTimeout(parent, timeout)
	l.ctx, l.cancel, l.timeout, l.started = ctx, cancel, timeout, time.Now()
	if memory := l.session.options.Memory; memory != nil {
		release := context.AfterFunc(memory.Full(), cancel)
		l.cancel = func() {
			release()
			cancel()
		}
	}
	return ctx
}

func (l *limiter) stop() {
	if l.cancel != nil {
		l.cancel()
	}
}
