package parallel

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/corrclust/corrclust/internal/core/lpmath"
	"github.com/corrclust/corrclust/internal/core/pool"
	"github.com/corrclust/corrclust/internal/core/portable"
	"github.com/corrclust/corrclust/spec"
)

// The steps that may be asked for. The paper's analysis ends at 0.1.
const (
	minStep = 0.001
	maxStep = 0.1
)

// DescentOptions configures a [Descent].
type DescentOptions struct {
	// Step is the ε of Algorithm 1, from 0.001 to 0.1. The default, 0, starts
	// coarser than the paper allows and relies on [Descent.Advance] to refine it.
	Step     float64
	Selector Selector
	Seed     spec.Seed
	Workers  int
	// CheckInvariants confirms the paper's claims at every iteration, and
	// reports a failure as an [*InvariantError].
	CheckInvariants bool
}

func (o DescentOptions) validate() error {
	if o.Step != 0 && (o.Step < minStep || o.Step > maxStep || math.IsNaN(o.Step)) {
		return fmt.Errorf("step %v: it must be from %v to %v", o.Step, minStep, maxStep)
	}
	return o.Selector.validate()
}

// Counters measure a run of Algorithm 1 in ways that no machine affects.
type Counters struct {
	// Iterations counts the maximal sets, and Levels the empty ones among them,
	// each of which raises α.
	Iterations, Levels int
	// Work counts the arcs and triangles inspected, and Rounds the synchronous
	// parallel rounds.
	Work, Rounds int64
}

// Descent is a run of Algorithm 1 that its caller steps. It has a feasible
// primal and dual from the start, and is not safe for concurrent use.
// After an error it can be read, but not stepped.
type Descent struct {
	net      *network
	searcher searcher
	scale    *lpmath.Scale
	check    bool
	err      error

	iterations, levels int
	potential          float64 // Φ, in the units of scale
	levelsAtStep       int

	primal primalSnapshot
	dual   dualSnapshot
}

// NewDescent starts Algorithm 1 on g. The paper's bounds on the iterations and
// the final gap assume that g is connected; feasibility does not.
func NewDescent(g *spec.Graph, options DescentOptions) (*Descent, error) {
	if err := options.validate(); err != nil {
		return nil, err
	}
	n := float64(g.Vertices())
	d := &Descent{
		net:       newNetwork(g, pool.New(options.Workers)),
		scale:     lpmath.NewScale(cmp.Or(options.Step, coarseStep)),
		check:     options.CheckInvariants,
		potential: n * (n - 1) / 2,
	}
	d.net.length = d.scale.Lengths()
	d.searcher = options.Selector.newSearcher(d.net, options.Seed, nil)
	d.primal.value = math.Inf(1)
	d.offerPrimal()
	return d, nil
}

// Step runs one iteration: it sends flow through a maximal set of eligible
// triangles and returns their number, or finds none and raises α.
func (d *Descent) Step(ctx context.Context) (chosen int, err error) {
	if d.err == nil {
		chosen, d.err = d.step(ctx)
	}
	return chosen, d.err
}

func (d *Descent) step(ctx context.Context) (int, error) {
	if err := ctx.Err(); err != nil {
		return 0, err
	}
	var before spec.Lengths
	if d.check {
		before = d.lengths()
	}
	limit := d.scale.Limit()
	d.net.beginSearch()
	if err := d.searcher.search(ctx, limit); err != nil {
		return 0, err
	}
	d.iterations++
	chosen, length := d.net.chosenTotals()
	d.potential += float64(length * portable.Expm1(d.scale.Step()))
	if chosen == 0 {
		d.levels++
		d.levelsAtStep++
		d.potential *= d.scale.Raise()
		d.net.length = d.scale.Lengths()
	}
	if d.check {
		return chosen, d.checkIteration(before, limit)
	}
	return chosen, nil
}

// Counters returns the counts so far.
func (d *Descent) Counters() Counters {
	return Counters{Iterations: d.iterations, Levels: d.levels, Work: d.net.inspected, Rounds: d.net.rounds}
}

// StepSize returns the current ε.
func (d *Descent) StepSize() float64 { return d.scale.Step() }

// LogAlpha returns ln α.
func (d *Descent) LogAlpha() float64 { return d.scale.Log(d.scale.Alpha()) }

// LogPotential returns ln Φ, where Φ sums the lengths of all pairs.
func (d *Descent) LogPotential() float64 { return d.scale.Log(d.potential) }

// Chosen returns the maximal set of the last iteration, in increasing order.
func (d *Descent) Chosen() []spec.Triangle { return d.net.chosen() }

// Hits lists, in increasing order, the pairs that have been in a chosen
// triangle, and how often. A pair's length is exp(StepSize() × hits).
func (d *Descent) Hits() []spec.PairValue {
	var now primalSnapshot
	now.copyHits(d.net)
	hits := func(h int32) float64 { return float64(h) }
	return now.values(d.net, func(_ spec.Pair, h int32) float64 { return hits(h) }, hits)
}

// Flows lists how often each triangle has been chosen, in increasing order.
// The paper's dual y is each count times ε²/ln m.
func (d *Descent) Flows() []spec.Flow {
	flows := d.net.listFlows(func(shard int, position int32) int32 { return d.net.shards[shard].flows[position].count })
	slices.SortFunc(flows, func(a, b spec.Flow) int { return a.Compare(b.Triangle) })
	return flows
}
