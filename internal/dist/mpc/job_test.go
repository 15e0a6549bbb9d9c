package mpc

import (
	"slices"

	"pgregory.net/rapid"

	"github.com/corrclust/corrclust/internal/dist/comm"
	"github.com/corrclust/corrclust/internal/dist/shard"
	"github.com/corrclust/corrclust/spec"
)

// job is a number of ranks and the size of their buffers.
type job struct{ ranks, bufferSize int }

// drawJob often draws buffers so small that every round is cut into pieces.
func drawJob(t *rapid.T) job {
	return job{rapid.IntRange(1, 16).Draw(t, "ranks"), rapid.SampledFrom([]int{0, 1 << 13}).Draw(t, "buffer")}
}

func drawSeed(t *rapid.T) spec.Seed { return spec.Seed(rapid.Uint64().Draw(t, "seed")) }

// edgesOf lists a graph with its vertex numbers as ids, so that the two agree.
func edgesOf(g *spec.Graph) []Edge {
	var edges []Edge
	for v := range int32(g.Vertices()) {
		edges = append(edges, Edge{v, v})
	}
	for p := range g.Pairs() {
		edges = append(edges, Edge{p.U, p.V})
	}
	return edges
}

// run deals the edges out to the ranks, and returns what each makes of its share.
func run[T any](t rapid.TB, j job, edges []Edge, work func(*Graph) T) []T {
	t.Helper()
	results := make([]T, j.ranks)
	err := comm.RunInProcess(j.ranks, j.bufferSize, func(c *comm.Comm) {
		own := edges[len(edges)*c.Rank()/j.ranks : len(edges)*(c.Rank()+1)/j.ranks]
		g, err := Distribute(c, slices.Clone(own))
		if err != nil {
			panic(err)
		}
		results[c.Rank()] = work(g)
	})
	if err != nil {
		t.Fatal(err)
	}
	return results
}

// share returns the part of a clustering that g owns.
func share(g *Graph, c spec.Clustering) []label { return labelsOf(c[g.First:][:g.Rows()]) }

// gatherValues assembles a function on pairs from its values on the arcs and the
// other pairs of all ranks.
func gatherValues(g *Graph, z primal) []spec.PairValue {
	var own []spec.PairValue
	for row := range g.Rows() {
		for arc, end := g.arcs(row); arc < end; arc++ {
			own = append(own, spec.PairValue{Pair: spec.NewPair(g.Vertex(row), g.heads[arc]), Value: z.similar(arc)})
		}
	}
	for p, value := range z.others {
		own = append(own, spec.PairValue{Pair: spec.NewPair(p.Home, p.Away), Value: value})
	}
	all := comm.Concat(g.Comm, own)
	slices.SortFunc(all, func(a, b spec.PairValue) int { return a.Compare(b.Pair) })
	return slices.Compact(all) // if two opposite arcs disagree, both stay, and spec rejects them
}

// atHome yields the dissimilar pairs of values that are at home on this rank.
func atHome(g *Graph, values []spec.PairValue) func(func(shard.Pair, float64) bool) {
	return func(yield func(shard.Pair, float64) bool) {
		for _, e := range values {
			p := shard.NewPair(e.U, e.V)
			if g.Owner(p.Home) != g.Comm.Rank() {
				continue
			}
			if _, similar := g.findArc(p.Home, p.Away); !similar && !yield(p, e.Value) {
				return
			}
		}
	}
}

// arcPairs returns the pair of each arc.
func arcPairs(g *Graph) (pairs []spec.Pair) {
	for row := range g.Rows() {
		for arc, end := g.arcs(row); arc < end; arc++ {
			pairs = append(pairs, spec.NewPair(g.Vertex(row), g.heads[arc]))
		}
	}
	return pairs
}

func (g *Graph) triangles(wedges []wedge) (triangles []spec.Triangle) {
	for _, w := range wedges {
		triangles = append(triangles, g.triangle(w))
	}
	return triangles
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}
