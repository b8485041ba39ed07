package search

import (
	"container/heap"
	"unsafe"
)

// A rank orders a queue: by the sum of its parts, and then by the estimate alone.
type rank struct{ cost, estimate float64 }

func (r rank) total() float64 { return r.cost + r.estimate }

// A queue yields items of the least rank first, and those in the order in which
// they came. A search has millions of items but few ranks, so items lie in one
// bucket for each rank and only the buckets are kept in a heap.
type queue[T any] struct {
	buckets map[rank]*bucket[T]
	order   bucketHeap[T]
	latest  *bucket[T] // the last one pushed to, which is nearly always the next
	room    int        // for items, in all buckets
}

type bucket[T any] struct {
	rank  rank
	items []T
	taken int
}

func (q *queue[T]) empty() bool { return len(q.order) == 0 }

func (q *queue[T]) push(r rank, item T) {
	b := q.latest
	if b == nil || b.rank != r {
		b = q.buckets[r]
		if b == nil {
			if q.buckets == nil {
				q.buckets = map[rank]*bucket[T]{}
			}
			b = &bucket[T]{rank: r}
			q.buckets[r] = b
			heap.Push(&q.order, b)
		}
		q.latest = b
	}
	q.room -= cap(b.items)
	b.items = append(b.items, item)
	q.room += cap(b.items)
}

func (q *queue[T]) front() *T { return &q.order[0].items[q.order[0].taken] }

func (q *queue[T]) pop() (rank, T) {
	b := q.order[0]
	item := b.items[b.taken]
	b.taken++
	if b.taken == len(b.items) {
		heap.Pop(&q.order)
		delete(q.buckets, b.rank)
		q.room, q.latest = q.room-cap(b.items), nil
	}
	return b.rank, item
}

func (q *queue[T]) bytes() int64 {
	const perBucket = 112
	var item T
	return int64(q.room)*int64(unsafe.Sizeof(item)) + int64(len(q.order))*perBucket
}

type bucketHeap[T any] []*bucket[T]

func (h bucketHeap[T]) Len() int      { return len(h) }
func (h bucketHeap[T]) Swap(i, j int) { h[i], h[j] = h[j], h[i] }
func (h *bucketHeap[T]) Push(b any)   { *h = append(*h, b.(*bucket[T])) }

func (h bucketHeap[T]) Less(i, j int) bool {
	a, b := h[i].rank, h[j].rank
	return a.total() < b.total() || a.total() == b.total() && a.estimate < b.estimate
}

func (h *bucketHeap[T]) Pop() any {
	last := len(*h) - 1
	b := (*h)[last]
	(*h)[last], *h = nil, (*h)[:last]
	return b
}
