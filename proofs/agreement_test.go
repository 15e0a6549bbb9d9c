package proofs_test

import (
	"context"
	"errors"
	"math"
	"slices"
	"testing"

	"github.com/google/go-cmp/cmp"
	"pgregory.net/rapid"

	"github.com/corrclust/corrclust/fuzz"
	"github.com/corrclust/corrclust/internal/testkit/naive"
	"github.com/corrclust/corrclust/parallel"
	"github.com/corrclust/corrclust/reference"
	"github.com/corrclust/corrclust/spec"
)

// Algorithm 1 may take any maximal set. Given the sets that the parallel solver
// takes, the reference passes through the same states to the same output.
func TestAlgorithm1_ParallelEqualsReference(t *testing.T) {
	fuzz.Check(t, func(t *rapid.T) {
		const epsilon = 0.1
		g := fuzz.Connected(t, 9)
		got, d := fullSchedule(t, g, epsilon, drawSelector(t), drawSeed(t))
		pairs := naive.Pairs(g.Vertices())
		want, err := reference.SolveLP(g, reference.LPOptions{
			Epsilon: epsilon,
			Choose: func(s *reference.State) []spec.Triangle {
				chosen, err := d.Step(context.Background())
				must(t, err)
				if (chosen == 0) != (len(s.GreedySet()) == 0) {
					t.Fatalf("iteration %d: the solvers disagree on whether a triangle is eligible", s.Iteration())
				}
				return d.Chosen()
			},
			Observe: func(s *reference.State) {
				hits := spec.Primal(d.Hits())
				for _, p := range pairs {
					if hits.At(p) != float64(s.Hits(p)) || math.Abs(d.LogAlpha()-s.LogAlpha()) > slack {
						t.Fatalf("iteration %d: ln α is %v and %v has %v hits; want %v and %d",
							s.Iteration(), d.LogAlpha(), p, hits.At(p), s.LogAlpha(), s.Hits(p))
					}
				}
			},
		})
		must(t, err)
		if diff := cmp.Diff(want.Dual.Flows, d.Flows()); diff != "" || got.Iterations != want.Iterations {
			t.Fatalf("%d iterations, want %d; flows (-reference +parallel):\n%s", got.Iterations, want.Iterations, diff)
		}
		// Iterations whose Φ/α tie in floating point may give other entries.
		if math.Abs(got.Primal.Value()-want.Primal.Value()) > simplexError {
			t.Fatalf("the primal is %v, want %v", got.Primal, want.Primal)
		}
	})
}

// Lemma 1.6: the LP is solved to within 1+ε, on any graph. Here the run ends on
// its measured gap, because the paper's schedule proves only 1+16ε.
func TestLemma1_6_GapIsCertified(t *testing.T) {
	fuzz.Check(t, func(t *rapid.T) {
		g, gap := fuzz.Graph(t, 9), rapid.SampledFrom([]float64{0.3, 0.1, 0.02}).Draw(t, "gap")
		result, err := parallel.SolveLP(context.Background(), g,
			parallel.LPOptions{Gap: gap, Selector: drawSelector(t), Seed: drawSeed(t), Workers: drawWorkers(t)})
		must(t, err)
		optimum, err := reference.LPOptimum(g)
		must(t, err)
		primal, dual := result.Primal.Value(), result.Dual.Value()
		must(t, errors.Join(
			spec.CheckAssignment(g, result.Primal), spec.CheckDual(g, result.Dual),
			atMost("the dual", dual, optimum),
			atMost("the optimum", optimum, primal*(1+simplexError)),
			atMost("the primal", primal, (1+gap)*dual)))
	})
}

// Beyond the paper, the solver starts with a coarse step, halves it, and reads
// off sparse solutions at checkpoints. Each is feasible, and none is worse than
// the one before.
func TestCheckpointsAreFeasibleAndImprove(t *testing.T) {
	fuzz.Check(t, func(t *rapid.T) {
		g := fuzz.Connected(t, 14)
		d, err := parallel.NewDescent(g, parallel.DescentOptions{Selector: drawSelector(t), Seed: drawSeed(t)})
		must(t, err)
		lastPrimal, lastDual := math.Inf(1), 0.0
		for range 30 {
			z, y := d.Primal(), d.Dual()
			must(t, errors.Join(
				spec.CheckAssignment(g, z), spec.CheckDual(g, y),
				atMost("the primal", z.Value(), lastPrimal), atMost("the earlier dual", lastDual, y.Value())))
			lastPrimal, lastDual = d.Bounds()
			if math.Abs(lastPrimal-z.Value()) > slack || math.Abs(lastDual-y.Value()) > slack {
				t.Fatalf("the bounds are %v and %v, but the solutions are worth %v and %v", lastPrimal, lastDual, z.Value(), y.Value())
			}
			must(t, d.Advance(context.Background()))
		}
	})
}

func TestWorkersChangeNoSolutionOfTheLP(t *testing.T) {
	g := largeGraph()
	for _, selector := range selectors {
		solve := func(workers int) parallel.LPResult {
			result, err := parallel.SolveLP(t.Context(), g, parallel.LPOptions{Gap: 0.3, Selector: selector, Workers: workers})
			must(t, err)
			return result
		}
		alone := solve(1)
		must(t, errors.Join(spec.CheckAssignment(g, alone.Primal), spec.CheckDual(g, alone.Dual)))
		for _, workers := range []int{2, 7} {
			if got := solve(workers); !slices.Equal(got.Primal, alone.Primal) || !slices.Equal(got.Dual.Flows, alone.Dual.Flows) {
				t.Errorf("%s: %d workers give other solutions than one", selectorNames[selector], workers)
			}
		}
	}
}
