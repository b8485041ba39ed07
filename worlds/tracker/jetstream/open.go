package jetstream

import (
	"cmp"
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"sync"
	"sync/atomic"
	"time"

	"github.com/nats-io/nats.go"
	js "github.com/nats-io/nats.go/jetstream"

	"github.com/cairn/cairn/worlds/internal/cancellable"
	"github.com/cairn/cairn/worlds/tracker"
)

// Options are the settings of a journal. The zero value will do.
type Options struct {
	// Replicas is the number of servers that keep a new world, from 1 to 5. It is 1 by default.
	// Unless it is left out, a world that exists must have that many.
	Replicas int
	// Timeout is how long to wait for a server that is away. It is 10 seconds by default, which outlasts most elections.
	// Opening always has at least that long, since it may take an election to create a world.
	Timeout time.Duration
	// MaxBytes is the max_bytes of each of the two streams of a new world, for an account that requires one.
	// Changes that do not fit are refused. It takes nats-server 2.10.5 or later. Zero means no limit.
	MaxBytes int64
}

const defaultTimeout = 10 * time.Second

// A Journal is a [tracker.SharedJournal] on JetStream.
type Journal struct {
	name      string
	world     token
	timeout   time.Duration
	clustered bool
	opened    atomic.Bool

	// lifetime ends when the journal is closed or found damaged. Its cause says which.
	lifetime context.Context
	end      context.CancelCauseFunc
	workers  sync.WaitGroup

	conn atomic.Pointer[connection]
	// dial makes another connection. It is nil if the connection is the caller's.
	dial func(context.Context) (*nats.Conn, error)
	// session ends when the connection to the present server breaks, since no reply can come from it after that.
	session atomic.Pointer[context.Context]

	// refusedAlone is set if the last message that was sent got a refusal, and no other answer.
	refusedAlone atomic.Bool

	settings   [2]atomic.Pointer[settings] // the settings of each kind of stream, as last seen
	view       view
	lastOrigin atomic.Pointer[origin] // the log's origin when its first and last entries were last checked
	isOnlyCopy atomic.Bool            // set once checkNoCopy has found no copy of the log
	queue      queue
}

var _ tracker.SharedJournal = (*Journal)(nil)

var errClosed = errors.New("the journal is closed")

// Dial connects to a server, and opens a world's journal there as [Open] does. The URL is nats://HOST:PORT/WORLD, or
// starts with tls://. It may have USER:PASSWORD@ or TOKEN@ before the host, and more hosts after it, with commas between.
// Options such as [nats.UserCredentials] and [nats.RootCAs] go to the connection, which reconnects until the journal is closed.
//
// Errors start with the URL, unless that is malformed, and never show its credentials.
func Dial(ctx context.Context, url string, options Options, connect ...nats.Option) (*Journal, error) {
	address, err := parseAddress(url)
	if err != nil {
		return nil, err
	}
	j, err := newJournal(address.world, options)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", address, err)
	}
	j.name = address.String()
	j.dial = func(ctx context.Context) (*nats.Conn, error) { return dial(ctx, address, connect) }
	conn, err := j.dial(ctx)
	if err == nil {
		err = j.start(ctx, conn, options)
	}
	if err != nil {
		return nil, fmt.Errorf("%s: %w", address, err)
	}
	return j, nil
}

func dial(ctx context.Context, a address, options []nats.Option) (*nats.Conn, error) {
	options = append([]nats.Option{
		nats.Name("cairn"), nats.Timeout(2 * replyTimeout), nats.MaxReconnects(-1), nats.IgnoreAuthErrorAbort(),
		nats.ReconnectWait(reconnectWait), nats.ReconnectJitter(100*time.Millisecond, 250*time.Millisecond),
		nats.PingInterval(replyTimeout), nats.FlusherTimeout(2 * replyTimeout), // to leave a connection that has gone silent
		nats.ReconnectBufSize(-1), // so that no change is sent after it has failed
		nats.ErrorHandler(func(*nats.Conn, *nats.Subscription, error) {}), // the default one prints
	}, options...)
	conn, err := cancellable.Call(ctx, 0, func() (*nats.Conn, error) {
		conn, err := nats.Connect(a.withCredentials(), options...)
		if err == nil && ctx.Err() != nil {
			conn.Close()
		}
		return conn, err
	})
	switch {
	case errors.Is(err, nats.ErrNoServers):
		return nil, fmt.Errorf("%w: no server is listening there", tracker.ErrUnavailable)
	case errors.Is(err, nats.ErrAuthorization):
		return nil, fmt.Errorf("the credentials are missing or wrong: %w", err)
	case isNetwork(err):
		return nil, fmt.Errorf("%w: %s", tracker.ErrUnavailable, err.Error())
	case err != nil:
		return nil, fmt.Errorf("cannot connect: %w", err)
	}
	return conn, nil
}

// Open opens a world's journal, and creates its streams if there are none. The name is any text of up to 80 bytes.
// The connection stays the caller's, and should have [nats.MaxReconnects] of -1 and a short [nats.PingInterval].
// If it closes, as it does when a message passes a max_payload that was lowered, the journal ends. The context bounds only this call.
func Open(ctx context.Context, conn *nats.Conn, world string, options Options) (*Journal, error) {
	j, err := newJournal(world, options)
	if err == nil {
		err = j.start(ctx, conn, options)
	}
	if err != nil {
		return nil, err
	}
	return j, nil
}

