package bolt

import (
	"bytes"
	"context"
	"encoding/binary"
	"math"
	"os"
)

// This file checks the structure of a journal. bbolt has checksums only for its meta pages, and believes
// the rest: it would follow a branch that points to itself, and write over a page in use that is listed as free.
//
// The check walks the tree of each bucket and then the list of free pages, and claims every page that it
// meets. No page may be claimed twice, so the time is bounded by the size of the file, and the memory
// by a byte for each page. Values are not read, since each has a checksum of its own.

// A checker is one walk through a file.
type checker struct {
	file     *os.File
	pageSize int64
	claimed  []bool
}

// check returns an error unless bbolt can safely read and write a file, and the file has every version up to its last.
func check(ctx context.Context, file *os.File, pageSize int64) error {
	m, err := checkMetas(file, pageSize)
	if err != nil {
		return err
	}
	c := &checker{file, pageSize, make([]bool, m.Pages)}
	buckets := map[string]span{}
	err = c.tree(ctx, m.Root, func(e element) error {
		if e.flags != 1 {
			return errNotJournal
		}
		buckets[string(e.key)] = e.value
		return nil
	})
	if err != nil {
		return err
	}
	isNew := len(buckets) == 0 && m.Transaction <= 1
	if !isNew && (buckets[records].size == 0 || buckets[checkpoints].size == 0) {
		return errNotJournal
	}
	for name, value := range buckets {
		if err := c.bucket(ctx, name, value); err != nil {
			return err
		}
	}
	return c.freelist(m.Freelist)
}

// checkMetas returns the newer meta page. If that were damaged, bbolt would
// fall back on the other without a word, and lose the last changes.
func checkMetas(file *os.File, pageSize int64) (meta, error) {
	info, err := file.Stat()
	if err != nil {
		return meta{}, err
	}
	both, err := readMetas(file, pageSize)
	if err != nil {
		return meta{}, err
	}
	for id, m := range both {
		if !m.isIntact() || m.PageSize == 0 || int64(m.PageSize) != pageSize {
			return meta{}, damage("page %d fails its checksum", id)
		}
		if m.Pages > uint64(info.Size()/pageSize) {
			return meta{}, damage("the file was cut short")
		}
	}
	return both.latest(), nil
}

// claim accounts for a page, which must be neither a meta page nor accounted for already.
func (c *checker) claim(id uint64) error {
	switch {
	case id < 2 || id >= uint64(len(c.claimed)):
		return damage("it refers to page %d, which is out of range", id)
	case c.claimed[id]:
		return damage("page %d has two uses", id)
	}
	c.claimed[id] = true
	return nil
}

// load claims a page and its overflow pages, and reads the first of them.
func (c *checker) load(id uint64) (page, error) {
	if err := c.claim(id); err != nil {
		return page{}, err
	}
	first := span{c.file, id, int64(id) * c.pageSize, c.pageSize, make([]byte, c.pageSize)}
	if _, err := c.file.ReadAt(first.head, first.start); err != nil {
		return page{}, err
	}
	p, err := pageAt(first)
	if err != nil {
		return page{}, err
	}
	if p.id != id || p.overflow >= uint64(len(c.claimed))-id {
		return page{}, p.damage("has a wrong header")
	}
	for i := range p.overflow {
		if err := c.claim(id + 1 + i); err != nil {
			return page{}, err
		}
		p.size += c.pageSize
	}
	return p, nil
}

// tree visits the elements of the leaves below a root page, from left to right.
func (c *checker) tree(ctx context.Context, root uint64, visit func(element) error) error {
	const deepest = 64 // a branch has two children or more
	visit = ascending(visit)
	// first is the key that the page's parent has for it, which must be the page's first key. It is nil for the root.
	var descend func(id uint64, first []byte, depth int) error
	descend = func(id uint64, first []byte, depth int) error {
		if err := ctx.Err(); err != nil {
			return err
		}
		p, err := c.load(id)
		if err != nil {
			return err
		}
		mayBeEmpty := p.kind == leafPage && id == root
		if p.kind != leafPage && p.kind != branchPage || p.count == 0 && !mayBeEmpty || depth > deepest {
			return p.damage("has a wrong header")
		}
		return p.elements(func(e element) error {
			if first != nil && !bytes.Equal(e.key, first) {
				return p.damage("has a key out of order")
			}
			first = nil
			if p.kind == branchPage {
				return descend(e.child, e.key, depth+1)
			}
			return visit(e)
		})
	}
	return descend(root, nil, 0)
}

// bucket checks a bucket, given its value in the root bucket. The keys of the records must count from 0 up to the bucket's sequence.
func (c *checker) bucket(ctx context.Context, name string, value span) error {
	header, err := value.read(0, bucketHeaderSize)
	if err != nil {
		return err
	}
	root, sequence := binary.NativeEndian.Uint64(header), binary.NativeEndian.Uint64(header[8:])
	var count uint64
	visit := func(e element) error {
		if e.flags != 0 || name == records && (len(e.key) != 8 || binary.BigEndian.Uint64(e.key) != count) {
			return e.value.damage("has a wrong key")
		}
		count++
		return nil
	}
	if value.size == bucketHeaderSize {
		err = c.tree(ctx, root, visit)
	} else {
		err = inline(value, root, visit)
	}
	if err == nil && name == records && count != sequence {
		return damage("it has %d records, and should have %d", count, sequence)
	}
	return err
}

// inline visits the elements of a small bucket, whose only leaf follows its header.
func inline(value span, root uint64, visit func(element) error) error {
	rest, err := value.part(bucketHeaderSize, value.size-bucketHeaderSize)
	if err != nil {
		return err
	}
	p, err := pageAt(rest)
	if err != nil {
		return err
	}
	if root != 0 || p.id != 0 || p.kind != leafPage || p.overflow != 0 {
		return p.damage("has a bucket with a wrong header")
	}
	return p.elements(ascending(visit))
}

// ascending wraps a visitor of leaves, so that it refuses a key that is not greater than the one before.
func ascending(visit func(element) error) func(element) error {
	var last []byte
	return func(e element) error {
		if bytes.Compare(e.key, last) <= 0 {
			return e.value.damage("has a key out of order")
		}
		last = e.key
		return visit(e)
	}
}

// freelist claims the pages that are listed as free. One that the list leaves out only takes up room.
func (c *checker) freelist(id uint64) error {
	if id == math.MaxUint64 { // there is no list, so bbolt works it out from the trees
		return nil
	}
	p, err := c.load(id)
	if err != nil {
		return err
	}
	offset, count := int64(pageHeaderSize), uint64(p.count)
	if count == math.MaxUint16 { // the count did not fit in the header, and comes first
		long, err := p.read(offset, 8)
		if err != nil {
			return err
		}
		offset, count = offset+8, binary.NativeEndian.Uint64(long)
	}
	if p.kind != freelistPage || count > uint64(len(c.claimed)) {
		return p.damage("has a wrong header")
	}
	list, err := p.read(offset, 8*int64(count))
	for ; err == nil && len(list) > 0; list = list[8:] {
		if free := binary.NativeEndian.Uint64(list); c.claim(free) != nil {
			return damage("its list of free pages has page %d, which is not free", free)
		}
	}
	return err
}
