package mpc

import (
	"math"
	"slices"

	"github.com/corrclust/corrclust/internal/dist/comm"
)

// label names a cluster, and a clustering is a label for each row.
//
// The owner of vertex v keeps the clusters 2v and 2v+1, whoever their members are.
// At least half of all labels are thus unused, and a guess soon finds one.
type label uint32

func (g *Graph) keeper(l label) int { return g.Owner(int32(l / 2)) }

// ledgerIndex is a cluster's position among the ledgerSize that its keeper has.
func (g *Graph) ledgerIndex(l label) int { return int(l) - 2*int(g.First) }
func (g *Graph) ledgerSize() int         { return 2 * len(g.ids) }

// labelsOf turns a vertex for each row into a clustering.
func labelsOf(pivots []int32) []label {
	labels := make([]label, len(pivots))
	for row, pivot := range pivots {
		labels[row] = 2 * label(pivot)
	}
	return labels
}

// clusterSizes returns the sizes of the clusters that this rank keeps.
func clusterSizes(g *Graph, labels []label) []int32 {
	sizes := make([]int32, g.ledgerSize())
	comm.Send(g.Comm, func(post func(int, label)) {
		for _, l := range labels {
			post(g.keeper(l), l)
		}
	}, func(l label) { sizes[g.ledgerIndex(l)]++ })
	return sizes
}

// measure returns the cost of a clustering and its number of clusters, from the
// labels alone.
func measure(g *Graph, labels []label) (cost, clusters int64) {
	var joined, arcsInside int64
	for _, size := range clusterSizes(g, labels) {
		joined += int64(size) * int64(size-1) / 2
		clusters += int64(min(size, 1))
	}
	atHead := headValues(g, labels)
	for row, l := range labels {
		first, end := g.arcs(int32(row))
		arcsInside += count(atHead[first:end], l)
	}
	// An edge inside a cluster is neither split nor wrongly joined, and has two arcs.
	return g.edges + comm.Sum(g.Comm, joined-arcsInside), comm.Sum(g.Comm, clusters)
}

func count(labels []label, wanted label) (n int64) {
	for _, l := range labels {
		if l == wanted {
			n++
		}
	}
	return n
}

// smallestMembers returns, per row, the smallest vertex of its cluster.
func smallestMembers(g *Graph, labels []label) []int32 {
	type member struct {
		label  label
		vertex int32
	}
	smallest := slices.Repeat([]int32{math.MaxInt32}, g.ledgerSize())
	comm.Send(g.Comm, func(post func(int, member)) {
		for row, l := range labels {
			post(g.keeper(l), member{l, g.Vertex(int32(row))})
		}
	}, func(m member) {
		i := g.ledgerIndex(m.label)
		smallest[i] = min(smallest[i], m.vertex)
	})
	pivots := make([]int32, len(labels))
	comm.Ask(g.Comm, func(ask func(int, label, int)) {
		for row, l := range labels {
			ask(g.keeper(l), l, row)
		}
	}, func(l label) int32 { return smallest[g.ledgerIndex(l)] }, func(row int, v int32) { pivots[row] = v })
	return pivots
}
