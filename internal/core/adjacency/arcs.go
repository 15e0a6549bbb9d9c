package adjacency

import (
	"slices"

	"github.com/corrclust/corrclust/spec"
)

// EdgeNumbers maps each arc to its edge's position in g.Pairs().
func EdgeNumbers(g *spec.Graph) []int32 {
	edgeOf := make([]int32, 2*g.Edges())
	edge := int32(0)
	forEachEdge(g, func(arc, reverse int32) {
		edgeOf[arc], edgeOf[reverse] = edge, edge
		edge++
	})
	return edgeOf
}

// ReverseArcs maps each arc to the arc in the other direction.
func ReverseArcs(g *spec.Graph) []int32 {
	reverseOf := make([]int32, 2*g.Edges())
	forEachEdge(g, func(arc, reverse int32) { reverseOf[arc], reverseOf[reverse] = reverse, arc })
	return reverseOf
}

// forEachEdge needs no search, because it meets the smaller neighbours of each
// vertex in the order of that vertex's arcs.
func forEachEdge(g *spec.Graph, visit func(arc, reverse int32)) {
	nextArc := make([]int32, g.Vertices())
	for v := range nextArc {
		nextArc[v] = g.FirstArc(int32(v))
	}
	for u := range int32(g.Vertices()) {
		for i, v := range g.Neighbors(u) {
			if u < v {
				visit(g.FirstArc(u)+int32(i), nextArc[v])
				nextArc[v]++
			}
		}
	}
}

// Arc returns the arc from u to its neighbour v.
func Arc(g *spec.Graph, u, v int32) int32 {
	i, _ := slices.BinarySearch(g.Neighbors(u), v)
	return g.FirstArc(u) + int32(i)
}
