package pipeline

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"time"

	"github.com/corrclust/corrclust/internal/solve/budget"
	"github.com/corrclust/corrclust/internal/solve/localsearch"
	"github.com/corrclust/corrclust/internal/solve/stars"
	"github.com/corrclust/corrclust/spec"
)

// heats are the starting temperatures of successive rounds. Large clusters melt
// only at the higher one.
var heats = [...]float64{0.55, 0.55, 1, 0.35}

// refine is one round of stage 2, on the parts that are not solved yet.
func (r *run) refine(ctx context.Context, makePlan func(*spec.Graph) plan) error {
	if r.tally.optimal() {
		return nil
	}
	if err := ctx.Err(); err != nil {
		return err
	}
	open := slices.DeleteFunc(slices.Clone(r.parts), (*part).solved)
	if r.union == nil || len(open) < len(r.union.parts) {
		var err error
		if r.union, err = newUnion(open); err != nil {
			return err
		}
	}
	u, p := r.union, makePlan(r.union.g)
	r.rounds++
	seed := spec.Seed(r.Seed).Derive(^uint64(r.rounds))

	var searchErr, boundErr error
	search := func() { searchErr = r.improve(ctx, u, p, seed) }
	bound := stars.Options{Pool: r.workers, Budget: p.pack, Seed: seed, CheckInvariants: r.CheckInvariants, Offer: u.offerStars}
	pack := func() { boundErr = u.raise(ctx, stars.Pack, bound) }
	if !stars.WorthRelaxing(u.g, p.relax) {
		// A unit of packing takes two or three of relaxing.
		bound.Budget = budget.Budget{Work: p.pack.Work + p.relax.Work/2, Deadline: cmp.Or(p.relax.Deadline, p.pack.Deadline)}
		r.workers.Do(search, pack)
	} else if pack(); boundErr == nil {
		// Reading the cost as the search lowers it would make results depend on timing.
		cost := u.cost()
		bound.Budget, bound.Cost = p.relax, func() int64 { return cost }
		r.workers.Do(search, func() { boundErr = u.raise(ctx, stars.Relax, bound) })
	}
	return cmp.Or(errors.Join(searchErr, boundErr), ctx.Err())
}

func (r *run) improve(ctx context.Context, u *union, p plan, seed spec.Seed) error {
	var offerErr error
	_, _, err := localsearch.Improve(ctx, spec.Unweighted(u.g), u.clustering(), localsearch.Options{
		Pool: r.workers, Budget: p.search, Seed: seed, Regions: p.regions,
		Heat: heats[(r.rounds-1)%len(heats)], CheckInvariants: r.CheckInvariants,
		Offer: func(c spec.Clustering) { offerErr = cmp.Or(offerErr, u.offerClustering(c)) },
	})
	return cmp.Or(err, offerErr)
}

type starSearch func(context.Context, *spec.Graph, []spec.Star, stars.Options) ([]spec.Star, error)

func (u *union) raise(ctx context.Context, search starSearch, options stars.Options) error {
	found, err := search(ctx, u.g, u.stars(), options)
	u.offerStars(found)
	return err
}

// refineUntilDeadline makes rounds of growing work while they are short against
// the time left, since one of them may well prove optimality. The rest goes to
// one long round: annealing gains more from that than from restarts.
func (r *run) refineUntilDeadline(ctx context.Context, fastRound time.Duration) error {
	const growth, normalPerFast = 4, 16
	deadline := r.deadline()
	timed, stop := context.WithDeadline(ctx, deadline)
	defer stop()
	r.tally.onOptimal(stop)

	expected := fastRound * normalPerFast
	for scale := 1.0; timed.Err() == nil; scale *= growth {
		makePlan := func(g *spec.Graph) plan { return normalPlan(g, scale) }
		if expected > time.Until(deadline)/8 {
			makePlan = func(g *spec.Graph) plan { return timedPlan(g, deadline, r.workers.Workers()) }
		}
		start := time.Now()
		if err := r.refine(timed, makePlan); err != nil && !errors.Is(err, timed.Err()) {
			return err
		}
		expected = max(expected, time.Since(start)*growth)
	}
	return ctx.Err()
}
