package parallel

import (
	"cmp"
	"context"
	"math"

	"github.com/corrclust/corrclust/internal/core/portable"
	"github.com/corrclust/corrclust/spec"
)

// runSchedule is the whole of Algorithm 1, with its own rule for stopping and
// its own primal. It needs a connected graph that is not a clique, and a step
// of at most 0.1: otherwise the loop may never end, or never reach T_min.
func (d *Descent) runSchedule(ctx context.Context, checkpoint func()) (spec.Primal, error) {
	step, m := d.scale.Step(), float64(d.net.g.Edges())
	logEnd := portable.Log(m)/step - step
	logTMin := float64(3*portable.Log(m)) - portable.Log(step)

	best := primalSnapshot{value: math.Inf(1)}
	for nextCheckpoint := 0; d.LogPotential() < logEnd; {
		if _, err := d.Step(ctx); err != nil {
			return nil, err
		}
		if value := d.potential / d.scale.Alpha(); d.LogPotential() >= logTMin && value < best.value {
			best.take(d, value)
		}
		if d.levels >= nextCheckpoint { // for progress, and for an interrupted run
			nextCheckpoint = 1 + d.levels + d.levels/2
			d.offerPrimal()
			d.offerDual()
			checkpoint()
		}
	}
	// Lines 18 to 20: the edges make up for the untouched pairs that are dropped.
	z := spec.Primal(best.values(d.net,
		func(_ spec.Pair, hits int32) float64 { return min(best.length[hits]/best.alpha+step/m, 1) },
		func(hits int32) float64 { return min(best.length[hits]/best.alpha, 1) }))
	if d.check {
		return z, cmp.Or(d.checkCongestionAtMostOne(), d.checkFeasible(z, d.Dual()))
	}
	return z, nil
}