func newJournal(world string, options Options) (*Journal, error) {
	token, err := tokenOf(world)
	switch {
	case err != nil:
		return nil, err
	case options.Replicas < 0 || options.Replicas > 5:
		return nil, fmt.Errorf("a world can have from 1 to 5 replicas, not %d", options.Replicas)
	case options.Timeout < 0:
		return nil, fmt.Errorf("the timeout cannot be %v", options.Timeout)
	case options.MaxBytes < 0:
		return nil, fmt.Errorf("a world's max_bytes cannot be %d", options.MaxBytes)
	}
	j := &Journal{name: world, world: token, timeout: max(options.Timeout, defaultTimeout)}
	j.view = view{snapshot: snapshot{stale: errSilent, changed: make(chan struct{})}, checkRequests: make(chan struct{}, 1)}
	j.queue = queue{id: rand.Text(), subject: token.subject("queue"), conn: &j.conn, others: map[ticket]time.Time{}, moved: make(chan struct{})}
	j.lastOrigin.Store(&origin{})
	for kind := range j.settings {
		j.settings[kind].Store(&settings{})
	}
	return j, nil
}

// start begins the journal's lifetime, which it ends again if the world cannot be opened.
func (j *Journal) start(ctx context.Context, conn *nats.Conn, options Options) error {
	j.lifetime, j.end = context.WithCancelCause(context.Background())
	ready := make(chan struct{})
	j.workers.Go(func() { j.keepConnected(conn, sync.OnceFunc(func() { close(ready) })) })
	var err error
	j.clustered, err = cancellable.Call(ctx, 0, func() (bool, error) {
		<-ready
		switch {
		case !conn.IsConnected():
			return false, fmt.Errorf("%w: %w", tracker.ErrUnavailable, errDisconnected)
		case conn.MaxPayload() < 2*headerRoom:
			return false, fmt.Errorf("the server's max_payload must be at least %d", 2*headerRoom)
		}
		return conn.ConnectedClusterName() != "", context.Cause(j.lifetime)
	})
	if err == nil {
		err = j.openWorld(ctx, options)
	}
	if err != nil {
		_ = j.Close()
		return err
	}
	j.timeout = cmp.Or(options.Timeout, defaultTimeout)
	j.opened.Store(true)
	j.workers.Go(func() { j.keepChecking(j.check, j.view.checkRequests) })
	j.workers.Go(func() { j.keepChecking(j.checkData, nil) })
	return nil
}

func (j *Journal) openWorld(ctx context.Context, options Options) error {
	log, err := j.openStream(ctx, logStream, max(options.Replicas, 1), options.MaxBytes)
	if err != nil {
		return err
	}
	has := log.Config.Replicas
	if options.Replicas != 0 && options.Replicas != has {
		return fmt.Errorf("the world's number of replicas is %d, not %d: leave the setting out, or change it on the server", has, options.Replicas)
	}
	if _, err := j.openStream(ctx, dataStream, has, options.MaxBytes); err != nil {
		return err
	}
	if err := j.catchUpWithCheckpoints(ctx, log.Created); err != nil {
		return err
	}
	return j.permissionError(ctx) // the server has seen the subscriptions by now
}

// openStream finds or creates one of the world's streams, and checks its settings.
func (j *Journal) openStream(ctx context.Context, kind streamKind, replicas int, maxBytes int64) (*js.StreamInfo, error) {
	config := j.world.stream(kind, replicas)
	config.MaxBytes = maxBytes
	found, err := requestWithRetries(ctx, j, func(ctx context.Context) (streamReport, error) {
		c := j.conn.Load()
		stream, err := c.api.Stream(ctx, config.Name)
		if errors.Is(err, js.ErrStreamNotFound) {
			stream, err = j.create(ctx, kind, config)
		}
		switch {
		case errors.Is(err, js.ErrStreamNameAlreadyInUse), errors.Is(err, js.ErrStreamNotFound):
			return streamReport{}, transient{"another tracker is creating the world"}
		case errors.Is(err, nats.ErrNoResponders) && !j.clustered:
			return streamReport{}, errors.New("the server has no JetStream: start it with -js")
		case err != nil:
			return streamReport{}, err
		}
		return c.streamReport(stream.CachedInfo())
	})
	if err != nil {
		return nil, err
	}
	return found.StreamInfo, j.applySettings(kind, found)
}

func (j *Journal) create(ctx context.Context, kind streamKind, config js.StreamConfig) (js.Stream, error) {
	c := j.conn.Load()
	planned, err := c.streamReport(&js.StreamInfo{Config: config})
	if err != nil {
		return nil, err
	}
	if unsafe := planned.unsafeSetting(); unsafe != "" {
		return nil, fmt.Errorf("the world is not created, since it would have %s", unsafe)
	}
	if kind == logStream {
		if err := j.checkNoOrphan(ctx); err != nil {
			return nil, err
		}
	}
	return c.api.CreateStream(ctx, config)
}

// String returns the journal's URL without credentials or, if it came from [Open], the world's name.
func (j *Journal) String() string { return j.name }

// Close stops the trackers' following, and closes the connection if it came from [Dial]. The world stays on the server.
func (j *Journal) Close() error {
	// The client may be stuck on a silent network for some seconds. The work then ends by itself.
	const longest = 500 * time.Millisecond
	j.end(errClosed)
	ctx, cancel := context.WithTimeout(context.Background(), longest)
	defer cancel()
	_, _ = cancellable.Call(ctx, 0, func() (struct{}, error) {
		j.workers.Wait()
		return struct{}{}, nil
	})
	return nil
}
