package pipeline

import (
	"math"
	"time"

	"github.com/corrclust/corrclust/internal/solve/budget"
	"github.com/corrclust/corrclust/internal/solve/localsearch"
	"github.com/corrclust/corrclust/spec"
)

// plan holds the budgets of one round of stage 2.
type plan struct {
	search, pack, relax budget.Budget
	// regions is the parallelism of the local search. Under a budget of work it
	// follows from the graph alone, because it changes the result.
	regions int
}

const maxRegions, edgesPerRegion = 64, 128 << 10

// fastPlan is a few passes over the graph. It settles most small components.
// Its search is too short to repay cutting regions, and runs beside the packing.
func (r *run) fastPlan(g *spec.Graph) plan {
	const fewestSweeps, mostSweeps, mostSearch, mostPack = 8, 24, 100e6, 400e6
	sweep := localsearch.SweepWork(g)
	return plan{
		search: budget.Budget{Work: min(mostSweeps*sweep, max(fewestSweeps*sweep, mostSearch)), Deadline: r.deadline()},
		pack:   budget.Budget{Work: min(60*int64(g.Edges())+1200*int64(g.Vertices()), mostPack), Deadline: r.deadline()},
	}
}

// normalPlan is the default's work times scale. The work per edge falls as graphs
// grow, so that small ones are solved well and huge ones still end soon. It also
// falls with density, since a dense graph's bound gains less from it.
func normalPlan(g *spec.Graph, scale float64) plan {
	const small, large = 20e3, 400e3
	m, n := float64(g.Edges()), float64(g.Vertices())
	size := small + float64(0.3*m) + float64(1.2*n)
	size = min(8*m, size, math.Sqrt(size*large)) * scale
	return plan{
		search:  budget.Budget{Work: int64(size * 1700)},
		pack:    budget.Budget{Work: int64(size * 1000)},
		relax:   budget.Budget{Work: int64(size * 4000)},
		regions: min(1+g.Edges()/edgesPerRegion, maxRegions),
	}
}

// timedPlan spends the time that is left. Packing comes first; then the local
// search runs beside the relaxation, and leaves it the end if that is worth it.
func timedPlan(g *spec.Graph, deadline time.Time, workers int) plan {
	const packPerEdge = 6 * time.Microsecond // for several sweeps, which the relaxation needs
	now := time.Now()
	packShare := min(max(float64(packPerEdge)*float64(g.Edges())/float64(max(deadline.Sub(now), 1)), 0.15), 0.4)
	at := func(share float64) budget.Budget {
		return budget.Budget{Deadline: now.Add(time.Duration(share * float64(deadline.Sub(now))))}
	}
	p := plan{pack: at(packShare), search: at(0.7), relax: at(1), regions: min(workers/2, maxRegions)}
	if workers == 1 {
		p.search = at(packShare + 0.25)
	}
	return p
}

// deadline leaves time to check and write the result, which grows with the graph
// and with the time spent on it. It is zero without a time limit.
func (r *run) deadline() time.Time {
	if r.TimeLimit <= 0 {
		return time.Time{}
	}
	const fixed, perEdge, mostPerEdge, limitShare = 10 * time.Millisecond, 1500 * time.Nanosecond, 10 * time.Microsecond, 40
	edges := time.Duration(r.g.Edges())
	reserve := fixed + min(edges*perEdge+r.TimeLimit/limitShare, edges*mostPerEdge)
	return r.start.Add(r.TimeLimit - min(reserve, r.TimeLimit/2))
}
