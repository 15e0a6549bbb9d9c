package pipeline

import (
	"cmp"
	"context"
	"slices"
	"time"

	"github.com/corrclust/corrclust/internal/solve/bound"
	"github.com/corrclust/corrclust/internal/solve/budget"
	"github.com/corrclust/corrclust/internal/solve/cases"
	"github.com/corrclust/corrclust/internal/solve/components"
	"github.com/corrclust/corrclust/internal/solve/tuning"
	"github.com/corrclust/corrclust/spec"
)

// task is the bound of one part, for one round.
type task struct {
	*part
	slice cases.Slice
	work  int64
	done  bool
	err   error
	// sketches means that the part gets no prover in this round.
	sketches bool
}

func isLarge(p *part) bool { return p.Graph.Edges() >= components.SharedEdges }

// heft is a part's claim on a budget.
func (p *part) heft() int64 { return int64(p.Graph.Edges()) + tuning.PartHeft }

// newTasks shares out the gap that may stay, and the room for cases.
func (r *run) newTasks(open []*part) []*task {
	cost, _ := r.tally.figures()
	allowed, gap, heft := float64(r.tally.allowedGap(cost)), 0.0, 0.0
	for _, p := range open {
		gap, heft = gap+float64(p.cost)-p.counted.value(), heft+float64(p.heft())
	}
	// Just under a unit is made up by rounding: each part's, or in version 1 the sum's.
	const rounding = 0.999
	tasks := make([]*task, len(open))
	for i, p := range open {
		slack := float64(int64(allowed*(float64(p.cost)-p.counted.value())/max(gap, 1))) + rounding
		if r.workshop.Packing {
			slack = slack - rounding + float64(rounding*float64(p.heft())/heft)
		}
		tasks[i] = &task{part: p, slice: cases.Slice{Best: p.clustering, Cost: p.cost, Slack: slack, Room: int(tuning.ProofRoom * float64(p.heft()) / heft)}}
	}
	r.chooseSketches(tasks)
	return tasks
}

func allProved(tasks []*task) bool {
	return !slices.ContainsFunc(tasks, func(t *task) bool { return !t.provedBy(t.slice.Cost) })
}

// prove shares a budget among the parts by their sizes, and shares out again what
// those that end early leave over.
func (r *run) prove(ctx context.Context, tasks []*task, b budget.Budget) error {
	// The parts are in order of size. Without a cost, only the large are worth a start.
	open := slices.DeleteFunc(slices.Clone(tasks), func(t *task) bool { return t.slice.Best == nil && !isLarge(t.part) })
	meter, spent := b.Start(), int64(0)
	for perHeft := float64(tuning.FirstWorkPerHeft); len(open) > 0 && ctx.Err() == nil && meter.Used(spent) < tuning.SpentEnough; perHeft *= 4 {
		large, heft := 0, int64(0)
		for _, t := range open {
			if heft += t.heft(); isLarge(t.part) {
				large++
			}
		}
		if b.Work > 0 {
			perHeft = float64(b.Work-spent) / float64(heft)
		}
		share := func(t *task) budget.Budget {
			return budget.Budget{Work: int64(min(perHeft*float64(t.heft()), 1<<60)) + 1, Deadline: b.Deadline}
		}
		small := open[large:]
		r.workers.For(len(small), func(_, i int) { r.advance(ctx, small[i], share(small[i])) })
		for _, t := range small {
			heft -= t.heft()
		}
		for _, t := range open[:large] {
			own := share(t)
			if !b.Deadline.IsZero() {
				own.Deadline = time.Now().Add(time.Duration(float64(time.Until(b.Deadline)) * float64(t.heft()) / float64(heft)))
				own.Work = min(own.Work, b.Work)
			}
			r.advance(ctx, t, own)
			heft -= t.heft()
		}
		for _, t := range open {
			if spent += t.work + tuning.PartHeft; t.err != nil {
				return t.Renumber(t.err)
			}
		}
		open = slices.DeleteFunc(open, func(t *task) bool { return t.done })
	}
	return nil
}

func (r *run) advance(ctx context.Context, t *task, b budget.Budget) {
	if t.work = 0; ctx.Err() != nil || !b.Deadline.IsZero() && time.Until(b.Deadline) < 0 {
		return
	}
	if t.sketches {
		r.drawSketch(ctx, t.part, b.Deadline)
		t.work, t.done = b.Work, true
		return
	}
	if t.prover == nil {
		t.prover = r.workshop.NewProver(t.Problem, r.seedOf(t.part))
	}
	if r.TimeLimit > 0 {
		t.slice.Best, t.slice.Cost = t.best()
	}
	packing := r.workshop.Packing
	t.slice.Budget, t.slice.Start = b, t.stars
	t.slice.Improved = func(value float64) { t.countValue(value, packing) }
	t.work, t.done, t.err = t.prover.Advance(ctx, t.slice)
	if packing {
		t.offerStars(bound.StarsOf(t.prover.Step().Rows))
		return
	}
	t.countValue(t.prover.Value(), false)
	if found := t.prover.Found(); found != nil && r.TimeLimit > 0 {
		t.err = cmp.Or(t.err, t.offerClustering(found))
	}
}

// collect takes the clusterings that the cases met, once the search has ended, so
// that a tie goes the same way in every run.
func (r *run) collect(tasks []*task) error {
	r.exhausted = true
	for _, t := range tasks {
		r.exhausted = r.exhausted && t.done && !t.sketches
		var found spec.Clustering
		if t.prover != nil {
			found = t.prover.Found()
		}
		if found != nil {
			if err := t.offerClustering(found); err != nil {
				return err
			}
		}
	}
	return nil
}
