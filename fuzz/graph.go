package fuzz

import (
	"iter"
	"maps"
	"math/rand/v2"
	"slices"

	"pgregory.net/rapid"

	"github.com/corrclust/corrclust/internal/testkit/naive"
	"github.com/corrclust/corrclust/internal/testkit/testgraph"
	"github.com/corrclust/corrclust/spec"
)

// Graph draws a graph of at most maxVertices vertices: a star, near-clique,
// planted clustering, bipartite graph, hubs, many components, a cycle or noise,
// with a few pairs flipped and the vertices shuffled.
func Graph(t *rapid.T, maxVertices int) *spec.Graph {
	return rapid.Custom(func(t *rapid.T) sketch { return drawSketch(t, 0, maxVertices) }).Draw(t, "graph").build()
}

// Connected draws a [Graph] that meets the assumptions of Algorithm 1: it is
// connected and not complete. maxVertices must be 3 or more.
func Connected(t *rapid.T, maxVertices int) *spec.Graph {
	return rapid.Custom(func(t *rapid.T) sketch {
		s := drawSketch(t, 3, maxVertices)
		s.connect()
		if len(s.Edges) == s.Vertices*(s.Vertices-1)/2 {
			s.Edges = s.Edges[1:]
		}
		return s
	}).Draw(t, "graph").build()
}

// AllGraphs yields every labelled graph on n vertices, for n up to 11.
func AllGraphs(n int) iter.Seq[*spec.Graph] {
	return func(yield func(*spec.Graph) bool) {
		pairs := naive.Pairs(n)
		for mask := range uint64(1) << len(pairs) {
			s := sketch{Vertices: n}
			for i, p := range pairs {
				if mask>>i&1 == 1 {
					s.add(p)
				}
			}
			if !yield(s.build()) {
				return
			}
		}
	}
}

// sketch is a graph in the form in which a failure prints it.
type sketch struct {
	Shape    string
	Vertices int
	Edges    [][2]int32
}

func drawSketch(t *rapid.T, minVertices, maxVertices int) sketch {
	n, random := rapid.IntRange(minVertices, maxVertices).Draw(t, "vertices"), drawRandom(t)
	// rapid favours small numbers, so most sizes are raised in ways that shrinking can undo.
	for range 2 {
		if rapid.Bool().Draw(t, "larger") {
			n += random.IntN(maxVertices - n + 1)
		}
	}
	names := slices.Sorted(maps.Keys(shapes))
	s := sketch{Shape: names[random.IntN(len(names))], Vertices: n}
	pairs := naive.Pairs(s.Vertices)
	flips := rapid.SliceOfN(rapid.IntRange(0, len(pairs)), 0, 3).Draw(t, "flips")
	similar, place := shapes[s.Shape](s.Vertices, random), random.Perm(s.Vertices)
	for i, p := range pairs {
		u, v := place[p.U], place[p.V]
		if similar(min(u, v), max(u, v)) != slices.Contains(flips, i) {
			s.add(p)
		}
	}
	return s
}

func (s *sketch) add(p spec.Pair) { s.Edges = append(s.Edges, [2]int32{p.U, p.V}) }

// connect joins each component to the vertex before its first.
func (s *sketch) connect() {
	g := s.build()
	reached := make([]bool, s.Vertices)
	var visit func(int32)
	visit = func(u int32) {
		reached[u] = true
		for _, v := range g.Neighbors(u) {
			if !reached[v] {
				visit(v)
			}
		}
	}
	visit(0)
	for v := range int32(s.Vertices) {
		if !reached[v] {
			s.add(spec.NewPair(v-1, v))
			visit(v)
		}
	}
}

func (s sketch) build() *spec.Graph {
	pairs := make([]spec.Pair, len(s.Edges))
	for i, e := range s.Edges {
		pairs[i] = spec.NewPair(e[0], e[1])
	}
	return testgraph.FromPairs(s.Vertices, pairs)
}

// drawRandom gives unbiased choices. It draws two words, because one would too
// often be the same small number.
func drawRandom(t *rapid.T) *rand.Rand {
	return rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "seed"), rapid.Uint64().Draw(t, "stream")))
}
