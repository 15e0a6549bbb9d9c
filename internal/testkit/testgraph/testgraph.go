// Package testgraph builds the small named graphs that tests speak of.
package testgraph

import (
	"slices"

	"github.com/corrclust/corrclust/internal/testkit/naive"
	"github.com/corrclust/corrclust/spec"
)

// New builds a graph from the ends of its edges, two numbers to an edge.
// It panics if they are not vertices.
func New(n int, ends ...int32) *spec.Graph {
	pairs := make([]spec.Pair, len(ends)/2)
	for i := range pairs {
		pairs[i] = spec.NewPair(ends[2*i], ends[2*i+1])
	}
	return FromPairs(n, pairs)
}

// FromPairs is [spec.NewGraph], but panics on an error.
func FromPairs(n int, pairs []spec.Pair) *spec.Graph {
	g, err := spec.NewGraph(n, pairs)
	if err != nil {
		panic(err)
	}
	return g
}

// Path joins each of n vertices to the next.
func Path(n int) *spec.Graph {
	return joinEach(n, n-1, func(v int32) int32 { return v + 1 })
}

// Cycle is a [Path] with its ends joined.
func Cycle(n int) *spec.Graph {
	return joinEach(n, n, func(v int32) int32 { return (v + 1) % int32(n) })
}

// Star has the leaves 0 to leaves-1, and the centre last.
func Star(leaves int) *spec.Graph {
	return joinEach(leaves+1, leaves, func(int32) int32 { return int32(leaves) })
}

// Clique joins all of n vertices.
func Clique(n int) *spec.Graph { return FromPairs(n, naive.Pairs(n)) }

// Grid returns a square of side × side vertices, each similar to the four around it.
func Grid(side int32) *spec.Graph {
	var pairs []spec.Pair
	for v := range side * side {
		if v%side > 0 {
			pairs = append(pairs, spec.Pair{U: v - 1, V: v})
		}
		if v >= side {
			pairs = append(pairs, spec.Pair{U: v - side, V: v})
		}
	}
	return FromPairs(int(side*side), pairs)
}

// joinEach joins each of the first count vertices to its partner.
func joinEach(n, count int, partner func(int32) int32) *spec.Graph {
	var pairs []spec.Pair
	for v := range int32(count) {
		pairs = append(pairs, spec.NewPair(v, partner(v)))
	}
	return FromPairs(n, pairs)
}

// Random makes each pair of n vertices similar with the given chance.
func Random(n int, chance float64, seed spec.Seed) *spec.Graph {
	return FromPairs(n, slices.DeleteFunc(naive.Pairs(n), func(p spec.Pair) bool { return seed.Coin(p) >= chance }))
}

// Bipartite joins each of the first left vertices to each of the right others.
func Bipartite(left, right int) *spec.Graph {
	var pairs []spec.Pair
	for i := range left * right {
		pairs = append(pairs, spec.NewPair(int32(i/right), int32(left+i%right)))
	}
	return FromPairs(left+right, pairs)
}
