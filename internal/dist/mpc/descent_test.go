package mpc

import (
	"context"
	"errors"
	"fmt"
	"testing"

	"pgregory.net/rapid"

	"github.com/corrclust/corrclust/fuzz"
	"github.com/corrclust/corrclust/internal/dist/comm"
	"github.com/corrclust/corrclust/internal/testkit/testgraph"
	"github.com/corrclust/corrclust/reference"
	"github.com/corrclust/corrclust/spec"
)

// solutions gathers the descent's primal and dual, and checks them with spec.
func solutions(whole *spec.Graph, d *descent) (primalValue, dualValue float64, err error) {
	z, y := spec.Primal(gatherValues(d.g, d.primal())), d.dual()
	y.Flows = comm.Concat(d.g.Comm, y.Flows)
	return z.Value(), y.Value(), errors.Join(spec.CheckAssignment(whole, z), spec.CheckDual(whole, y))
}

// Lemmas 3.2 and 3.6: both solutions are feasible at every iteration. The step is
// so large that it is halved on the way.
func TestDescentStaysFeasible(t *testing.T) {
	fuzz.Check(t, func(t *rapid.T) {
		whole, seed := fuzz.Graph(t, 12), drawSeed(t)
		errs := run(t, drawJob(t), edgesOf(whole), func(g *Graph) error {
			d := newDescent(g, seed)
			for i := range 10 {
				d.iterate(context.Background())
				if _, _, err := solutions(whole, d); err != nil {
					return fmt.Errorf("iteration %d: %w", i, err)
				}
			}
			return nil
		})
		if errs[0] != nil {
			t.Fatal(errs[0])
		}
	})
}

// The promise rests on this: left to run, the solutions close in on the LP's optimum.
func TestDescentConverges(t *testing.T) {
	for name, whole := range map[string]*spec.Graph{
		"path": testgraph.Path(3), "star": testgraph.Star(5), "cycle": testgraph.Cycle(7),
		"triangle beside a house": testgraph.New(9, 0, 1, 1, 2, 0, 2, 3, 4, 4, 5, 5, 6, 6, 3, 3, 7, 4, 7),
	} {
		optimum := must(reference.LPOptimum(whole))
		for _, err := range run(t, job{3, 1 << 10}, edgesOf(whole), func(g *Graph) error {
			d := newDescent(g, 1)
			for range 5000 {
				d.iterate(context.Background())
				primal, dual, err := solutions(whole, d)
				if err != nil || dual > optimum+1e-6 || primal < optimum-1e-6 {
					return errors.Join(err, fmt.Errorf("dual %g, optimum %g, primal %g", dual, optimum, primal))
				}
				if primal <= 1.02*dual {
					return nil
				}
			}
			return errors.New("the gap stays above 2%")
		}) {
			if err != nil {
				t.Errorf("%s: %v", name, err)
			}
		}
	}
}
