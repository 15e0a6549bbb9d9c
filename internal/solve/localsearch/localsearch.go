// Package localsearch lowers the cost of a clustering. It anneals moves of
// single vertices, and then polishes with moves of whole groups.
package localsearch

import (
	"context"
	"fmt"

	"github.com/corrclust/corrclust/internal/core/adjacency"
	"github.com/corrclust/corrclust/internal/core/invariant"
	"github.com/corrclust/corrclust/internal/core/pool"
	"github.com/corrclust/corrclust/internal/core/rng"
	"github.com/corrclust/corrclust/internal/solve/budget"
	"github.com/corrclust/corrclust/spec"
)

// Options configure [Improve]. Only Pool and Budget are required.
type Options struct {
	Pool *pool.Pool
	// Budget counts arcs visited; see [SweepWork].
	Budget budget.Budget
	Seed   spec.Seed
	// Regions is the number of pieces that are searched side by side. More of
	// them use more workers, but each sees fewer moves.
	Regions int
	// Heat is the temperature at which annealing starts; the default is 0.55.
	Heat float64
	// CheckInvariants compares the running cost with a recount at every epoch.
	CheckInvariants bool
	// Offer, if set, now and then receives an improved clustering to keep.
	Offer func(spec.Clustering)
}

// SweepWork is about the work of considering each vertex of g once.
func SweepWork(g *spec.Graph) int64 { return 2*int64(g.Edges()) + nodeWork*int64(g.Vertices()) }

const (
	defaultHeat = 0.55
	// Below finalHeat hardly any move uphill is taken.
	finalHeat = 0.08
	// annealShare of the budget goes to annealing, and the rest to polishing.
	annealShare = 0.7
	// plateauHeat takes moves of equal cost, and never a worse one.
	plateauHeat = 0.01
	// kicksPerSweep is the ratio of their work while polishing.
	kicksPerSweep = 6
	// sweepsPerOffer keeps the cost of offers small.
	sweepsPerOffer = 64
)

// Improve returns a clustering that costs no more than start, and its cost.
// It stops early, without an error, when ctx ends.
func Improve(ctx context.Context, g *spec.Graph, start spec.Clustering, options Options) (spec.Clustering, int64, error) {
	cost, err := spec.Cost(g, start)
	if err != nil || cost == 0 {
		return start, cost, err
	}
	s := &search{Options: options, g: g, best: start, bestCost: cost}
	if s.Heat == 0 {
		s.Heat = defaultHeat
	}
	s.contract(start)
	if s.firstCost, err = spec.Cost(g, s.clustering()); err != nil {
		return nil, 0, err
	}
	if err := s.run(ctx); err != nil {
		return nil, 0, err
	}
	return s.best, s.bestCost, nil
}

type search struct {
	Options
	g      *spec.Graph
	nodeOf []int32 // per vertex
	whole  region
	// firstCost is that of whole before it saved anything.
	firstCost, bestCost int64
	best                spec.Clustering
}

// contract makes one node of each class of twins, placed as its first vertex is.
func (s *search) contract(start spec.Clustering) {
	twin, r := adjacency.Twins(s.g, s.Pool), &s.whole
	s.nodeOf = make([]int32, len(twin))
	r.nodes, r.label = make([]node, 0, len(twin)), make([]int32, 0, len(twin))
	firstNode := make([]int32, len(twin)) // per label of start, plus one
	for v, first := range twin {
		if int(first) == v {
			s.nodeOf[v] = int32(len(r.nodes))
			if firstNode[start[v]] == 0 {
				firstNode[start[v]] = s.nodeOf[v] + 1
			}
			r.nodes, r.label = append(r.nodes, node{}), append(r.label, firstNode[start[v]]-1)
		}
		s.nodeOf[v] = s.nodeOf[first]
		r.nodes[s.nodeOf[v]].size++
	}
	r.arcs = make([]arc, 0, 2*s.g.Edges())
	for v, first := range twin {
		if int(first) != v {
			continue
		}
		n := &r.nodes[s.nodeOf[v]]
		n.firstArc = int32(len(r.arcs))
		for _, u := range s.g.Neighbors(first) {
			if twin[u] == u {
				r.arcs = append(r.arcs, arc{s.nodeOf[u], n.size * r.nodes[s.nodeOf[u]].size})
			}
		}
		n.endArc = int32(len(r.arcs))
	}
	r.countClusters()
	r.random = rng.New(s.Seed)
}

