package main

import (
	"context"
	"fmt"
	"math"

	"github.com/corrclust/corrclust/internal/core/lpmath"
	"github.com/corrclust/corrclust/internal/core/pool"
	"github.com/corrclust/corrclust/internal/generate"
	"github.com/corrclust/corrclust/internal/solve/budget"
	"github.com/corrclust/corrclust/internal/solve/localsearch"
	"github.com/corrclust/corrclust/internal/solve/pipeline"
	"github.com/corrclust/corrclust/internal/solve/stars"
	"github.com/corrclust/corrclust/parallel"
	"github.com/corrclust/corrclust/spec"
)

// The sections of this file call the library, and give the same figures on any machine.

// stages adds one part of the pipeline at a time.
func (b *bench) stages() (*table, error) {
	ctx, workers := context.Background(), pool.New(0)
	t := newTable("Graph", "Cost: rounding", "+ local search", "Bound: triangles", "whole stars", "+ fractions")
	for _, in := range b.large {
		g, err := in.Load()
		if err != nil {
			return nil, err
		}
		paper, err := pipeline.Solve(ctx, g, pipeline.Options{Effort: pipeline.Paper})
		if err != nil {
			return nil, err
		}
		perEdge := func(work int64) budget.Budget { return budget.Budget{Work: work * int64(g.Edges())} }
		_, cost, err := localsearch.Improve(ctx, spec.Unweighted(g), paper.Clustering, localsearch.Options{Pool: workers, Budget: perEdge(1000)})
		if err != nil {
			return nil, err
		}
		packed, err := stars.Pack(ctx, g, nil, stars.Options{Pool: workers, Budget: perEdge(1500)})
		if err != nil {
			return nil, err
		}
		relaxed, err := stars.Relax(ctx, g, packed, stars.Options{Pool: workers, Budget: perEdge(5000)})
		if err != nil {
			return nil, err
		}
		t.add(title(in), whole(paper.Cost), whole(cost), whole(paper.LowerBound),
			whole(stars.Weight(packed)/lpmath.Denominator), whole(stars.Weight(relaxed)/lpmath.Denominator))
	}
	return t, nil
}

// growth runs the paper's own Algorithms 1, 5 and 4, and divides each count by
// the form of its bound.
func (b *bench) growth() (*table, error) {
	t := newTable("m, ε", "Iterations", "÷ ε⁻⁴ ln² m", "Rounds per iteration", "÷ ln³ n", "Work per iteration", "÷ m^1.5", "Rounds of Algorithm 4")
	for _, c := range []struct {
		edges int
		step  float64
	}{{250, 0.1}, {1000, 0.1}, {4000, 0.1}, {16_000, 0.1}, {250, 0.05}, {250, 0.025}} {
		g, err := generate.Planted(generate.PlantedOptions{Edges: c.edges, ClusterSize: generate.DefaultClusterSize, Noise: generate.DefaultNoise})
		if err != nil {
			return nil, err
		}
		lp, err := parallel.SolveLP(context.Background(), g, parallel.LPOptions{FullSchedule: true, Step: c.step, Selector: parallel.SelectDoubling})
		if err != nil {
			return nil, err
		}
		rounded, err := parallel.Round(context.Background(), g, lp.Primal, spec.Seed(0), parallel.RoundOptions{})
		if err != nil {
			return nil, err
		}
		m, n, iterations := float64(g.Edges()), float64(g.Vertices()), float64(lp.Iterations)
		rounds, work := float64(lp.Rounds)/iterations, float64(lp.Work)/iterations
		t.add(fmt.Sprintf("%s, %v", whole(c.edges), c.step),
			whole(iterations), fixed(iterations*math.Pow(c.step, 4)/math.Pow(math.Log(m), 2), 4),
			fixed(rounds, 1), fixed(rounds/math.Pow(math.Log(n), 3), 3),
			whole(work), fixed(work/math.Pow(m, 1.5), 2), whole(rounded.Rounds))
	}
	return t, nil
}
