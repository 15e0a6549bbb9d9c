package pipeline

import (
	"context"

	"github.com/corrclust/corrclust/spec"
)

// SolveProblem is [Solve] for any problem. The ratio of 2.4+ε is promised only
// if p.IsUnweighted().
func SolveProblem(ctx context.Context, p *spec.Problem, options Options) (Result, error) {
	if p.IsUnweighted() {
		return Solve(ctx, p.Graph(), options)
	}
	result := Result{Clustering: p.Finest(), Proof: &spec.Proof{Denominator: 1}}
	var err error
	if result.Cost, err = p.Cost(result.Clustering); err != nil {
		return Result{}, err
	}
	result.LowerBound, err = spec.CheckProof(p, *result.Proof)
	return result, err
}
