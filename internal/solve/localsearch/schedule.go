package localsearch

import (
	"cmp"
	"slices"

	"github.com/corrclust/corrclust/internal/core/portable"
	"github.com/corrclust/corrclust/internal/solve/tuning"
)

func (s *search[W]) run(fromNothing bool) {
	r := s.whole
	if fromNothing {
		r.descend()
		r.cycle()
		s.keep()
	}
	if len(s.Guide) > 0 {
		s.followGuide()
		s.keep()
	}
	heat := cmp.Or(s.Heat, tuning.Heat)
	sweeps := tuning.FirstRoundSweeps
	if s.p.IsUnweighted() {
		sweeps = tuning.UnweightedRoundSweeps
	}
	for s.used() < 1 && s.cost() > 0 {
		s.round(heat, int64(sweeps*float64(r.sweepWork())))
		s.keepNowAndThen()
		heat = tuning.Heat * portable.Exp2(tuning.HeatSpread*(r.random.Float64()-r.random.Float64()))
		sweeps *= tuning.RoundGrowth
	}
	s.keep()
}

// used returns the share of the budget that is gone, which is all if the search must end.
func (s *search[W]) used() float64 {
	if s.err != nil || s.stopped() {
		return 1
	}
	return s.meter.Used(s.whole.work)
}

// followGuide rounds the guide at several thresholds, and fuses each result in.
func (s *search[W]) followGuide() {
	r := s.whole
	for _, threshold := range tuning.GuideThresholds {
		joined := newForest(len(r.nodes))
		for _, pair := range s.Guide {
			if float64(pair.Weight) > threshold*Joined && s.component[pair.U] == s.component[pair.V] {
				joined.unite(s.nodeOf[pair.U], s.nodeOf[pair.V])
			}
		}
		best := slices.Clone(r.label)
		r.adopt(joined.labels())
		r.descend()
		r.cycle()
		r.fuse(best, (*region[W]).solve)
	}
}

// round anneals the clusters, polishes them, and fuses the result with what they
// were. It takes about the given work, or what is left of the budget.
func (s *search[W]) round(heat float64, work int64) {
	r := s.whole
	best, firstWork, firstUsed := slices.Clone(r.label), r.work, s.used()
	progress := func() float64 {
		return max(float64(r.work-firstWork)/float64(work), (s.used()-firstUsed)/(1-firstUsed))
	}
	r.wake()
	r.sweep(float32(heat) * s.scale) // lets large clusters form before the first cut
	for at := progress(); at < 1; at = progress() {
		s.epoch++
		s.each(min(work, cmp.Or(s.Budget.Work, work)), func(r *region[W], sweeps int64) { r.advance(heat, at, sweeps) })
		s.keepNowAndThen()
	}
	r.countClusters()
	r.descend()
	r.augment()
	r.cycle()
	r.fuse(best, (*region[W]).solve)
}

// each spends an epoch of a round on the whole graph, or on its regions.
func (s *search[W]) each(roundWork int64, search func(r *region[W], sweeps int64)) {
	share, sweepWork := roundWork/tuning.EpochsPerRound, s.whole.sweepWork()
	if s.Regions <= 1 {
		search(s.whole, max(1, min(tuning.LeastEpochWork, share)/sweepWork))
		return
	}
	if s.divider == nil {
		s.divider = newDivider(s.whole, s.Regions, s.Pool)
	}
	sweeps := min(max(share/sweepWork, tuning.LeastSweepsPerCut), tuning.MostSweepsPerCut)
	s.divider.each(s.Seed.Derive(uint64(s.epoch)), func(r *region[W]) { search(r, sweeps) })
}

// advance spends some sweeps of a round, of which the given share is gone.
func (r *region[W]) advance(heat, at float64, sweeps int64) {
	for i := int64(0); i < sweeps && !r.stopped(); i++ {
		switch {
		case at < tuning.AnnealShare:
			r.sweep(r.scale * float32(heat+float64((tuning.FinalHeat-heat)*at/tuning.AnnealShare)))
		case r.random.Below(tuning.KicksPerSweep+1) == 0:
			r.sweep(r.scale * tuning.PlateauHeat)
		default:
			r.kicks()
		}
	}
}

// kicks spends the work of a sweep on kicks.
func (r *region[W]) kicks() {
	for end := r.work + r.sweepWork(); r.work < end; {
		r.kick()
	}
}

// solve searches the contraction of a fusion.
func (r *region[W]) solve() {
	r.cycle()
	for range int(tuning.FusionKicks) {
		r.kicks()
	}
}
