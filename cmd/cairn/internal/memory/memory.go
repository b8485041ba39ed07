// Package memory paces the garbage collector for a command, and keeps the resident size of the process within a limit.
//
// Two things are watched. After each collection the size of the live data is known, and that
// ends steady growth before the collector falls behind. But a table or a term can double
// between collections, so the resident size is read too, more often as it nears the limit.
//
// The package sets the runtime's own options, so it is for a main package to call, once.
package memory

import (
	"context"
	"os"
	"runtime"
	"runtime/debug"
	"runtime/metrics"
	"sync"
	"sync/atomic"
	"time"
)

// Least is the smallest limit in which the program can do any work.
const Least = 24 << 20

const (
	// program is about what the process takes beside the runtime's memory: its code and tables.
	program = 13 << 20
	// bookkeeping is about what the runtime holds for itself, however small the heap.
	bookkeeping = 4 << 20
	// headroom is the least garbage that is worth a collection. Most runs never make that much.
	headroom = 32 << 20
	// ampleRoom is the most garbage to put up with, until that is only a quarter of what is live.
	ampleRoom = 384 << 20
)

// ceiling returns the most that the runtime should hold, garbage included, in a process of some size.
// It leaves room for what is allocated while a collection is under way.
func ceiling(limit int64) int64 { return limit - limit/16 - program }

// Usable returns how many bytes of live data fit in a process of some size.
// With more, the collector would run without pause and still fall behind.
func Usable(limit int64) int64 { return max(ceiling(limit)/6*5, 0) }

// A Guard raises alarms as the process reaches its limit. The zero value has no limit.
type Guard struct {
	// Full is raised when the work must stop. There is still room for it to hand in a result.
	Full Alarm
	// Overrun is raised when the process has gone on growing, and there is no room to wait for the work.
	Overrun Alarm

	limit int64
	live  atomic.Int64 // after the last collection
	dirty atomic.Bool  // Full has been raised since room was last made

	mu      sync.Mutex
	crowded bool      // MakeRoom found no room
	nextTry time.Time // when it may look again
}

// Manage paces the collector from now on. The limit is zero for none, and otherwise at least [Least].
func Manage(limit int64) *Guard {
	g := &Guard{limit: limit}
	if limit > 0 {
		debug.SetMemoryLimit(ceiling(limit))
		go g.watch(newGauge())
	}
	g.review()
	return g
}

// review acts on the last collection, and arranges to be called after the next.
func (g *Guard) review() {
	live := read(liveBytes)
	g.judgeLive(live)
	if os.Getenv("GOGC") == "" {
		const smallestHeap = 4 << 20 // the collector takes any heap to be at least this
		garbage := min(max(live, headroom), max(live/4, ampleRoom))
		debug.SetGCPercent(int(100 * garbage / max(live, smallestHeap)))
	}
	// The next collection finds this object unreachable.
	runtime.AddCleanup(new(*byte), (*Guard).review, g)
}

func (g *Guard) judgeLive(live int64) {
	g.live.Store(live)
	if g.limit > 0 && live > Usable(g.limit) {
		g.dirty.Store(true)
		g.Full.raise()
	}
}

func (g *Guard) watch(resident func() int64) {
	for {
		pause(g.judgeResident(resident()))
	}
}

// judgeResident raises the alarms that a resident size calls for. It returns how
// long the process would need to reach the limit, if it did nothing but fill memory.
func (g *Guard) judgeResident(resident int64) time.Duration {
	if resident > g.limit {
		g.dirty.Store(true)
		g.Full.raise()
	}
	if resident > g.limit+g.limit/16 {
		g.Overrun.raise()
	}
	const bytesPerNanosecond = 4
	return min(max(time.Duration(g.limit-resident)/bytesPerNanosecond, 500*time.Microsecond), 100*time.Millisecond)
}

// MakeRoom is for a program to call between pieces of work. If Full has been raised, or little room
// is left, it calls shed to let go of caches, and collects. It reports whether there is room for more data.
// Once that has not helped, it tries again only so often that the tries take a tenth of the time.
func (g *Guard) MakeRoom(shed func()) bool {
	if g.limit == 0 {
		return true
	}
	g.mu.Lock()
	defer g.mu.Unlock()
	// refuseAbove is below tryAbove, so that caches which grow back do not set this off at once.
	room := Usable(g.limit) - bookkeeping
	tryAbove, refuseAbove := room/8*7, room/4*3
	if g.dirty.Load() || !g.crowded && g.live.Load() > tryAbove || g.crowded && time.Now().After(g.nextTry) {
		started := time.Now()
		shed()
		debug.FreeOSMemory()
		g.live.Store(read(liveBytes))
		g.dirty.Store(false)
		g.crowded, g.nextTry = g.live.Load() > refuseAbove, started.Add(10*time.Since(started))
	}
	return !g.crowded
}

// An Alarm may be raised any number of times. The zero value is usable.
type Alarm struct {
	mu     sync.Mutex
	next   context.Context // nil while nobody is listening
	cancel context.CancelFunc
}

// Next returns a context that ends when the alarm is next raised.
func (a *Alarm) Next() context.Context {
	a.mu.Lock()
	defer a.mu.Unlock()
	if a.next == nil {
		a.next, a.cancel = context.WithCancel(context.Background())
	}
	return a.next
}

func (a *Alarm) raise() {
	a.mu.Lock()
	defer a.mu.Unlock()
	if a.next != nil {
		a.cancel()
		a.next = nil
	}
}

// heldByRuntime estimates the resident size where the system does not tell it.
func heldByRuntime() int64 {
	return program + read("/memory/classes/total:bytes") - read("/memory/classes/heap/released:bytes")
}

const liveBytes = "/gc/heap/live:bytes"

func read(metric string) int64 {
	sample := []metrics.Sample{{Name: metric}}
	metrics.Read(sample)
	return int64(sample[0].Value.Uint64())
}
