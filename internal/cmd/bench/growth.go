package main

import (
	"fmt"
	"math"

	"github.com/corrclust/corrclust/internal/generate"
	"github.com/corrclust/corrclust/internal/testkit/testgraph"
	"github.com/corrclust/corrclust/parallel"
	"github.com/corrclust/corrclust/spec"
)

// growth runs the paper's own Algorithms 1, 5 and 4, and divides each count by
// the form of its bound. Its figures are the same on any machine.
func (b *bench) growth() *table {
	t := newTable("Graph", "m", "ε", "Iterations", "÷ ε⁻⁴ ln² m", "Rounds per iteration", "÷ ln³ n", "Work per iteration", "÷ m^1.5", "Rounds of Algorithm 4")
	add := func(name string, g *spec.Graph, step float64) {
		if b.err != nil || !b.wanted(name) || g.Edges() > b.edges {
			return
		}
		lp, err := parallel.SolveLP(b.ctx, g, parallel.LPOptions{FullSchedule: true, Step: step, Selector: parallel.SelectDoubling})
		b.fail(err)
		rounded, err := parallel.Round(b.ctx, g, lp.Primal, spec.Seed(0), parallel.RoundOptions{})
		b.fail(err)
		m, n, iterations := float64(g.Edges()), float64(g.Vertices()), float64(lp.Iterations)
		rounds, work := float64(lp.Rounds)/iterations, float64(lp.Work)/iterations
		t.add(name, whole(m), fmt.Sprint(step),
			whole(iterations), fixed(iterations*math.Pow(step, 4)/math.Pow(math.Log(m), 2), 4),
			fixed(rounds, 1), fixed(rounds/math.Pow(math.Log(n), 3), 3),
			whole(work), fixed(work/math.Pow(m, 1.5), 2), whole(rounded.Rounds))
	}
	for _, c := range []struct {
		edges int
		step  float64
	}{{250, 0.1}, {1000, 0.1}, {4000, 0.1}, {16_000, 0.1}, {250, 0.05}, {250, 0.025}} {
		g, err := generate.Planted(generate.PlantedOptions{Edges: c.edges, ClusterSize: generate.DefaultClusterSize, Noise: generate.DefaultNoise})
		b.fail(err)
		add("planted", g, c.step)
	}
	for _, n := range []int{24, 48, 96, 192} {
		add("near-clique", testgraph.Random(n, 0.9, 0), 0.1)
	}
	return t
}
