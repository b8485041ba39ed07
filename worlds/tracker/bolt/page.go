package bolt

import (
	"encoding/binary"
	"fmt"
	"hash/fnv"
	"io"

	"github.com/cairn/cairn/worlds/tracker"
)

// This file reads the pages of a bbolt file without trusting them. Their numbers are in the machine's byte order.

const (
	pageHeaderSize   = 16 // the id, the kind, the number of elements and the number of overflow pages
	elementSize      = 16 // one entry of the table that follows the header of a branch or a leaf
	bucketHeaderSize = 16 // the root page, or 0 if that follows inline, and the sequence
)

// The kinds of page.
const (
	branchPage   = 0x01
	leafPage     = 0x02
	freelistPage = 0x10
)

func damage(format string, args ...any) error {
	return fmt.Errorf("%w: %s", tracker.ErrDamaged, fmt.Sprintf(format, args...))
}

// A meta is the content of page 0 or 1. Commits write the two in turn, as their last step.
type meta struct {
	Magic, Version, PageSize, Flags uint32
	Root, Sequence                  uint64
	Freelist, Pages                 uint64
	Transaction, Checksum           uint64
}

func (m meta) encode() []byte {
	data, _ := binary.Append(nil, binary.NativeEndian, m) // it has only numbers
	return data
}

func (m meta) isIntact() bool {
	data, digest := m.encode(), fnv.New64a()
	_, _ = digest.Write(data[:len(data)-8]) // a hash takes anything
	return digest.Sum64() == m.Checksum
}

// metas are both meta pages.
type metas [2]meta

func readMetas(file io.ReaderAt, pageSize int64) (both metas, err error) {
	for id := range both {
		content := io.NewSectionReader(file, int64(id)*pageSize+pageHeaderSize, pageSize)
		if err := binary.Read(content, binary.NativeEndian, &both[id]); err != nil {
			return both, err
		}
	}
	return both, nil
}

// newer returns the id of the page that the last commit wrote.
func (m metas) newer() int {
	if m[1].Transaction > m[0].Transaction {
		return 1
	}
	return 0
}

func (m metas) latest() meta { return m[m.newer()] }

// A span is a part of the file, of which only the first bytes are held in memory.
type span struct {
	file        io.ReaderAt
	pageID      uint64 // the page that the span is in
	start, size int64
	head        []byte // the first bytes
}

func (s span) damage(what string) error { return damage("page %d %s", s.pageID, what) }

// part returns a span within this one.
func (s span) part(offset, size int64) (span, error) {
	if offset+size > s.size {
		return span{}, s.damage("has content beyond its end")
	}
	held := int64(len(s.head))
	return span{s.file, s.pageID, s.start + offset, size, s.head[min(offset, held):min(offset+size, held)]}, nil
}

// read returns some of the bytes. The caller bounds their number.
func (s span) read(offset, size int64) ([]byte, error) {
	part, err := s.part(offset, size)
	if err != nil || int64(len(part.head)) == size {
		return part.head, err
	}
	data := make([]byte, size)
	_, err = s.file.ReadAt(data, part.start)
	return data, err
}

// A page is a span with what its header says.
type page struct {
	span
	id       uint64
	kind     uint16
	count    int64
	overflow uint64
}

func pageAt(s span) (page, error) {
	header, err := s.read(0, pageHeaderSize)
	if err != nil {
		return page{}, err
	}
	order := binary.NativeEndian
	return page{s, order.Uint64(header), order.Uint16(header[8:]), int64(order.Uint16(header[10:])), uint64(order.Uint32(header[12:]))}, nil
}

// An element is a key with a child page, in a branch, or with a value, in a leaf.
type element struct {
	key   []byte
	child uint64
	value span
	flags uint32 // 1 if the value is a bucket, and otherwise 0
}

// elements visits the elements of a branch or a leaf. Their keys and values must follow the table without gaps, as bbolt writes them.
func (p page) elements(visit func(element) error) error {
	const longestKey = 32 << 10
	table, err := p.read(pageHeaderSize, p.count*elementSize)
	if err != nil {
		return err
	}
	next := pageHeaderSize + int64(len(table))
	for at := int64(0); at < int64(len(table)); at += elementSize {
		field := func(i int64) int64 { return int64(binary.NativeEndian.Uint32(table[at+4*i:])) }
		var e element
		var offset, keySize, valueSize int64
		if p.kind == branchPage {
			offset, keySize, e.child = field(0), field(1), binary.NativeEndian.Uint64(table[at+8:])
		} else {
			e.flags, offset, keySize, valueSize = uint32(field(0)), field(1), field(2), field(3)
		}
		if pageHeaderSize+at+offset != next || keySize == 0 || keySize > longestKey {
			return p.damage("has a key out of place")
		}
		e.key, err = p.read(next, keySize)
		if err != nil {
			return err
		}
		e.value, err = p.part(next+keySize, valueSize)
		if err != nil {
			return err
		}
		if err := visit(e); err != nil {
			return err
		}
		next += keySize + valueSize
	}
	return nil
}
