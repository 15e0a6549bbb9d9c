package parallel

import (
	"context"

	"github.com/corrclust/corrclust/internal/core/portable"
)

const (
	// coarseStep grows α quickly while the gap is far above any step.
	coarseStep = 0.4
	// finestStep keeps hit counts and the table of lengths within bounds.
	finestStep = 1e-5
	// checkpointShare spaces the checkpoints at this share of the levels so
	// far, which bounds both their cost and the overshoot.
	checkpointShare = 12
	// gapPerStep is a little above the gap that a step of 1 settles at: chosen
	// triangles are on average half a step longer than α.
	gapPerStep = 0.7
)

// Advance runs Algorithm 1 to its next checkpoint, and keeps the primal and the
// dual found there if they are the best so far. It halves the step once the gap
// is as small as the step can make it, so repeated calls close the gap.
func (d *Descent) Advance(ctx context.Context) error {
	for target := d.levels + 1 + d.levels/checkpointShare; d.levels < target; {
		if _, err := d.Step(ctx); err != nil {
			return err
		}
	}
	d.offerPrimal()
	d.offerDual()
	if d.check {
		if d.err = d.checkSolutions(); d.err != nil {
			return d.err
		}
	}
	if d.stepIsSpent() {
		d.halveStep()
	}
	return nil
}

// Bounds returns the values of [Descent.Primal] and [Descent.Dual]. The LP's
// optimum lies between them.
func (d *Descent) Bounds() (primal, dual float64) { return d.primal.value, d.dual.value() }

func (d *Descent) stepIsSpent() bool {
	step := d.scale.Step()
	primal, dual := d.Bounds()
	// The paper's whole schedule has about ln m / ε² levels.
	schedule := portable.Log(float64(d.net.g.Edges())+2) / (step * step)
	return step > finestStep && (primal <= dual*(1+float64(gapPerStep*step)) || float64(d.levelsAtStep) > schedule)
}

// halveStep goes on from the same lengths, as if each hit had been two.
func (d *Descent) halveStep() {
	d.scale.Halve()
	d.levelsAtStep = 0
	d.net.length = d.scale.Lengths()
	d.net.eachState(func(s *pairState) { s.hits *= 2 })
	for _, s := range d.net.shards {
		for i := range s.flows {
			s.flows[i].count *= 2
		}
	}
}
