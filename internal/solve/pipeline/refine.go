package pipeline

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"time"

	"github.com/corrclust/corrclust/internal/core/lpmath"
	"github.com/corrclust/corrclust/internal/solve/budget"
	"github.com/corrclust/corrclust/internal/solve/cases"
	"github.com/corrclust/corrclust/internal/solve/localsearch"
	"github.com/corrclust/corrclust/internal/solve/stars"
	"github.com/corrclust/corrclust/internal/solve/tuning"
	"github.com/corrclust/corrclust/spec"
)

// refine is one round of stage 2, on the parts that are not solved yet: the search
// and the bound, side by side.
func (r *run) refine(ctx context.Context, makePlan func(*spec.Problem) plan) error {
	open := slices.DeleteFunc(slices.Clone(r.parts), (*part).solved)
	if len(open) == 0 || r.rounds > 0 && r.tally.done() {
		return nil
	}
	if err := ctx.Err(); err != nil {
		return err
	}
	if r.union == nil || len(open) < len(r.union.parts) {
		r.union = r.newUnion(open)
	}
	u, p := r.union, makePlan(r.union.p)
	r.rounds++
	seed := spec.Seed(r.Seed).Derive(^uint64(r.rounds))

	options := localsearch.Options{Pool: r.workers, Budget: p.search, Seed: seed, Regions: p.regions, CheckInvariants: r.CheckInvariants}
	var start spec.Clustering
	if r.Start != nil || open[0].clustering != nil {
		start = u.clustering()
	}
	if !r.workshop.Packing {
		options.Guide = u.guide()
	}
	searchCtx, stopSearch := context.WithCancel(ctx)
	defer stopSearch()
	var searchErr, boundErr error
	search := func() { searchErr = u.improve(searchCtx, start, options) }
	pack := func() { boundErr = r.pack(ctx, p.pack, seed) }
	// Reading costs as the search lowers them would make results depend on timing.
	tasks := r.newTasks(open)
	prove := func() {
		// A search that can find nothing cheaper may end at any time.
		if boundErr = r.prove(ctx, tasks, p.prove); start != nil && allProved(tasks) {
			stopSearch()
		}
	}
	switch {
	case p.prove == budget.Budget{}:
		r.workers.Do(search, pack)
	case start == nil && !isLarge(open[0]):
		// A small part is proved far sooner when its cost is known.
		if search(); searchErr == nil {
			tasks = r.newTasks(open)
			prove()
		}
	default:
		if pack(); boundErr == nil {
			r.workers.Do(search, prove)
		}
	}
	return cmp.Or(errors.Join(searchErr, boundErr, r.collect(tasks)), ctx.Err())
}

func (u *union) improve(ctx context.Context, start spec.Clustering, options localsearch.Options) error {
	var offerErr error
	options.Offer = func(c spec.Clustering) { offerErr = cmp.Or(offerErr, u.offerClustering(c)) }
	found, _, err := localsearch.Improve(ctx, u.p, start, options)
	if err == nil {
		options.Offer(found)
	}
	return cmp.Or(err, offerErr)
}

func (r *run) pack(ctx context.Context, b budget.Budget, seed spec.Seed) error {
	u := r.union
	// Whoever chooses Algorithm 5 gets stars that grow from its triangles.
	if r.rounds == 1 && r.p.IsUnweighted() && !r.Algorithm5 {
		u.offerStars(stars.Greedy(ctx, u.p.Graph(), nil, seed).Stars(lpmath.Denominator))
	}
	if b == (budget.Budget{}) {
		return nil
	}
	found, err := stars.Pack(ctx, u.p.Graph(), u.stars(), stars.Options{Pool: r.workers, Budget: b, Seed: seed, CheckInvariants: r.CheckInvariants})
	u.offerStars(found)
	return err
}

// persevere goes on until the result is enough, the time is up, or nothing more can
// be done. It makes rounds of growing work while they are short against the time
// left. The rest goes to long rounds: annealing gains more from those than from restarts.
func (r *run) persevere(ctx context.Context) error {
	timed, deadline := ctx, r.deadline()
	if r.TimeLimit > 0 {
		var stop context.CancelFunc
		timed, stop = context.WithDeadline(ctx, deadline)
		defer stop()
		r.tally.onDone(stop)
	}
	scale, expected := 1.0, r.fastRound*tuning.NormalPerFast
	if r.Enough != nil {
		scale, expected = tuning.FirstGapScale, r.fastRound
	}
	for timed.Err() == nil && !r.tally.done() {
		// On a large graph a packing rises faster, until it stalls.
		if r.Enough != nil && r.workshop.Packing && (r.exhausted || r.parts[0].Graph.Edges() < tuning.PackingFirstEdges) && r.fitsVersion2() {
			r.leavePacking()
			return r.persevere(ctx)
		}
		makePlan := func(p *spec.Problem) plan { return r.normalPlan(p, scale) }
		if r.TimeLimit > 0 && expected > time.Until(deadline)/tuning.ShortRound {
			makePlan = func(p *spec.Problem) plan { return r.timedPlan(p, deadline) }
		}
		start := time.Now()
		cost, _ := r.tally.figures()
		if err := r.refine(timed, makePlan); err != nil && !errors.Is(err, timed.Err()) {
			return err
		}
		if now, _ := r.tally.figures(); r.TimeLimit == 0 && r.exhausted && now == cost && (!r.workshop.Packing || !r.fitsVersion2()) {
			break
		}
		scale, expected = min(scale*tuning.ScaleGrowth, tuning.MostScale), max(expected, time.Since(start)*tuning.ScaleGrowth)
	}
	return ctx.Err()
}

// fitsVersion2 is false if a hub's star is too large for that checker.
func (r *run) fitsVersion2() bool {
	pairs := int64(0)
	for _, p := range r.parts {
		for _, s := range p.stars {
			pairs += int64(len(s.Leaves)) * int64(len(s.Leaves))
		}
	}
	return pairs <= spec.MaxCertificateWork/8
}

// leavePacking turns to version 2. Its provers start from the stars.
func (r *run) leavePacking() {
	r.workshop = &cases.Workshop{Pool: r.workers, Denominator: r.workshop.Denominator, CheckInvariants: r.CheckInvariants}
	r.exhausted = false
	for _, p := range r.parts {
		p.prover = nil
		p.countValue(0, false)
	}
}
