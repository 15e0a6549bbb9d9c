package mpc

import (
	"cmp"
	"slices"

	"github.com/corrclust/corrclust/internal/core/lpmath"
	"github.com/corrclust/corrclust/internal/dist/comm"
	"github.com/corrclust/corrclust/internal/dist/shard"
	"github.com/corrclust/corrclust/spec"
)

// wedge is a vertex of this rank and two of its arcs, left < right.
type wedge struct{ centre, left, right int32 }

func (g *Graph) ends(w wedge) shard.Pair { return shard.NewPair(g.heads[w.left], g.heads[w.right]) }

func (g *Graph) triangle(w wedge) spec.Triangle {
	return spec.Triangle{Centre: w.centre, U: g.heads[w.left], V: g.heads[w.right]}
}

// flow counts the iterations that chose a triangle.
type flow struct {
	wedge
	count int32
}

// addFlows keeps d.flows distinct and in the order of [spec.Triangle.Compare].
func (d *descent) addFlows(chosen []wedge) {
	compare := func(a, b wedge) int { return cmp.Or(cmp.Compare(a.left, b.left), cmp.Compare(a.right, b.right)) }
	slices.SortFunc(chosen, compare)
	merged, old := make([]flow, 0, len(d.flows)+len(chosen)), d.flows
	for _, w := range chosen {
		for len(old) > 0 && compare(old[0].wedge, w) < 0 {
			merged, old = append(merged, old[0]), old[1:]
		}
		count := int32(1)
		if len(old) > 0 && old[0].wedge == w {
			count, old = old[0].count+1, old[1:]
		}
		merged = append(merged, flow{w, count})
	}
	merged = append(merged, old...)
	d.flows = merged
}

// dual returns this rank's share of a feasible dual, in lowest terms.
func (d *descent) dual() spec.Dual {
	g := d.g
	y := spec.Dual{Denominator: lpmath.Denominator, Flows: make([]spec.Flow, len(d.flows))}
	comm.Ask(g.Comm, func(ask func(int, shard.Pair, int)) {
		for i, f := range d.flows {
			p := g.ends(f.wedge)
			ask(g.Owner(p.Home), p, i)
		}
	}, func(p shard.Pair) int32 { return d.pairHits[p] }, func(i int, hits int32) {
		f := d.flows[i]
		largest := max(hits, d.arcHits[f.left], d.arcHits[f.right])
		y.Flows[i] = spec.Flow{Triangle: g.triangle(f.wedge), Weight: lpmath.Share(int64(f.count), int64(largest))}
	})
	y.Flows = slices.DeleteFunc(y.Flows, func(f spec.Flow) bool { return f.Weight == 0 })

	common := y.Denominator
	for _, f := range y.Flows {
		common = gcd(common, f.Weight)
	}
	for _, other := range comm.Gather(g.Comm, common) {
		common = gcd(common, other)
	}
	y.Denominator /= common
	for i := range y.Flows {
		y.Flows[i].Weight /= common
	}
	return y
}

func gcd(a, b int64) int64 {
	for b != 0 {
		a, b = b, a%b
	}
	return a
}
