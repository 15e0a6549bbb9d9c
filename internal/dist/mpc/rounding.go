package mpc

import (
	"slices"

	"github.com/corrclust/corrclust/internal/dist/comm"
	"github.com/corrclust/corrclust/spec"
)

// link is an edge of the paper's G', kept by the owner of the end that ranks earlier.
type link struct{ earlier, later int32 }

// rounding is Algorithm 4, corrected so that it agrees with Algorithm 3: a
// vertex joins the earliest of all its adjacent pivots, and not the first to appear.
type rounding struct {
	g       *Graph
	random  spec.Randomness
	links   []link  // those whose earlier end has not yet announced its role
	waiting []int32 // per row, the earlier neighbours that are not known to be members
	pivots  []int32 // per row, the earliest adjacent pivot so far, or the vertex itself
}

// round returns the pivot of each row.
func round(g *Graph, z primal, random spec.Randomness) []int32 {
	r := rounding{g: g, random: random, waiting: make([]int32, g.Rows()), pivots: make([]int32, g.Rows())}
	for row := range g.Rows() {
		r.pivots[row] = g.Vertex(row)
	}
	r.tossCoins(z)
	r.announce(r.links, func(l link) { r.waiting[g.Row(l.later)]++ })
	for comm.Any(g.Comm, len(r.links) > 0) {
		// A vertex is a pivot once all its earlier neighbours are members.
		r.announce(r.settle(func(row int32) bool { return r.waiting[row] == 0 }), func(l link) {
			if pivot := &r.pivots[g.Row(l.later)]; r.before(l.earlier, *pivot) {
				*pivot = l.earlier
			}
		})
		r.announce(r.settle(func(row int32) bool { return r.pivots[row] != g.Vertex(row) }), func(l link) {
			r.waiting[g.Row(l.later)]--
		})
	}
	return r.pivots
}

func (r *rounding) before(u, v int32) bool {
	a, b := r.random.Rank(u), r.random.Rank(v)
	return a < b || a == b && u < v
}

// tossCoins builds G'.
func (r *rounding) tossCoins(z primal) {
	g := r.g
	joins := func(u, v int32, similar bool, distance float64) bool {
		return r.random.Coin(spec.NewPair(u, v)) >= spec.Separation(similar, distance)
	}
	for row := range g.Rows() {
		for arc, end := g.arcs(row); arc < end; arc++ {
			if u, v := g.Vertex(row), g.heads[arc]; r.before(u, v) && joins(u, v, true, z.similar(arc)) {
				r.links = append(r.links, link{u, v})
			}
		}
	}
	comm.Send(g.Comm, func(post func(int, link)) {
		for p, value := range z.others {
			u, v := p.Home, p.Away
			if r.before(v, u) {
				u, v = v, u
			}
			if joins(u, v, false, 1-value) {
				post(g.Owner(u), link{u, v})
			}
		}
	}, func(l link) { r.links = append(r.links, l) })
}

// settle removes and returns the links whose earlier end has the given role.
func (r *rounding) settle(hasRole func(row int32) bool) (settled []link) {
	r.links = slices.DeleteFunc(r.links, func(l link) bool {
		found := hasRole(r.g.Row(l.earlier))
		if found {
			settled = append(settled, l)
		}
		return found
	})
	return settled
}

// announce sends links to their later ends.
func (r *rounding) announce(links []link, receive func(link)) {
	comm.Send(r.g.Comm, func(post func(int, link)) {
		for _, l := range links {
			post(r.g.Owner(l.later), l)
		}
	}, receive)
}
