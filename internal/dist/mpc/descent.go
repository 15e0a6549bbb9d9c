package mpc

import (
	"context"

	"github.com/corrclust/corrclust/internal/core/lpmath"
	"github.com/corrclust/corrclust/internal/core/portable"
	"github.com/corrclust/corrclust/internal/dist/comm"
	"github.com/corrclust/corrclust/internal/dist/shard"
	"github.com/corrclust/corrclust/spec"
)

// descent is Algorithm 1 on the whole graph, connected or not.
//
// Lengths are kept as hit counts: how many chosen triangles have contained a
// pair. No open triangle is ever shorter than α (Invariant 3.1), so the state
// gives a feasible primal and dual at any moment, and the caller stops when they
// are good enough.
type descent struct {
	g     *Graph
	seed  spec.Seed
	scale *lpmath.Scale
	twin  []bool // per arc: it is in no open triangle

	arcHits    []int32              // per arc, equal on both arcs of an edge
	pairHits   map[shard.Pair]int32 // per dissimilar pair that is at home here and was hit
	flows      []flow               // the chosen triangles that are centred here
	iterations uint64
	cutShort   bool // the last iteration was interrupted
}

// firstStep is the first ε. It is far above the paper's, since few iterations
// matter more here than a small gap, and it is halved when need be.
const firstStep = 1

func newDescent(g *Graph, seed spec.Seed) *descent {
	return &descent{
		g: g, seed: seed, scale: lpmath.NewScale(firstStep), twin: g.twinArcs(),
		arcHits: make([]int32, len(g.heads)), pairHits: map[shard.Pair]int32{},
	}
}

// iterate is lines 7 to 14: it sends flow through a maximal set of eligible
// triangles, or raises α if there is none, and reports whether it raised α.
// An interrupted iteration sends flow through the triangles found so far.
func (d *descent) iterate(ctx context.Context) (raised bool) {
	s := newSearch(d, d.scale.Lengths(), d.scale.Limit())
	d.cutShort = !s.run(ctx)
	d.iterations++
	if !comm.Any(d.g.Comm, len(s.chosen) > 0) && !d.cutShort {
		d.raise()
		return true
	}
	for arc, taken := range s.arcTaken {
		if taken {
			d.arcHits[arc]++
		}
	}
	for p := range s.pairTaken {
		d.pairHits[p]++
	}
	d.addFlows(s.chosen)
	return false
}

// raise moves to the next α. Where the paper's schedule would end, at about
// α = m^(1/ε), it halves ε and goes on, so the gap between the solutions tends to 0.
func (d *descent) raise() {
	d.scale.Raise()
	if d.scale.Log(d.scale.Alpha()) < portable.Log(float64(d.g.edges+2))/d.scale.Step() {
		return
	}
	d.scale.Halve()
	for arc := range d.arcHits {
		d.arcHits[arc] *= 2
	}
	for p := range d.pairHits {
		d.pairHits[p] *= 2
	}
	for i := range d.flows {
		d.flows[i].count *= 2
	}
}

// primal is one rank's share of a solution z of the two-hop LP.
type primal struct {
	// similar gives z on an arc, and agrees with the opposite arc.
	similar func(arc int32) float64
	// others yields z on the dissimilar pairs that are at home here; it is 0 on the rest.
	others func(yield func(shard.Pair, float64) bool)
}

// primal returns a view that is valid until the next iteration.
func (d *descent) primal() primal {
	lengths, alpha := d.scale.Lengths(), d.scale.Alpha()
	return primal{
		similar: func(arc int32) float64 {
			if d.twin[arc] {
				return 0
			}
			return lpmath.SimilarValue(lengths[d.arcHits[arc]], alpha)
		},
		others: func(yield func(shard.Pair, float64) bool) {
			for p, hits := range d.pairHits {
				if !yield(p, lpmath.OtherValue(lengths[hits], alpha)) {
					return
				}
			}
		},
	}
}
