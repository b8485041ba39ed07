package sld

import (
	"cmp"
	"fmt"
	"reflect"
	"runtime/metrics"
	"time"

	"github.com/cairn/cairn/prover/term"
)

// This file keeps a run within its time and memory.
//
// Only the garbage collector knows what is live, and it knows that of the whole process. So the machine measures what it can
// reach itself, but only once the process has allocated enough since the last measurement that the limit might have been
// passed. A short run never measures, and no run is blamed for the memory of its neighbours.

const (
	defaultMemory = 1 << 30
	minMemory     = 16 << 20

	pollInterval = 1 << 10 // so many steps pass between two polls
	pollPeriod   = time.Millisecond
)

// poller is what a run keeps in order to poll.
type poller struct {
	fuel      int // steps until the next poll
	polled    time.Time
	measureAt uint64 // it measures again when the process has allocated so many bytes in all
}

func (m *machine) memory() int64 { return max(cmp.Or(m.Memory, defaultMemory), minMemory) }

func (m *machine) errMemory() error {
	return fmt.Errorf("%w: the depth-first search needs more than %d MiB, perhaps for a recursion without end", ErrLimit, m.memory()>>20)
}

// pollIfSlow follows a step that may have been long, and brings the next poll forward if it was.
func (m *machine) pollIfSlow() {
	if m.polled.IsZero() {
		m.polled = time.Now()
	} else if time.Since(m.polled) > pollPeriod {
		m.fuel = 0
	}
}

func (m *machine) poll() error {
	m.fuel = pollInterval
	m.report()
	if time.Since(m.polled) <= pollPeriod {
		return m.ctx.Err()
	}
	m.polled = time.Now()
	sample := []metrics.Sample{{Name: "/gc/heap/allocs:bytes"}}
	metrics.Read(sample)
	if allocated := sample[0].Value.Uint64(); allocated >= m.measureAt {
		room := m.memory() / 2 // the first poll measures nothing, since the run has had little time to allocate
		if m.measureAt > 0 {
			room = m.memory() - m.liveBytes()
		}
		if room < 0 {
			return m.errMemory()
		}
		m.measureAt = allocated + uint64(max(room, m.memory()/4))
	}
	return m.ctx.Err()
}

// These are about how many bytes things take.
const (
	termSize     = 16
	variableSize = 24
	headerSize   = 48 // a compound or an activation, without its terms
	choiceSize   = 112
	entrySize    = 64  // an entry in a map
	clauseSize   = 256 // a clause, with its record and its place in the indexes
)

// liveBytes returns about how many bytes the run holds.
func (m *machine) liveBytes() int64 {
	c := sizer{pages: map[uintptr]*page{}, bytes: int64(cap(m.choices))*choiceSize + m.suspended*suspendedSize}
	c.terms(m.goal)
	c.terms(m.args...)
	c.terms(m.saved...)
	c.continuation(m.pc, m.env)
	for i := range m.choices {
		point := &m.choices[i]
		c.continuation(point.pc, point.env)
		if point.source != nil {
			c.bytes += clauseSize + int64(cap(point.source.bag))*termSize*5/4 // this allows for the slice that the bag will grow into
			c.terms(point.source.bag...)
		}
	}
	for _, solution := range m.given.Terms() {
		c.bytes += entrySize
		c.terms(solution)
	}
	for _, value := range m.globals {
		c.bytes += entrySize
		c.terms(value)
	}
	if m.database != nil {
		for clause := range m.database.asserted {
			c.bytes += clauseSize
			c.terms(clause.term)
		}
	}
	return c.bytes + int64(len(m.targets))*2*entrySize + int64(m.trail.Len())*(8+variableSize)
}

// A sizer counts each object once. It knows them by address, with a bit for
// every word of the pages that it has met, and so needs far less room than they do.
type sizer struct {
	bytes   int64
	pages   map[uintptr]*page
	pending []term.Term

	last       *page // the page used last, since neighbours tend to be counted together
	lastNumber uintptr
}

const pageSize = 64 * 64 * 8

type page [64]uint64

// count adds the size of the object that a pointer or a string refers to, and reports whether it is new.
func (c *sizer) count(object reflect.Value, size int) bool {
	address := object.Pointer()
	if number := address / pageSize; c.last == nil || number != c.lastNumber {
		if c.pages[number] == nil {
			c.pages[number] = &page{}
		}
		c.last, c.lastNumber = c.pages[number], number
	}
	p, word := c.last, address%pageSize/8
	if p[word/64]&(1<<(word%64)) != 0 {
		return false
	}
	p[word/64] |= 1 << (word % 64)
	c.bytes += int64(size)
	return true
}

func (c *sizer) continuation(pc *instruction, env *activation) {
	for ; env != nil && c.count(reflect.ValueOf(env), headerSize+(cap(env.slots)-len(env.slots))*termSize); pc, env = env.next, env.parent {
		c.terms(env.slots...)
		// The goals of call/1 are in its instructions, not in its frame.
		for in := pc; in != nil && c.count(reflect.ValueOf(in), clauseSize/2); in = in.next {
			c.terms(in.args...)
		}
	}
}

func (c *sizer) terms(terms ...term.Term) {
	c.bytes += int64(len(terms)) * termSize
	for _, t := range terms {
		for c.pending = append(c.pending, t); len(c.pending) > 0; {
			t, c.pending = c.pending[len(c.pending)-1], c.pending[:len(c.pending)-1]
			c.visit(t)
		}
	}
}

func (c *sizer) visit(t term.Term) {
	switch t := t.(type) {
	case *term.Var:
		if c.count(reflect.ValueOf(t), variableSize) {
			c.pending = append(c.pending, term.Deref(t))
		}
	case *term.Compound:
		if args := t.Args(); c.count(reflect.ValueOf(t), headerSize+len(args)*termSize) {
			for i := len(args) - 1; i >= 0; i-- {
				c.pending = append(c.pending, args[i])
			}
		}
	case term.Atom:
		c.count(reflect.ValueOf(t.String()), entrySize+len(t.String()))
	case term.String:
		c.count(reflect.ValueOf(t), len(t))
	case term.Int, term.Float:
		c.bytes += 8
	}
}
