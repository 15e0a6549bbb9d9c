package parallel_test

import (
	"slices"
	"testing"

	"github.com/corrclust/corrclust/parallel"
	"github.com/corrclust/corrclust/spec"
)

func TestGreedyMISKeepsTheFirstOfRepeatedCandidates(t *testing.T) {
	repeated, other := spec.NewTriangle(1, 0, 2), spec.NewTriangle(4, 3, 5)
	got, _ := parallel.GreedyMIS([]spec.Triangle{repeated, other, repeated}, spec.Seed(0).TriangleRank, 1)
	if want := []spec.Triangle{repeated, other}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}
