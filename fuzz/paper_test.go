package fuzz

import (
	"context"
	"errors"
	"slices"
	"testing"

	"github.com/corrclust/corrclust/hardness"
	"github.com/corrclust/corrclust/internal/testkit/naive"
	"github.com/corrclust/corrclust/parallel"
	"github.com/corrclust/corrclust/reference"
	"github.com/corrclust/corrclust/spec"
)

func (in *input) selector() parallel.Selector {
	return []parallel.Selector{parallel.SelectGreedy, parallel.SelectDoubling}[in.below(2)]
}

// The LP's solutions are feasible, enclose the simplex method's optimum, and
// are as close as was asked.
func FuzzLP(f *testing.F) {
	fuzzGraphs(f, 9, func(t *testing.T, g *spec.Graph, in *input) {
		options := parallel.LPOptions{
			Gap: []float64{0.2, 0.1, 0.03}[in.below(3)], Step: []float64{0, 0.1, 0.07}[in.below(3)],
			FullSchedule: in.below(8) == 7, CheckInvariants: in.below(4) == 3,
			Selector: in.selector(), Workers: in.workers(), Seed: in.seed,
		}
		if options.FullSchedule {
			options.Gap = 16 * 0.1
		}
		result, err := parallel.SolveLP(t.Context(), g, options)
		must(t, err)
		must(t, errors.Join(spec.CheckAssignment(g, result.Primal), spec.CheckDual(g, result.Dual)))
		best, err := reference.LPOptimum(g)
		must(t, err)
		primal, dual := result.Primal.Value(), result.Dual.Value()
		if dual > best || best > primal*(1+1e-6) || primal > (1+options.Gap)*dual {
			t.Fatalf("%+v: dual %v, optimum %v, primal %v", options, dual, best, primal)
		}
	})
}

// Every search returns a maximal set of eligible triangles.
func FuzzMaximalTriangles(f *testing.F) {
	fuzzGraphs(f, 20, func(t *testing.T, g *spec.Graph, in *input) {
		options := parallel.TriangleOptions{Selector: in.selector(), Workers: in.workers(), Seed: in.seed}
		limit := 3 + float64(in.below(60))/10
		lengths := spec.Lengths(in.values(g, 1, 1, 1.1, 1.2, 1.5, 2, 3, 1e300))
		set, err := parallel.MaximalTriangles(t.Context(), g, lengths, limit, options)
		must(t, err)
		eligible := naive.Eligible(g, lengths, limit)
		for _, set := range [][]spec.Triangle{set, reference.MaximalTriangles(g, lengths, limit)} {
			if !naive.IsMaximalSet(eligible, set) {
				t.Fatalf("%+v: %v is not a maximal set among %v", options, set, eligible)
			}
		}
	})
}

// The parallel independent set is the sequential one, however ranks tie.
func FuzzGreedyMIS(f *testing.F) {
	fuzzGraphs(f, 16, func(t *testing.T, g *spec.Graph, in *input) {
		workers, candidates, ranks := in.workers(), naive.OpenTriangles(g), map[spec.Triangle]uint64{}
		for _, c := range candidates {
			ranks[c] = uint64(in.below(256))
		}
		rank := func(c spec.Triangle) uint64 { return ranks[c] }
		got, _ := parallel.GreedyMIS(candidates, rank, workers)
		want := reference.GreedyMIS(candidates, rank)
		slices.SortFunc(got, spec.Triangle.Compare)
		slices.SortFunc(want, spec.Triangle.Compare)
		if !slices.Equal(got, want) {
			t.Fatalf("got %v, want %v", got, want)
		}
	})
}

// Algorithms 2, 3 and 4 agree, on feasible and infeasible assignments alike.
func FuzzRounding(f *testing.F) {
	fuzzGraphs(f, 24, func(t *testing.T, g *spec.Graph, in *input) {
		options := parallel.RoundOptions{Workers: in.workers()}
		z := spec.Primal(in.values(g, 0, 0, 0.1, 0.5, 5.0/6, 1))
		second, secondErr := reference.Round(g, z, in.seed)
		third, thirdErr := reference.PreRound(g, z, in.seed)
		fourth, fourthErr := parallel.Round(t.Context(), g, z, in.seed, options)
		must(t, errors.Join(secondErr, thirdErr, fourthErr))
		if !slices.Equal(second, third) || !slices.Equal(third, fourth.Clustering) {
			t.Fatalf("Algorithms 2, 3 and 4 give %v, %v and %v", second, third, fourth.Clustering)
		}
	})
}

// Algorithm 6 finds a triangle exactly when there is one.
func FuzzReduction(f *testing.F) {
	fuzzGraphs(f, 14, func(t *testing.T, g *spec.Graph, in *input) {
		options := hardness.Options{Failure: 1e-15, Seed: uint64(in.seed)}
		if search := (parallel.TriangleOptions{Selector: in.selector(), Workers: 1}); in.below(3) > 0 {
			options.Oracle = func(ctx context.Context, sample *spec.Graph, lengths spec.Lengths, limit float64) ([]spec.Triangle, error) {
				return parallel.MaximalTriangles(ctx, sample, lengths, limit, search)
			}
		}
		got, err := hardness.DetectTriangle(t.Context(), g, options)
		must(t, err)
		if closed := naive.ClosedTriangles(g); got.Found != (len(closed) > 0) || got.Found && !slices.Contains(closed, got.Triangle) {
			t.Fatalf("got %+v; the triangles are %v", got, closed)
		}
	})
}
