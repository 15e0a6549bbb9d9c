package spec

import (
	"cmp"
	"fmt"
	"iter"
	"slices"
)

// The limits keep vertex and arc numbers within 32 bits.
const (
	MaxVertices = 1 << 30
	MaxEdges    = 1<<30 - 1
)

// Pair is an unordered pair of vertices. This module always returns U < V.
type Pair struct{ U, V int32 }

// NewPair returns the pair of u and v with the smaller vertex first.
func NewPair(u, v int32) Pair { return Pair{min(u, v), max(u, v)} }

// Compare orders pairs by U, then by V.
func (p Pair) Compare(q Pair) int { return cmp.Or(cmp.Compare(p.U, q.U), cmp.Compare(p.V, q.V)) }

// Graph holds the similar pairs, its edges, among the vertices 0 to n-1.
// It is immutable, and the zero value is the empty graph.
type Graph struct {
	firstArc []int32
	heads    []int32
}

// NewGraph builds the graph on n vertices. Pairs may come in any order and
// either direction; repeats merge and loops are dropped.
func NewGraph(n int, similar []Pair) (*Graph, error) {
	if err := checkSize(n, len(similar)); err != nil {
		return nil, err
	}
	// Degrees are counted two places ahead, so that filling leaves each start in place.
	first := make([]int32, n+2)
	for _, p := range similar {
		if min(p.U, p.V) < 0 || int(max(p.U, p.V)) >= n {
			return nil, fmt.Errorf("pair (%d, %d) is outside a graph of %d vertices", p.U, p.V, n)
		}
		if p.U != p.V {
			first[p.U+2]++
			first[p.V+2]++
		}
	}
	for v := range n {
		first[v+2] += first[v+1]
	}
	heads := make([]int32, first[n+1])
	for _, p := range similar {
		if p.U != p.V {
			heads[first[p.U+1]] = p.V
			first[p.U+1]++
			heads[first[p.V+1]] = p.U
			first[p.V+1]++
		}
	}
	_ = firstFault(n, func(int) func(int) error { // only to share the work
		return func(v int) error {
			slices.Sort(heads[first[v]:first[v+1]])
			return nil
		}
	})
	kept := 0
	for v := range n {
		row := heads[first[v]:first[v+1]]
		first[v] = int32(kept)
		kept += copy(heads[kept:], slices.Compact(row))
	}
	first[n] = int32(kept)
	return &Graph{firstArc: first[:n+1], heads: heads[:kept:kept]}, nil
}

func checkSize(vertices, pairs int) error {
	if vertices < 0 || vertices > MaxVertices {
		return fmt.Errorf("%d vertices: the number must be from 0 to %d", vertices, MaxVertices)
	}
	if pairs > MaxEdges {
		return fmt.Errorf("%d pairs: the limit is %d", pairs, MaxEdges)
	}
	return nil
}

// Vertices returns the number of vertices.
func (g *Graph) Vertices() int { return max(len(g.firstArc)-1, 0) }

// Edges returns the number of similar pairs.
func (g *Graph) Edges() int { return len(g.heads) / 2 }

// Neighbors returns the vertices similar to v in increasing order.
// The slice belongs to the graph and must not be changed.
func (g *Graph) Neighbors(v int32) []int32 {
	end := g.firstArc[v+1]
	return g.heads[g.firstArc[v]:end:end]
}

// Degree returns the number of vertices similar to v.
func (g *Graph) Degree(v int32) int { return int(g.firstArc[v+1] - g.firstArc[v]) }

// FirstArc numbers both directions of every edge from 0 to 2*Edges()-1:
// the arc from v to Neighbors(v)[i] is FirstArc(v)+i.
func (g *Graph) FirstArc(v int32) int32 { return g.firstArc[v] }

// Has reports whether v is a vertex of the graph.
func (g *Graph) Has(v int32) bool { return v >= 0 && int(v) < g.Vertices() }

// Similar reports whether the vertices u and v are joined by an edge.
func (g *Graph) Similar(u, v int32) bool {
	if g.Degree(u) > g.Degree(v) {
		u, v = v, u
	}
	return holds(g.Neighbors(u), v)
}

// Pairs yields each edge once, in increasing order.
func (g *Graph) Pairs() iter.Seq[Pair] {
	return func(yield func(Pair) bool) {
		for u := range int32(g.Vertices()) {
			for _, v := range g.Neighbors(u) {
				if u < v && !yield(Pair{u, v}) {
					return
				}
			}
		}
	}
}
