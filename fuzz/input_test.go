package fuzz

import (
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/corrclust/corrclust/internal/testkit/naive"
	"github.com/corrclust/corrclust/internal/testkit/testgraph"
	"github.com/corrclust/corrclust/reference"
	"github.com/corrclust/corrclust/spec"
)

// input is what a fuzz target draws its options from. Every byte string is
// valid, and a small change to it makes a small change to the case.
type input struct {
	bytes []byte
	seed  spec.Seed
}

// below returns a number less than n, or 0 once the bytes have run out.
func (in *input) below(n int) int {
	if len(in.bytes) == 0 {
		return 0
	}
	choice := int(in.bytes[0]) % n
	in.bytes = in.bytes[1:]
	return choice
}

func (in *input) workers() int { return 1 + in.below(4) }

// values gives each pair of g one of the choices, and lists those that differ
// from the first.
func (in *input) values(g *spec.Graph, choices ...float64) []spec.PairValue {
	var values []spec.PairValue
	for _, p := range naive.Pairs(g.Vertices()) {
		if i := in.below(len(choices)); i > 0 {
			values = append(values, spec.PairValue{Pair: p, Value: choices[i]})
		}
	}
	return values
}

// bitOf numbers the pairs so that adding a vertex moves none of them.
func bitOf(p spec.Pair) int { return int(p.V*(p.V-1)/2 + p.U) }

func decodeGraph(n int, edges []byte) *spec.Graph {
	var pairs []spec.Pair
	for _, p := range naive.Pairs(n) {
		if bit := bitOf(p); bit/8 < len(edges) && edges[bit/8]>>(bit%8)&1 == 1 {
			pairs = append(pairs, p)
		}
	}
	return testgraph.FromPairs(n, pairs)
}

func encodeEdges(g *spec.Graph) []byte {
	edges := make([]byte, bitOf(spec.Pair{V: int32(g.Vertices())})/8+1)
	for p := range g.Pairs() {
		edges[bitOf(p)/8] |= 1 << (bitOf(p) % 8)
	}
	return edges
}

// fuzzGraphs fuzzes a target on graphs of at most maxVertices vertices. Its
// seeds are named graphs and generated shapes, besides those in testdata.
func fuzzGraphs(f *testing.F, maxVertices int, target func(*testing.T, *spec.Graph, *input)) {
	seeds := []*spec.Graph{
		testgraph.New(0), testgraph.Path(2), testgraph.Path(3), testgraph.Path(5), testgraph.Cycle(5),
		testgraph.Star(maxVertices - 1), testgraph.Clique(maxVertices),
	}
	generated := rapid.Custom(func(t *rapid.T) *spec.Graph { return Graph(t, maxVertices) })
	for i := range 2 * len(shapes) {
		seeds = append(seeds, generated.Example(i))
	}
	for i, g := range seeds {
		options := make([]byte, 320)
		for j := range options {
			options[j] = byte(spec.Seed(i).Derive(uint64(j)))
		}
		f.Add(uint8(g.Vertices()), encodeEdges(g), options, uint64(i))
	}
	f.Fuzz(func(t *testing.T, n uint8, edges, options []byte, seed uint64) {
		target(t, decodeGraph(int(n)%(maxVertices+1), edges), &input{options, spec.Seed(seed)})
	})
}

func TestSeedsSurviveEncoding(t *testing.T) {
	Check(t, func(t *rapid.T) {
		g := Graph(t, 20)
		if got := decodeGraph(g.Vertices(), encodeEdges(g)); !slices.Equal(slices.Collect(got.Pairs()), slices.Collect(g.Pairs())) {
			t.Fatalf("the edges are now %v", slices.Collect(got.Pairs()))
		}
	})
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func optimum(t *testing.T, g *spec.Graph) int64 {
	t.Helper()
	_, cost, err := reference.Optimum(g)
	must(t, err)
	return cost
}