func (s *search) clustering() spec.Clustering {
	clustering := make(spec.Clustering, len(s.nodeOf))
	for v, n := range s.nodeOf {
		clustering[v] = s.whole.label[n]
	}
	return clustering
}

func (s *search) cost() int64 { return s.firstCost - s.whole.saved }

func (s *search) run(ctx context.Context) error {
	each := func(_ spec.Seed, search func(*region)) { search(&s.whole) }
	// An epoch is long enough to pay for looking at the clock, or for cutting.
	const minEpochWork, epochsPerBudget, maxSweeps = 2000, 64, 12
	sweeps := max(1, min(minEpochWork, s.Budget.Work/epochsPerBudget)/s.whole.sweepWork())
	if s.Regions > 1 {
		each, sweeps = newDivider(&s.whole, s.Regions, s.Pool).each, maxSweeps
		if s.Budget.Work > 0 {
			sweeps = min(max(s.Budget.Work/epochsPerBudget/s.whole.sweepWork(), 3), sweeps)
		}
	}
	meter, offeredAt := s.Budget.Start(), int64(0)
	s.sweepWhole(ctx, float32(s.Heat)) // lets large clusters form before the first cut
	for epoch := 1; ctx.Err() == nil; epoch++ {
		used := meter.Used(s.whole.work)
		if used >= 1 {
			break
		}
		each(s.Seed.Derive(uint64(epoch)), func(r *region) { s.advance(ctx, r, used, sweeps) })
		if err := s.check(epoch); err != nil {
			return err
		}
		if s.whole.work-offeredAt >= sweepsPerOffer*SweepWork(s.g) && s.keep() {
			offeredAt = s.whole.work
		}
	}
	s.sweepWhole(context.WithoutCancel(ctx), plateauHeat) // also cools a search that was cut short
	s.keep()
	return s.check(0)
}

// sweepWhole makes moves that are free to cross any cut.
func (s *search) sweepWhole(ctx context.Context, temperature float32) {
	s.whole.countClusters()
	for i := 0; i < 2 && ctx.Err() == nil; i++ {
		s.whole.sweep(temperature)
	}
}

// advance spends an epoch on r, when the given share of the budget is used.
func (s *search) advance(ctx context.Context, r *region, used float64, sweeps int64) {
	for i := int64(0); i < sweeps && ctx.Err() == nil; i++ {
		if used < annealShare {
			r.sweep(float32(s.Heat + (finalHeat-s.Heat)*used/annealShare))
			continue
		}
		if r.random.Below(kicksPerSweep+1) == 0 {
			r.sweep(plateauHeat)
			continue
		}
		for end := r.work + r.sweepWork(); r.work < end; {
			r.kick()
		}
	}
}

// keep records the current clustering if it is the best so far.
func (s *search) keep() bool {
	if s.cost() >= s.bestCost {
		return false
	}
	s.best, s.bestCost = s.clustering(), s.cost()
	if s.Offer != nil {
		s.Offer(s.best)
	}
	return true
}

func (s *search) check(epoch int) error {
	if !s.CheckInvariants {
		return nil
	}
	cost, err := spec.Cost(s.g, s.clustering())
	if err == nil && cost != s.cost() {
		err = fmt.Errorf("the moves add up to %d, and a recount gives %d", s.cost(), cost)
	}
	if err != nil {
		return &invariant.Error{Claim: "local search (the running cost is the true cost)", Iteration: epoch, Err: err}
	}
	return nil
}
