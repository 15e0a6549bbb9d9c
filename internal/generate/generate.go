// Package generate makes seeded random graphs with an exact number of edges.
package generate

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/corrclust/corrclust/internal/core/portable"
	"github.com/corrclust/corrclust/internal/core/rng"
	"github.com/corrclust/corrclust/spec"
)

// The defaults of the options.
const (
	DefaultClusterSize = 12
	DefaultNoise       = 0.2
	DefaultDegree      = 10
	DefaultExponent    = 2.5
)

// MaxEdges keeps a generated graph within the memory of one machine.
const MaxEdges = 200_000_000

// PlantedOptions describe a graph of noisy cliques.
type PlantedOptions struct {
	Edges int
	// ClusterSize is the mean of sizes that are uniform from 1 up.
	ClusterSize int
	// Noise is both the chance that a pair inside a cluster is missing, and the
	// share of edges that join random vertices.
	Noise float64
	Seed  spec.Seed
}

// Planted returns a graph of noisy cliques, with its vertices in random order.
func Planted(o PlantedOptions) (*spec.Graph, error) {
	if err := cmp.Or(checkRange("edges", o.Edges, 0, MaxEdges), checkRange("cluster size", o.ClusterSize, 2, 100_000),
		checkRange("noise", o.Noise, 0, 0.9)); err != nil {
		return nil, err
	}
	random := rng.New(o.Seed)
	inside := int(math.Round((1 - o.Noise) * float64(o.Edges)))
	edges := make([]uint64, 0, o.Edges)
	n := 0
	for len(edges) < inside {
		first, size := n, 1+random.Below(2*o.ClusterSize-1)
		for ; n < first+size && len(edges) < inside; n++ {
			for u := first; u < n && len(edges) < inside; u++ {
				if random.Float64() >= o.Noise {
					edges = append(edges, key(u, n))
				}
			}
		}
	}
	n = max(n, roomFor(o.Edges))
	return fill(n, edges, o.Edges, &random, func() int { return random.Below(n) })
}

// PowerLawOptions describe a graph of the Chung–Lu model.
type PowerLawOptions struct {
	Edges int
	// Degree is the mean degree.
	Degree float64
	// Exponent is γ, where the share of vertices of degree d falls as d^-γ.
	Exponent float64
	Seed     spec.Seed
}

// PowerLaw returns a graph with hubs, with its vertices in random order.
func PowerLaw(o PowerLawOptions) (*spec.Graph, error) {
	if err := cmp.Or(checkRange("edges", o.Edges, 0, MaxEdges), checkRange("degree", o.Degree, 1, 100_000),
		checkRange("exponent", o.Exponent, 2.1, 10)); err != nil {
		return nil, err
	}
	random := rng.New(o.Seed)
	n := max(int(2*float64(o.Edges)/o.Degree), roomFor(o.Edges))
	// Vertex i is drawn in proportion to i^(-1/(γ-1)), by inverting the integral.
	power := (o.Exponent - 1) / (o.Exponent - 2)
	return fill(n, make([]uint64, 0, o.Edges), o.Edges, &random, func() int {
		return min(int(float64(n)*portable.Pow(random.Float64(), power)), n-1)
	})
}

func checkRange[T int | float64](name string, value, low, high T) error {
	if value >= low && value <= high {
		return nil
	}
	return fmt.Errorf("%s %v: it must be from %v to %v", name, value, low, high)
}

// roomFor returns enough vertices for half of all pairs to stay free, so that
// drawing distinct edges ends soon.
func roomFor(edges int) int { return int(math.Ceil(2 * math.Sqrt(float64(edges)))) }

func key(u, v int) uint64 { return uint64(min(u, v))<<32 | uint64(max(u, v)) }

// fill draws edges until total are distinct, and shuffles the vertices.
func fill(n int, edges []uint64, total int, random *rng.Stream, drawVertex func() int) (*spec.Graph, error) {
	drawKey := func() uint64 {
		for {
			if u, v := drawVertex(), drawVertex(); u != v {
				return key(u, v)
			}
		}
	}
	for len(edges) < total {
		edges = append(edges, drawKey())
	}
	slices.Sort(edges)
	edges = slices.Compact(edges)
	// Repeats are few, so their replacements fit in a map.
	sorted, replacements := edges, map[uint64]bool{}
	for len(edges) < total {
		edge := drawKey()
		if _, found := slices.BinarySearch(sorted, edge); !found && !replacements[edge] {
			edges, replacements[edge] = append(edges, edge), true
		}
	}
	name := random.Permutation(n)
	pairs := make([]spec.Pair, len(edges))
	for i, edge := range edges {
		pairs[i] = spec.Pair{U: name[edge>>32], V: name[uint32(edge)]}
	}
	return spec.NewGraph(n, pairs)
}
