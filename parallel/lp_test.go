package parallel_test

import (
	"math"
	"testing"

	"github.com/corrclust/corrclust/internal/testkit/shareddata"
	"github.com/corrclust/corrclust/internal/testkit/testgraph"
	"github.com/corrclust/corrclust/parallel"
	"github.com/corrclust/corrclust/spec"
)

// The claims of the paper are tested in package proofs.

func solveLP(t *testing.T, g *spec.Graph, options parallel.LPOptions) (primal, dual float64) {
	t.Helper()
	r, err := parallel.SolveLP(t.Context(), g, options)
	if err != nil {
		t.Fatal(err)
	}
	if primalErr, dualErr := spec.CheckAssignment(g, r.Primal), spec.CheckDual(g, r.Dual); primalErr != nil || dualErr != nil {
		t.Fatalf("primal: %v; dual: %v", primalErr, dualErr)
	}
	return r.Primal.Value(), r.Dual.Value()
}

func TestPublishedOptimaLieWithinTheGap(t *testing.T) {
	for _, in := range shareddata.Instances(t, "small") {
		if testing.Short() && in.Graph(t).Edges() > 1000 {
			continue
		}
		for _, selector := range []parallel.Selector{parallel.SelectGreedy, parallel.SelectDoubling} {
			primal, dual := solveLP(t, in.Graph(t), parallel.LPOptions{Selector: selector})
			if optimum := in.Known["lp_optimum"]; dual > optimum || primal < optimum-1e-6 || primal > 1.05*dual {
				t.Errorf("%s, selector %d: primal %v and dual %v, for optimum %v", in.Name, selector, primal, dual, optimum)
			}
		}
	}
}

// The schedule ends at m^(1/ε), which is e^737 here: beyond any float64.
func TestASmallStepDoesNotOverflow(t *testing.T) {
	if testing.Short() {
		t.Skip("runs 150,000 levels")
	}
	primal, dual := solveLP(t, testgraph.Cycle(40), parallel.LPOptions{Step: 0.005, FullSchedule: true})
	if !(dual <= 20 && 20 <= primal && primal <= 1.01*dual) {
		t.Errorf("primal %v and dual %v, for optimum 20", primal, dual)
	}
}

func TestBadOptionsAreRefused(t *testing.T) {
	for _, options := range []parallel.LPOptions{
		{Step: 0.2}, {Step: -1}, {Step: math.NaN()}, {Gap: 1e-9}, {Gap: -1}, {Gap: math.NaN()}, {Selector: 7},
	} {
		if _, err := parallel.SolveLP(t.Context(), testgraph.Path(3), options); err == nil {
			t.Errorf("%+v was accepted", options)
		}
	}
}

func TestOptionsAtTheirLimitsAreAccepted(t *testing.T) {
	for _, options := range []parallel.LPOptions{{Step: 0.001}, {Step: 0.1}, {Gap: 0.001}} {
		solveLP(t, testgraph.Path(2), options)
	}
}

func TestProgressSumsTheComponents(t *testing.T) {
	g := beside(testgraph.Cycle(7), testgraph.Clique(3), testgraph.Random(12, 0.6, 0))
	primals, duals := []float64{float64(g.Edges()-3) / 2}, []float64{0}
	primal, dual := solveLP(t, g, parallel.LPOptions{Progress: func(primal, dual float64) {
		primals, duals = append(primals, primal), append(duals, dual)
	}})
	for i := 1; i < len(primals); i++ {
		if primals[i] > primals[i-1]+1e-9 || duals[i] < duals[i-1]-1e-9 {
			t.Fatalf("report %d is worse than the one before: %v, %v", i, primals, duals)
		}
	}
	if last := len(primals) - 1; math.Abs(primals[last]-primal) > 1e-6 || math.Abs(duals[last]-dual) > 1e-6 {
		t.Errorf("the last report is %v and %v, and the result %v and %v", primals[last], duals[last], primal, dual)
	}
}
