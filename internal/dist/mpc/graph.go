package mpc

import (
	"github.com/corrclust/corrclust/internal/dist/comm"
	"github.com/corrclust/corrclust/internal/dist/shard"
	"github.com/corrclust/corrclust/spec"
)

// Graph is one rank's share of a graph.
//
// Vertices are numbered from 0 in increasing order of id. Each rank owns a range
// of them, with every arc that leaves them. A vertex has the same number on all
// ranks; a row is its position on its owner, and arcs too are numbered per rank.
type Graph struct {
	shard.Range
	edges int64

	ids      []int32 // per row
	firstArc []int32 // per row; then the number of arcs
	heads    []int32 // per arc, increasing within a row
	mirrors  []int32 // per arc, the opposite arc, on the owner of the head
}

// Edges returns the number of similar pairs on all ranks.
func (g *Graph) Edges() int64 { return g.edges }

func (g *Graph) arcs(row int32) (first, end int32) { return g.firstArc[row], g.firstArc[row+1] }

// findArc looks for the arc from u, which this rank owns, to v.
func (g *Graph) findArc(u, v int32) (arc int32, found bool) {
	first, end := g.arcs(g.Row(u))
	arc = first + int32(shard.Locate(g.heads[first:end], v))
	return arc, arc < end && g.heads[arc] == v
}

// arcValue is a message to an arc.
type arcValue[T comparable] struct {
	arc   int32
	value T
}

// headValues returns, for each arc, the value that the row of its head has.
func headValues[T comparable](g *Graph, values []T) []T {
	atHead := make([]T, len(g.heads))
	comm.Send(g.Comm, func(post func(int, arcValue[T])) {
		for row := range g.Rows() {
			for arc, end := g.arcs(row); arc < end; arc++ {
				post(g.Owner(g.heads[arc]), arcValue[T]{g.mirrors[arc], values[row]})
			}
		}
	}, func(m arcValue[T]) { atHead[m.arc] = m.value })
	return atHead
}

// twinArcs marks the arcs whose ends have the same closed neighbourhood. Such an
// edge is in no open triangle, so leaving it out makes cliques cost nothing.
// Neighbourhoods are compared by a 64-bit hash; no bound relies on the outcome.
func (g *Graph) twinArcs() []bool {
	const hash = spec.Seed(0)
	sums := make([]uint64, g.Rows())
	for row := range g.Rows() {
		sums[row] = hash.Rank(g.Vertex(row))
		for arc, end := g.arcs(row); arc < end; arc++ {
			sums[row] += hash.Rank(g.heads[arc])
		}
	}
	atHead := headValues(g, sums)
	twin := make([]bool, len(g.heads))
	for row := range g.Rows() {
		for arc, end := g.arcs(row); arc < end; arc++ {
			twin[arc] = atHead[arc] == sums[row]
		}
	}
	return twin
}
