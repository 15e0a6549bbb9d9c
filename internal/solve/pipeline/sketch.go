package pipeline

import (
	"context"
	"time"

	"github.com/corrclust/corrclust/internal/solve/sketch"
	"github.com/corrclust/corrclust/internal/solve/tuning"
)

// chooseSketches spares the first round the relaxation of the large parts, if they
// are huge together.
func (r *run) chooseSketches(tasks []*task) {
	edges := 0
	for _, t := range tasks {
		if isLarge(t.part) {
			edges += t.Graph.Edges()
		}
	}
	for _, t := range tasks {
		t.sketches = r.rounds == 1 && edges >= tuning.HugeEdges && isLarge(t.part)
	}
}

func (r *run) drawSketch(ctx context.Context, p *part, deadline time.Time) {
	if !deadline.IsZero() {
		var cancel context.CancelFunc
		ctx, cancel = context.WithDeadline(ctx, deadline)
		defer cancel()
	}
	all := int64(r.p.Graph().Edges())
	work := tuning.FastSketch(all) / all * int64(p.Graph.Edges())
	p.sketch, p.sketched = sketch.Rows(ctx, p.Problem, r.workshop.Denominator, work, r.seedOf(p))
	p.count(share{whole: p.sketched})
}
