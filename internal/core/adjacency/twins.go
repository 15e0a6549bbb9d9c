package adjacency

import (
	"github.com/corrclust/corrclust/internal/core/pool"
	"github.com/corrclust/corrclust/spec"
)

// Twins labels each vertex with the smallest vertex that has the same closed
// neighbourhood. An edge lies in an open triangle exactly when its ends are not
// twins, and an optimal clustering never parts twins.
func Twins(g *spec.Graph, workers *pool.Pool) []int32 {
	const verticesPerTask = 1024
	n := g.Vertices()
	fingerprint := make([]uint32, n)
	workers.Ranges(n, verticesPerTask, func(_, from, to int) {
		for u := int32(from); u < int32(to); u++ {
			sum := scramble(u)
			for _, v := range g.Neighbors(u) {
				sum += scramble(v)
			}
			fingerprint[u] = sum
		}
	})
	twin := make([]int32, n)
	workers.Ranges(n, verticesPerTask, func(_, from, to int) {
		for u := int32(from); u < int32(to); u++ {
			twin[u] = u
			for _, v := range g.Neighbors(u) {
				if v < u && fingerprint[v] == fingerprint[u] && areTwins(g, u, v) {
					twin[u] = v
					break
				}
			}
		}
	})
	return twin
}

func scramble(v int32) uint32 {
	x := uint64(v+1) * 0x9e3779b97f4a7c15
	return uint32((x ^ x>>29) * 0xbf58476d1ce4e5b9 >> 32)
}

// areTwins compares the neighbours of two similar vertices, but for each other.
func areTwins(g *spec.Graph, u, v int32) bool {
	if g.Degree(u) != g.Degree(v) {
		return false
	}
	others := g.Neighbors(v)
	for _, w := range g.Neighbors(u) {
		if w == v {
			continue
		}
		if others[0] == u {
			others = others[1:]
		}
		if others[0] != w {
			return false
		}
		others = others[1:]
	}
	return true
}
