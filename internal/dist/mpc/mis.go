package mpc

import (
	"math"
	"slices"

	"github.com/corrclust/corrclust/internal/dist/comm"
	"github.com/corrclust/corrclust/internal/dist/shard"
	"github.com/corrclust/corrclust/spec"
)

// packing is a growing set of open triangles that share no pair.
type packing struct {
	g         *Graph
	order     spec.Seed
	chosen    []wedge                 // the triangles centred here
	arcTaken  []bool                  // per arc, equal on both arcs of an edge
	pairTaken map[shard.Pair]struct{} // the dissimilar pairs that are at home here
}

func newPacking(g *Graph, order spec.Seed) packing {
	return packing{g: g, order: order, arcTaken: make([]bool, len(g.heads)), pairTaken: map[shard.Pair]struct{}{}}
}

// candidate is an open triangle whose three pairs are free.
type candidate struct {
	wedge
	slot int32 // stands for the dissimilar pair at its home, and saves hashing it again
}

// auction is the greedy maximal independent set of Lemma 5.6, found without the
// conflict graph. Each candidate bids its rank in the random order on its three
// pairs, and is chosen if it is lowest on all of them.
//
// Two triangles on one edge tie with probability 2^-64. That would be caught by
// the final check, and could not yield a false bound.
type auction struct {
	*packing
	live      []candidate
	arcBids   []uint64 // the lowest, valid for the arcs of live candidates
	slotBids  []uint64
	slotTaken []bool
}

const noBid = math.MaxUint64

// addIndependentSet adds the greedy set of all ranks' candidates, which it overwrites.
func (p *packing) addIndependentSet(candidates []candidate, slotCount int) {
	if !comm.Any(p.g.Comm, len(candidates) > 0) {
		return
	}
	a := auction{
		packing: p, live: candidates, arcBids: make([]uint64, len(p.g.heads)),
		slotBids: slices.Repeat([]uint64{noBid}, slotCount), slotTaken: make([]bool, slotCount),
	}
	for more := true; more; more = comm.Any(p.g.Comm, len(a.live) > 0) {
		a.bid()
		a.take(a.winners())
		a.dropBlocked()
	}
}

func (a *auction) rank(c candidate) uint64 { return a.order.TriangleRank(a.g.triangle(c.wedge)) }

func (a *auction) home(c candidate) int { return a.g.Owner(a.g.ends(c.wedge).Home) }

// bid leaves the lowest bid on every pair of a live candidate.
func (a *auction) bid() {
	type slotBid struct {
		slot int32
		rank uint64
	}
	g := a.g
	for _, c := range a.live {
		a.arcBids[c.left], a.arcBids[c.right] = noBid, noBid
	}
	comm.Send(g.Comm, func(post func(int, slotBid)) {
		for _, c := range a.live {
			rank := a.rank(c)
			a.arcBids[c.left] = min(a.arcBids[c.left], rank)
			a.arcBids[c.right] = min(a.arcBids[c.right], rank)
			post(a.home(c), slotBid{c.slot, rank})
		}
	}, func(b slotBid) { a.slotBids[b.slot] = min(a.slotBids[b.slot], b.rank) })

	// A bid that the opposite arc has undercut meanwhile is not sent, and not missed.
	comm.Send(g.Comm, func(post func(int, arcValue[uint64])) {
		for _, c := range a.live {
			rank := a.rank(c)
			for _, arc := range [...]int32{c.left, c.right} {
				if a.arcBids[arc] == rank {
					post(g.Owner(g.heads[arc]), arcValue[uint64]{g.mirrors[arc], rank})
				}
			}
		}
	}, func(b arcValue[uint64]) { a.arcBids[b.arc] = min(a.arcBids[b.arc], b.value) })
}

func (a *auction) winners() (winners []candidate) {
	comm.Ask(a.g.Comm, func(ask func(int, int32, candidate)) {
		for _, c := range a.live {
			if lowest := a.arcBids[c.left]; lowest == a.arcBids[c.right] && lowest == a.rank(c) {
				ask(a.home(c), c.slot, c)
			}
		}
	}, func(slot int32) uint64 { return a.slotBids[slot] }, func(c candidate, lowest uint64) {
		if lowest == a.arcBids[c.left] {
			winners = append(winners, c)
		}
	})
	return winners
}

// take marks the three pairs of each winner, wherever they are kept.
func (a *auction) take(winners []candidate) {
	type claim struct {
		ends shard.Pair
		slot int32
	}
	g := a.g
	comm.Send(g.Comm, func(post func(int, int32)) {
		for _, c := range winners {
			a.chosen = append(a.chosen, c.wedge)
			for _, arc := range [...]int32{c.left, c.right} {
				a.arcTaken[arc] = true
				post(g.Owner(g.heads[arc]), g.mirrors[arc])
			}
		}
	}, func(arc int32) { a.arcTaken[arc] = true })
	comm.Send(g.Comm, func(post func(int, claim)) {
		for _, c := range winners {
			post(a.home(c), claim{g.ends(c.wedge), c.slot})
		}
	}, func(c claim) {
		a.slotTaken[c.slot] = true
		a.pairTaken[c.ends] = struct{}{}
	})
}

// dropBlocked keeps the candidates whose pairs are still free, and clears the
// bids on their slots.
func (a *auction) dropBlocked() {
	kept := a.live[:0] // never overtakes the loop below
	comm.Ask(a.g.Comm, func(ask func(int, int32, candidate)) {
		for _, c := range a.live {
			if !a.arcTaken[c.left] && !a.arcTaken[c.right] {
				ask(a.home(c), c.slot, c)
			}
		}
	}, func(slot int32) bool {
		a.slotBids[slot] = noBid
		return a.slotTaken[slot]
	}, func(c candidate, taken bool) {
		if !taken {
			kept = append(kept, c)
		}
	})
	a.live = kept
}
