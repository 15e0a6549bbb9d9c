// Package shard shares out vertices, their ids and a problem among the ranks.
//
// A function that runs rounds is collective, as in package comm. No result
// depends on the number of ranks.
package shard

import (
	"fmt"
	"math"

	"github.com/corrclust/corrclust/internal/dist/comm"
)

// Range is the vertices that one rank owns. A vertex has the same number on all
// ranks, and a row is its position on its owner.
type Range struct {
	Comm   *comm.Comm
	First  int32
	starts []int32 // per rank, its first vertex; then the number of vertices
}

// NewRange numbers the vertices in order of rank.
func NewRange(c *comm.Comm, own int) (Range, error) {
	starts, total := []int32{0}, 0
	for _, count := range comm.Gather(c, own) {
		total += count
		starts = append(starts, int32(total))
	}
	if total > math.MaxInt32 {
		return Range{}, fmt.Errorf("the graph has %d vertices: the limit is %d", total, math.MaxInt32)
	}
	return Range{c, starts[c.Rank()], starts}, nil
}

// Vertices returns the number of vertices on all ranks.
func (r *Range) Vertices() int64 { return int64(r.starts[len(r.starts)-1]) }

// Has reports whether any rank has v.
func (r *Range) Has(v int32) bool { return v >= 0 && int64(v) < r.Vertices() }

// Rows returns the number of vertices on this rank.
func (r *Range) Rows() int32 { return r.starts[r.Comm.Rank()+1] - r.First }

// Row returns the position of a vertex that this rank owns.
func (r *Range) Row(v int32) int32 { return v - r.First }

// Vertex returns the vertex of a row.
func (r *Range) Vertex(row int32) int32 { return row + r.First }

// Owner returns the rank of a vertex.
func (r *Range) Owner(v int32) int { return Locate(r.starts[:len(r.starts)-1], v) }

// Locate returns the last position of an increasing list whose entry is at most
// x, or 0. It is called for every message, and unlike [slices.BinarySearch] does
// not branch on x, which would be unpredictable.
func Locate[T int32 | int64](starts []T, x T) int {
	low := 0
	for n := len(starts); n > 1; n -= n / 2 {
		step := 0
		if starts[low+n/2] <= x {
			step = 1
		}
		low += step * (n / 2)
	}
	return low
}

// Pair is a pair of vertices whose state is kept by the owner of Home.
type Pair struct{ Home, Away int32 }

// NewPair picks the home by a hash, so that low and high ranks keep equally many.
func NewPair(u, v int32) Pair {
	u, v = min(u, v), max(u, v)
	if uint32(u^v)*0x9e3779b1>>31 == 0 {
		return Pair{u, v}
	}
	return Pair{v, u}
}

// recent is how many vertices a rank remembers within a round, so that the root of
// a giant component, say, gets few messages from each rank and not one from each member.
const recent = 1 << 10

// Lookup returns, for any vertices, the values that their owners have for their rows.
func Lookup[T any](r *Range, values []T, vertices []int32) []T {
	found := make([]T, len(vertices))
	// firstAsker returns an earlier position of the same vertex, if it remembers one.
	var askers [recent]int
	firstAsker := func(i int) int {
		asker := &askers[vertices[i]%recent]
		if vertices[*asker] != vertices[i] {
			*asker = i
		}
		return *asker
	}
	comm.Ask(r.Comm, func(ask func(int, int32, int)) {
		for i, v := range vertices {
			if firstAsker(i) == i {
				ask(r.Owner(v), v, i)
			}
		}
	}, func(v int32) T { return values[r.Row(v)] }, func(i int, value T) { found[i] = value })
	clear(askers[:])
	for i := range vertices {
		found[i] = found[firstAsker(i)]
	}
	return found
}

// Combine merges the values that are posted to each vertex into that of its row.
// The order and grouping of merges must not matter.
func Combine[T any](r *Range, values []T, merge func(a, b T) T, produce func(post func(v int32, value T))) {
	type message struct {
		value T
		v     int32
		used  bool
	}
	comm.Send(r.Comm, func(post func(int, message)) {
		var waiting [recent]message
		produce(func(v int32, value T) {
			m := &waiting[v%recent]
			if m.used && m.v == v {
				m.value = merge(m.value, value)
				return
			}
			if m.used {
				post(r.Owner(m.v), *m)
			}
			*m = message{value, v, true}
		})
		for _, m := range waiting {
			if m.used {
				post(r.Owner(m.v), m)
			}
		}
	}, func(m message) { values[r.Row(m.v)] = merge(values[r.Row(m.v)], m.value) })
}

// Totals returns, per row, the sum of the amounts that are added to its vertex.
func Totals(r *Range, produce func(add func(v int32, amount int64))) []int64 {
	totals := make([]int64, r.Rows())
	Combine(r, totals, func(a, b int64) int64 { return a + b }, produce)
	return totals
}

// Least is the merge that keeps the smaller vertex.
func Least(a, b int32) int32 { return min(a, b) }

// Identity returns the vertex of each row.
func (r *Range) Identity() []int32 {
	vertices := make([]int32, r.Rows())
	for row := range vertices {
		vertices[row] = r.Vertex(int32(row))
	}
	return vertices
}
