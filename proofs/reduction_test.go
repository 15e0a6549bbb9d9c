package proofs_test

import (
	"context"
	"fmt"
	"slices"
	"testing"

	"gonum.org/v1/gonum/stat/distuv"
	"pgregory.net/rapid"

	"github.com/corrclust/corrclust/fuzz"
	"github.com/corrclust/corrclust/hardness"
	"github.com/corrclust/corrclust/internal/testkit/naive"
	"github.com/corrclust/corrclust/internal/testkit/testgraph"
	"github.com/corrclust/corrclust/parallel"
	"github.com/corrclust/corrclust/reference"
	"github.com/corrclust/corrclust/spec"
)

var oracles = []struct {
	name   string
	oracle hardness.Oracle
}{
	{"detection", hardness.FindEligible},
	{"sequential", func(_ context.Context, g *spec.Graph, lengths spec.Lengths, limit float64) ([]spec.Triangle, error) {
		return reference.MaximalTriangles(g, lengths, limit), nil
	}},
	{"parallel", func(ctx context.Context, g *spec.Graph, lengths spec.Lengths, limit float64) ([]spec.Triangle, error) {
		return parallel.MaximalTriangles(ctx, g, lengths, limit, parallel.TriangleOptions{Selector: parallel.SelectDoubling})
	}},
}

// oneTrial is a failure probability that a single trial meets.
const oneTrial = 0.7

// Lemma 5.8: Algorithm 6 reports only real triangles, and with high probability
// finds one if there is one.
func TestLemma5_8_AgreesWithDirectDetection(t *testing.T) {
	fuzz.Check(t, func(t *rapid.T) {
		g, seed := fuzz.Graph(t, 16), uint64(drawSeed(t))
		closed := naive.ClosedTriangles(g)
		for _, o := range oracles {
			got, err := hardness.DetectTriangle(context.Background(), g, hardness.Options{Oracle: o.oracle, Seed: seed})
			must(t, err)
			if got.Found != (len(closed) > 0) || got.Found && !slices.Contains(closed, got.Triangle) {
				t.Fatalf("the %s oracle gives %+v; the triangles are %v", o.name, got, closed)
			}
		}
	})
}

// Lemma 5.8: one trial succeeds with probability at least 3/8. Seeds are tried
// until every sample of the edges has come up, so the share is exact.
func TestLemma5_8_ThreeEighthsOfSamplesSucceed(t *testing.T) {
	for g := range fuzz.AllGraphs(4) {
		for _, o := range oracles {
			samples, successes := 1<<g.Edges(), 0
			seen := map[string]bool{}
			for seed := uint64(0); len(seen) < samples; seed++ {
				if seed == 10_000 {
					t.Fatalf("only %d of %d samples ever come up", len(seen), samples)
				}
				var key string
				spy := func(ctx context.Context, sample *spec.Graph, lengths spec.Lengths, limit float64) ([]spec.Triangle, error) {
					key = fmt.Sprint(slices.Collect(sample.Pairs()))
					return o.oracle(ctx, sample, lengths, limit)
				}
				got, err := hardness.DetectTriangle(t.Context(), g, hardness.Options{Oracle: spy, Failure: oneTrial, Seed: seed})
				must(t, err)
				if got.Found && !seen[key] {
					successes++
				}
				seen[key] = true
			}
			triangles := len(naive.ClosedTriangles(g))
			if triangles <= 1 && 8*successes != 3*samples*triangles || triangles > 1 && 8*successes < 3*samples {
				t.Errorf("the %s oracle succeeds on %d of %d samples of %v", o.name, successes, samples, slices.Collect(g.Pairs()))
			}
		}
	}
}

// Lemma 5.8: the coins are fair and the trials independent, so on one triangle
// k trials all fail with probability (5/8)^k. Each count is tested at 10⁻⁶.
func TestLemma5_8_FailuresDecayGeometrically(t *testing.T) {
	const runs = 4000
	var failures [4]float64
	for seed := range uint64(runs) {
		got, err := hardness.DetectTriangle(t.Context(), testgraph.Clique(3), hardness.Options{Seed: seed})
		if err != nil || !got.Found {
			t.Fatalf("seed %d gives %+v, %v", seed, got, err)
		}
		for k := range min(got.Trials-1, len(failures)) {
			failures[k]++
		}
	}
	probability := 1.0
	for k, count := range failures {
		probability *= 5.0 / 8
		if p := (distuv.Binomial{N: runs, P: probability}).CDF(count); min(p, 1-p) < 0.5e-6 {
			t.Errorf("%v of %d runs failed %d trials, want about %.0f", count, runs, k+1, runs*probability)
		}
	}
}
