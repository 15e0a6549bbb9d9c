package fuzz

import (
	"testing"

	"pgregory.net/rapid"

	"github.com/corrclust/corrclust/internal/testkit/naive"
	"github.com/corrclust/corrclust/reference"
	"github.com/corrclust/corrclust/spec"
)

func TestGeneratorsKeepTheirPromises(t *testing.T) {
	Check(t, func(t *rapid.T) {
		g := Graph(t, 16)
		if err := spec.CheckAssignment(g, Assignment(t, g)); err != nil {
			t.Fatal(err)
		}
		lengths, _ := Lengths(t, g)
		if err := spec.CheckLengths(g, lengths); err != nil {
			t.Fatal(err)
		}
		if _, err := reference.SolveLP(Connected(t, 5), reference.LPOptions{}); err != nil {
			t.Fatal(err)
		}
	})
}

func TestGeneratorsReachEveryShapeAndSize(t *testing.T) {
	const maxVertices = 12
	seenShapes, seenSizes := map[string]bool{}, map[int]bool{}
	sketches := rapid.Custom(func(t *rapid.T) sketch { return drawSketch(t, 1, maxVertices) })
	for seed := range 200 {
		s := sketches.Example(seed)
		seenShapes[s.Shape], seenSizes[s.Vertices] = true, true
	}
	if len(seenShapes) != len(shapes) || len(seenSizes) != maxVertices {
		t.Errorf("reached only the shapes %v and the sizes %v", seenShapes, seenSizes)
	}
}

func TestLengthsPutTrianglesExactlyAtTheLimit(t *testing.T) {
	ties := rapid.Custom(func(t *rapid.T) bool {
		g := Graph(t, 12)
		lengths, limit := Lengths(t, g)
		for _, triangle := range naive.OpenTriangles(g) {
			if lengths.Of(triangle) == limit {
				return true
			}
		}
		return false
	})
	count := 0
	for seed := range 200 {
		if ties.Example(seed) {
			count++
		}
	}
	if count < 20 {
		t.Errorf("only %d of 200 inputs have a triangle at the limit", count)
	}
}

func TestAllGraphsYieldsEachGraphOnce(t *testing.T) {
	seen := map[[4][4]bool]int{}
	for g := range AllGraphs(4) {
		var matrix [4][4]bool
		for p := range g.Pairs() {
			matrix[p.U][p.V] = true
		}
		if seen[matrix]++; seen[matrix] > 1 {
			t.Fatalf("%v is repeated", matrix)
		}
	}
	if len(seen) != 64 {
		t.Errorf("%d graphs on 4 vertices, want 64", len(seen))
	}
}
