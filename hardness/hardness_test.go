package hardness_test

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/corrclust/corrclust/fuzz"
	"github.com/corrclust/corrclust/hardness"
	"github.com/corrclust/corrclust/internal/testkit/naive"
	"github.com/corrclust/corrclust/internal/testkit/testgraph"
	"github.com/corrclust/corrclust/spec"
)

func TestFindEligibleAgainstBruteForce(t *testing.T) {
	fuzz.Check(t, func(t *rapid.T) {
		g := fuzz.Graph(t, 12)
		lengths, limit := fuzz.Lengths(t, g)
		eligible := naive.Eligible(g, lengths, limit)
		found, err := hardness.FindEligible(context.Background(), g, lengths, limit)
		if err != nil || len(found) != min(len(eligible), 1) || len(found) == 1 && !slices.Contains(eligible, found[0]) {
			t.Fatalf("found %v, %v; the eligible triangles are %v", found, err, eligible)
		}
	})
}

func TestFindEligibleRefusesBadLengths(t *testing.T) {
	lengths := spec.Lengths{{Pair: spec.Pair{U: 0, V: 1}, Value: 0.5}}
	if found, err := hardness.FindEligible(t.Context(), testgraph.Path(3), lengths, 4); err == nil {
		t.Errorf("found %v with a length below 1", found)
	}
}

func TestTrialsFollowFromTheFailureProbability(t *testing.T) {
	for failure, want := range map[float64]int{0: 45, 0.99: 1, 0.625: 1, 0.62: 2, 0.01: 10, 1e-6: 30, 5e-324: 1584} {
		got, err := hardness.DetectTriangle(t.Context(), testgraph.Cycle(4), hardness.Options{Failure: failure})
		if err != nil || got != (hardness.Result{Trials: want}) {
			t.Errorf("failure %v gives %+v, %v; want %d trials and no triangle", failure, got, err, want)
		}
	}
}

func TestDetectTriangleReportsFaults(t *testing.T) {
	answer := func(err error, triangles ...spec.Triangle) hardness.Options {
		return hardness.Options{Oracle: func(_ context.Context, sample *spec.Graph, _ spec.Lengths, _ float64) ([]spec.Triangle, error) {
			if sample.Edges() < 2 {
				return nil, nil
			}
			return triangles, err
		}}
	}
	path := testgraph.Path(3)
	for _, tc := range []struct {
		g       *spec.Graph
		options hardness.Options
		want    string
	}{
		{path, hardness.Options{Failure: 1}, "between 0 and 1"},
		{path, hardness.Options{Failure: -0.1}, "between 0 and 1"},
		{path, hardness.Options{Failure: math.NaN()}, "between 0 and 1"},
		{testgraph.New(4097), hardness.Options{}, "limited to 4096"},
		{path, answer(errors.New("out of order")), "out of order"},
		{path, answer(nil, spec.NewTriangle(1, 0, 2)), "0-1-2, which is not an eligible"},
		{path, answer(nil, spec.NewTriangle(1, 0, 9)), "0-1-9, which is not an eligible"},
	} {
		if got, err := hardness.DetectTriangle(t.Context(), tc.g, tc.options); err == nil || got.Found || !strings.Contains(err.Error(), tc.want) {
			t.Errorf("got %+v, %v; want an error that says %q", got, err, tc.want)
		}
	}
}

func TestDetectTriangleStopsWhenCancelled(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	calls := 0
	oracle := func(context.Context, *spec.Graph, spec.Lengths, float64) ([]spec.Triangle, error) {
		calls++
		cancel()
		return nil, nil
	}
	if _, err := hardness.DetectTriangle(ctx, testgraph.Path(3), hardness.Options{Oracle: oracle}); !errors.Is(err, context.Canceled) || calls != 1 {
		t.Errorf("got %v after %d calls, want cancellation after 1", err, calls)
	}
}

func ExampleDetectTriangle() {
	g, _ := spec.NewGraph(4, []spec.Pair{{U: 0, V: 1}, {U: 1, V: 2}, {U: 2, V: 3}, {U: 1, V: 3}})
	result, err := hardness.DetectTriangle(context.Background(), g, hardness.Options{})
	fmt.Println(result.Found, result.Triangle, err)
	// Output: true [1 2 3] <nil>
}

func TestTheLargestGraphIsNotRefused(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := hardness.DetectTriangle(ctx, testgraph.New(4096), hardness.Options{}); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v, want the first trial to find its context ended", err)
	}
}

// The lengths are all the memory that the reduction needs: 134 MB at the limit.
func TestTheOracleGetsEveryNonEdgeAndNoSpareRoom(t *testing.T) {
	oracle := func(_ context.Context, _ *spec.Graph, lengths spec.Lengths, _ float64) ([]spec.Triangle, error) {
		if len(lengths) != 36 || cap(lengths) != 36 {
			t.Fatalf("%d lengths with room for %d, want 36", len(lengths), cap(lengths))
		}
		return nil, nil
	}
	if result, err := hardness.DetectTriangle(t.Context(), testgraph.Path(10), hardness.Options{Oracle: oracle}); err != nil || result.Trials != 45 {
		t.Errorf("got %+v, %v; want 45 trials", result, err)
	}
}
