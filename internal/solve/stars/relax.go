package stars

import (
	"context"
	"time"

	"github.com/corrclust/corrclust/internal/core/lpmath"
	"github.com/corrclust/corrclust/internal/core/pool"
	"github.com/corrclust/corrclust/internal/core/portable"
	"github.com/corrclust/corrclust/internal/core/rng"
	"github.com/corrclust/corrclust/internal/solve/budget"
	"github.com/corrclust/corrclust/spec"
)

const (
	sweepsPerRound = 4
	// After pricingShare of the budget no column is added, and the stiffness
	// rises from 1 to finalStiffness, which squeezes out the overloads.
	pricingShare, finalStiffness = 0.75, 8
	// Larger stars are admitted, up to mostLeaves, while roundsToConverge rounds
	// still fit in the budget.
	mostLeaves = 64
	// An extraction costs about a round, so most rounds go without.
	roundsPerExtraction = 16
)

// Relax gives fractional weights to as many of the smaller stars of start as
// the budget affords, and to new ones.
func Relax(ctx context.Context, g *spec.Graph, start []spec.Star, options Options) ([]spec.Star, error) {
	meter := options.Budget.Start()
	r := newRelaxer(newProgram(g, start), options)
	r.best, r.bestWeight = start, Weight(start)
	if err := r.run(ctx, meter); err != nil {
		return nil, err
	}
	return r.best, nil
}

// WorthRelaxing reports whether a budget affords enough rounds of [Relax] on g
// to gain anything.
func WorthRelaxing(g *spec.Graph, b budget.Budget) bool {
	const workPerEdge, timePerEdge = 2200, 4 * time.Microsecond
	if b.Deadline.IsZero() {
		return b.Work >= workPerEdge*int64(g.Edges())
	}
	return time.Until(b.Deadline) >= timePerEdge*time.Duration(g.Edges())
}

// relaxer alternates between weighing columns and finding new ones.
type relaxer struct {
	*program
	Options
	prices  priceList
	pricers pool.Scratch[pricer]
	tasks   []pricing
	rounds  int
	// livePairs is the number of pairs after the last renumbering.
	livePairs int

	best       []spec.Star
	bestWeight int64
}

// pricing is a range of centres, and the columns found at them.
type pricing struct {
	from, to int32
	found    []int32
	work     int64
}

func newRelaxer(p *program, options Options) *relaxer {
	const arcsPerTask = 512
	g := p.g
	r := &relaxer{program: p, Options: options, livePairs: len(p.pressure)}
	r.pricers = pool.NewScratch(r.Pool, func(w *pricer) {
		w.program, w.list, w.local = p, &r.prices, make([]int32, g.Vertices())
	})
	for from, to := int32(0), int32(1); int(to) <= g.Vertices(); to++ {
		if int(to) == g.Vertices() || g.FirstArc(to)-g.FirstArc(from) >= arcsPerTask {
			r.tasks, from = append(r.tasks, pricing{from: from, to: to}), to
		}
	}
	return r
}

func (r *relaxer) run(ctx context.Context, meter budget.Meter) error {
	for used := meter.Used(r.work); used < 1 && ctx.Err() == nil; used = meter.Used(r.work) {
		r.rounds++
		stiffness := portable.Pow(finalStiffness, max(used-pricingShare, 0)/(1-pricingShare))
		for i := 0; i < sweepsPerRound && ctx.Err() == nil; i++ {
			r.sweep()
			r.updateMultipliers(float32(stiffness))
		}
		if keep := r.rounds%roundsPerExtraction == 0; keep || r.CheckInvariants {
			if err := r.inspect(keep); err != nil {
				return err
			}
			if keep && r.Cost != nil && r.bestWeight > (r.Cost()-1)*lpmath.Denominator {
				return nil
			}
		}
		r.renewColumns(ctx, used < pricingShare)
		if now := meter.Used(r.work); r.maxLeaves < mostLeaves && now+float64((now-used)*roundsToConverge(r.maxLeaves)) < pricingShare {
			r.maxLeaves = min(r.maxLeaves+1+r.maxLeaves/4, mostLeaves)
			r.admit(r.fixed)
		}
	}
	return r.inspect(true)
}

// roundsToConverge grows with the pairs of a star. Admitting large stars with
// fewer rounds left lowers the bound.
func roundsToConverge(leaves int) float64 { return float64(min(max(leaves*leaves/4, 10), 60)) }

// inspect extracts a packing, checks it if asked to, and may keep it.
func (r *relaxer) inspect(keep bool) error {
	weights, weight := r.extract()
	if r.CheckInvariants {
		if err := check(r.g, r.list(weights), weight, r.rounds); err != nil {
			return err
		}
	}
	if keep && weight > r.bestWeight {
		r.best, r.bestWeight = r.list(weights), weight
		if r.Offer != nil {
			r.Offer(r.best)
		}
	}
	return nil
}

// renewColumns drops the idle columns and, if pricing, adds profitable ones.
func (r *relaxer) renewColumns(ctx context.Context, pricing bool) {
	if pricing {
		r.prices.fill(r.program)
	}
	r.Pool.For(len(r.tasks), func(slot, i int) {
		p, task := r.pricers.At(slot), &r.tasks[i]
		p.found, p.work, p.random = task.found[:0], 0, rng.New(r.Seed.Derive(uint64(r.rounds)<<32|uint64(i)))
		p.minProfit = 0.2 / float32(r.rounds+4) // early prices are rough
		for centre := task.from; centre < task.to && ctx.Err() == nil; centre++ {
			r.pools[centre].dropIdle()
			if pricing {
				p.price(centre)
			}
		}
		task.found, task.work = p.found, p.work
	})
	if ctx.Err() != nil {
		return
	}
	if len(r.pressure) > r.livePairs+r.livePairs/2 {
		r.renumber()
		r.livePairs = len(r.pressure)
	}
	for _, task := range r.tasks {
		r.work += task.work
		for found := task.found; len(found) > 0; found = found[2+found[1]:] {
			r.addColumn(found[0], found[2:2+found[1]], 0)
		}
	}
}
