package components_test

import (
	"errors"
	"fmt"
	"slices"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/corrclust/corrclust/internal/core/pool"
	"github.com/corrclust/corrclust/internal/solve/components"
	"github.com/corrclust/corrclust/internal/testkit/testgraph"
	"github.com/corrclust/corrclust/spec"
)

func TestSplitLeavesOutCliquesAndPutsTheLargestFirst(t *testing.T) {
	// A path 0-4-8, a triangle 1 2 3, a star at 9, and 10 alone.
	g := testgraph.New(11, 0, 4, 4, 8, 1, 2, 2, 3, 1, 3, 9, 5, 9, 6, 9, 7)
	label := components.Label(spec.Unweighted(g))
	if diff := cmp.Diff(spec.Clustering{0, 1, 1, 1, 0, 5, 5, 5, 0, 5, 10}, label); diff != "" {
		t.Error(diff)
	}
	parts := components.Split(spec.Unweighted(g), label, pool.New(2))
	var got []string
	for _, p := range parts {
		got = append(got, fmt.Sprint(p.Original, slices.Collect(p.Graph.Pairs())))
	}
	if diff := cmp.Diff([]string{"[5 6 7 9] [{0 3} {1 3} {2 3}]", "[0 4 8] [{0 1} {1 2}]"}, got); diff != "" {
		t.Fatal(diff)
	}

	err := components.Each(parts, pool.New(2), func(i, _ int) error {
		return parts[i].Renumber(errors.Join(&spec.Violation{Rule: "fault", Witness: []int32{0, 2}}))
	})
	if err == nil || err.Error() != "fault: 5, 7" {
		t.Errorf("got %v, want the first component's error in the whole graph's numbers", err)
	}
}
