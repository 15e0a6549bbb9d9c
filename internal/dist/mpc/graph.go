package mpc

import (
	"github.com/corrclust/corrclust/internal/dist/comm"
	"github.com/corrclust/corrclust/spec"
)

// Graph is one rank's share of a graph.
//
// Vertices are numbered from 0 in increasing order of id. Each rank owns a range
// of them, with every arc that leaves them. A vertex has the same number on all
// ranks; a row is its position on its owner, and arcs too are numbered per rank.
type Graph struct {
	comm   *comm.Comm
	starts []int32 // per rank, its first vertex; then the number of vertices
	first  int32   // this rank's first vertex
	edges  int64

	ids      []int64 // per row
	firstArc []int32 // per row; then the number of arcs
	heads    []int32 // per arc, increasing within a row
	mirrors  []int32 // per arc, the opposite arc, on the owner of the head
}

// Vertices returns the number of vertices on all ranks.
func (g *Graph) Vertices() int64 { return int64(g.starts[len(g.starts)-1]) }

// Edges returns the number of similar pairs on all ranks.
func (g *Graph) Edges() int64 { return g.edges }

func (g *Graph) rows() int32            { return int32(len(g.ids)) }
func (g *Graph) row(v int32) int32      { return v - g.first }
func (g *Graph) vertex(row int32) int32 { return row + g.first }

func (g *Graph) arcs(row int32) (first, end int32) { return g.firstArc[row], g.firstArc[row+1] }

// findArc looks for the arc from u, which this rank owns, to v.
func (g *Graph) findArc(u, v int32) (arc int32, found bool) {
	first, end := g.arcs(g.row(u))
	arc = first + int32(rangeOf(g.heads[first:end], v))
	return arc, arc < end && g.heads[arc] == v
}

func (g *Graph) owner(v int32) int { return rangeOf(g.starts[:len(g.starts)-1], v) }

// rangeOf returns the last position of an increasing list whose entry is at most
// x, or 0. It is called for every message, and unlike [slices.BinarySearch] does
// not branch on x, which would be unpredictable.
func rangeOf[T int32 | int64](starts []T, x T) int {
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

// pair is a pair of vertices whose state is kept by the owner of home.
type pair struct{ home, away int32 }

// newPair picks the home by a hash, so that low and high ranks keep equally many.
func newPair(u, v int32) pair {
	u, v = min(u, v), max(u, v)
	if uint32(u^v)*0x9e3779b1>>31 == 0 {
		return pair{u, v}
	}
	return pair{v, u}
}

// arcValue is a message to an arc.
type arcValue[T comparable] struct {
	arc   int32
	value T
}

// headValues returns, for each arc, the value that the row of its head has.
func headValues[T comparable](g *Graph, values []T) []T {
	atHead := make([]T, len(g.heads))
	comm.Send(g.comm, func(post func(int, arcValue[T])) {
		for row := range g.rows() {
			for arc, end := g.arcs(row); arc < end; arc++ {
				post(g.owner(g.heads[arc]), arcValue[T]{g.mirrors[arc], values[row]})
			}
		}
	}, func(m arcValue[T]) { atHead[m.arc] = m.value })
	return atHead
}

// idsOf returns the ids of any vertices.
func (g *Graph) idsOf(vertices []int32) []int64 {
	ids := make([]int64, len(vertices))
	comm.Ask(g.comm, func(ask func(int, int32, int)) {
		for i, v := range vertices {
			ask(g.owner(v), v, i)
		}
	}, func(v int32) int64 { return g.ids[g.row(v)] }, func(i int, id int64) { ids[i] = id })
	return ids
}

// twinArcs marks the arcs whose ends have the same closed neighbourhood. Such an
// edge is in no open triangle, so leaving it out makes cliques cost nothing.
// Neighbourhoods are compared by a 64-bit hash; no bound relies on the outcome.
func (g *Graph) twinArcs() []bool {
	const hash = spec.Seed(0)
	sums := make([]uint64, g.rows())
	for row := range g.rows() {
		sums[row] = hash.Rank(g.vertex(row))
		for arc, end := g.arcs(row); arc < end; arc++ {
			sums[row] += hash.Rank(g.heads[arc])
		}
	}
	atHead := headValues(g, sums)
	twin := make([]bool, len(g.heads))
	for row := range g.rows() {
		for arc, end := g.arcs(row); arc < end; arc++ {
			twin[arc] = atHead[arc] == sums[row]
		}
	}
	return twin
}
