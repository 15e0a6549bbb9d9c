package pipeline

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/corrclust/corrclust/internal/core/pool"
	"github.com/corrclust/corrclust/internal/solve/components"
	"github.com/corrclust/corrclust/spec"
)

// run is one call of Solve.
type run struct {
	Options
	g       *spec.Graph
	workers *pool.Pool
	start   time.Time
	// connected is the optimal clustering outside the parts.
	connected  spec.Clustering
	components []components.Component
	parts      []*part
	tally      *tally
	// union and rounds belong to stage 2.
	union  *union
	rounds int
}

// Solve returns a clustering of g whose cost is at most 2.4+ε times the bound
// that its certificate proves. If ctx ends first, it returns the best result so
// far and no error.
func Solve(ctx context.Context, g *spec.Graph, options Options) (Result, error) {
	options.Epsilon = cmp.Or(options.Epsilon, DefaultEpsilon)
	r := &run{Options: options, g: g, workers: pool.New(options.Workers), start: time.Now()}
	r.connected = components.Label(g)
	r.components = components.Split(g, r.connected, r.workers)
	r.tally = &tally{report: options.Progress, start: r.start}
	for _, c := range r.components {
		r.parts = append(r.parts, newPart(c, r.tally))
	}

	err := r.search(ctx)
	interrupted := err != nil && errors.Is(err, ctx.Err())
	if err != nil && !interrupted {
		return Result{}, err
	}
	return r.finish(interrupted)
}

func (r *run) search(ctx context.Context) error {
	r.tally.enter(StagePaper)
	if r.Effort == Paper {
		return r.eachPart(ctx, r.certify)
	}
	// Stage 2 usually keeps the promise long before the paper's stage would, so
	// that stage is only opened, and runs on where the promise still fails.
	if err := r.eachPart(ctx, r.open); err != nil {
		return err
	}
	r.tally.enter(StageRefine)
	start := time.Now()
	if err := r.refine(ctx, r.fastPlan); err != nil {
		return err
	}
	fastRound := time.Since(start)
	if err := r.eachPart(ctx, r.certify); err != nil {
		return err
	}
	switch {
	case r.TimeLimit > 0:
		return r.refineUntilDeadline(ctx, fastRound)
	case r.Effort == Normal:
		return r.refine(ctx, func(g *spec.Graph) plan { return normalPlan(g, 1) })
	}
	return nil
}

func (r *run) eachPart(ctx context.Context, solve func(ctx context.Context, p *part, workers int) error) error {
	return components.Each(r.components, r.workers, func(i, workers int) error {
		if err := ctx.Err(); err != nil {
			return err
		}
		return r.parts[i].Renumber(solve(ctx, r.parts[i], workers))
	})
}

// finish assembles the parts, and lets package spec say what they are worth.
func (r *run) finish(interrupted bool) (Result, error) {
	result := Result{Interrupted: interrupted}
	if interrupted {
		for _, p := range r.parts {
			p.offerTrivialClustering()
		}
	}
	r.tally.enter(StageCheck)
	result.Clustering, result.Certificate = assembleClustering(r.connected, r.parts), assembleCertificate(r.parts)
	var costErr, boundErr error
	r.workers.Do(
		func() { result.LowerBound, boundErr = spec.CheckCertificate(r.g, result.Certificate) },
		func() { result.Cost, costErr = spec.Cost(r.g, result.Clustering) })
	if err := errors.Join(costErr, boundErr); err != nil {
		return Result{}, fmt.Errorf("the solver's result failed its check: %w", err)
	}
	if result.Cost < result.LowerBound || !interrupted && float64(result.Cost) > r.ratio()*float64(result.LowerBound) {
		return Result{}, fmt.Errorf("the solver's result failed its check: cost %d against bound %d", result.Cost, result.LowerBound)
	}
	return result, nil
}

// ratio is the promise.
func (r *run) ratio() float64 {
	return float64(spec.RatioNumerator)/spec.RatioDenominator + r.Epsilon
}
