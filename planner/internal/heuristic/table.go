package heuristic

import (
	"math"
	"slices"
)

// A table is a list of rows, stored end to end.
type table struct{ ends, cells []int32 }

func (t *table) row(i int32) []int32 { return t.cells[t.ends[i]:t.ends[i+1]] }
func (t *table) rows() int32         { return int32(max(len(t.ends)-1, 0)) }

func (t *table) add(row ...int32) {
	t.reserve(1, len(row))
	t.cells = append(t.cells, row...)
	t.ends = append(t.ends, int32(len(t.cells)))
}

// invert returns the table that lists, for each value below n, the rows that contain it.
func (t *table) invert(n int) table {
	inverse := table{make([]int32, n+1), make([]int32, len(t.cells))}
	for _, value := range t.cells {
		inverse.ends[value+1]++
	}
	for i := range n {
		inverse.ends[i+1] += inverse.ends[i]
	}
	next := slices.Clone(inverse.ends)
	for i := range t.rows() {
		for _, value := range t.row(i) {
			inverse.cells[next[value]] = i
			next[value]++
		}
	}
	return inverse
}

// reserve makes room for more rows and cells.
func (t *table) reserve(rows, cells int) {
	if t.ends == nil {
		t.ends = []int32{0}
	}
	t.ends, t.cells = slices.Grow(t.ends, rows), slices.Grow(t.cells, cells)
}

// A pagedTable holds rows in pages, so it can grow large without being copied. A row is known by its place.
type pagedTable struct {
	pages [][]int32 // in which each row follows its length
	cells int64
}

const pageBits = 14

func (s *pagedTable) add(row []int32) (place int32) {
	last := len(s.pages) - 1
	if last < 0 || len(s.pages[last])+len(row) >= 1<<pageBits {
		size := max(1<<pageBits, 1+len(row))
		s.pages, s.cells, last = append(s.pages, make([]int32, 0, size)), s.cells+int64(size), last+1
	}
	place = int32(last<<pageBits | len(s.pages[last]))
	s.pages[last] = append(append(s.pages[last], int32(len(row))), row...)
	return place
}

func (s *pagedTable) row(place int32) []int32 {
	rest := s.pages[place>>pageBits][place&(1<<pageBits-1):]
	return rest[1 : 1+rest[0]]
}

// bytes returns the size of the table. When places are about to overflow it returns a huge size, which stops the search.
func (s *pagedTable) bytes() int64 {
	if s.cells > math.MaxInt32/8*7 {
		return 1 << 60
	}
	return 4 * s.cells
}
