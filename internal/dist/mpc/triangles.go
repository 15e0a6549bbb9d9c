package mpc

import (
	"cmp"
	"context"
	"slices"

	"github.com/corrclust/corrclust/internal/dist/comm"
	"github.com/corrclust/corrclust/internal/dist/shard"
)

// search is Algorithm 5: it finds a maximal set of eligible open triangles that
// share no pair.
//
// A vertex's sorted list is on one rank, so sorting, windows and alive counts
// take no rounds. Only the third pair of a wedge is elsewhere, at its home.
type search struct {
	packing
	arcHits  []int32
	pairHits map[shard.Pair]int32
	lengths  []float64 // by hit count
	limit    float64
	rate     int          // the paper's r
	lists    []staticList // of the vertices that have an active arc
	active   []bool       // per arc
}

// staticList is the paper's N^static: the arcs that a vertex had left at the last
// reset, by length and then by head.
type staticList struct {
	centre int32
	arcs   []int32
}

// newSearch looks for triangles shorter than limit, given the length for each hit count.
func newSearch(d *descent, lengths []float64, limit float64) *search {
	g := d.g
	s := &search{
		packing: newPacking(g, d.seed.Derive(d.iterations)), arcHits: d.arcHits, pairHits: d.pairHits,
		lengths: lengths, limit: limit, active: make([]bool, len(g.heads)),
	}
	arcs := make([]int32, 0, len(g.heads))
	for row := range g.Rows() {
		start := len(arcs)
		for arc, end := g.arcs(row); arc < end; arc++ {
			if !d.twin[arc] && s.length(arc)+1+1 < s.limit {
				arcs = append(arcs, arc)
				s.active[arc] = true
			}
		}
		if list := arcs[start:]; len(list) > 1 {
			slices.SortFunc(list, func(a, b int32) int { return cmp.Or(cmp.Compare(d.arcHits[a], d.arcHits[b]), cmp.Compare(a, b)) })
			s.lists = append(s.lists, staticList{g.Vertex(row), list})
		}
	}
	return s
}

func (s *search) length(arc int32) float64 { return s.lengths[s.arcHits[arc]] }

// run reports whether the set is maximal, which it is unless ctx ends on some rank.
func (s *search) run(ctx context.Context) (maximal bool) {
	for {
		var active, alive int64
		stop := false
		for _, t := range comm.Gather(s.g.Comm, s.retire(ctx)) {
			active, alive, stop = active+t.active, alive+t.alive, stop || t.stop
		}
		switch {
		case active == 0:
			return true
		case stop:
			return false
		case s.rate == 0 || 4*alive < active*int64(s.rate):
			s.reset()
		default:
			s.rate *= 2
		}
		s.addIndependentSet(s.explore())
	}
}

type tally struct {
	active, alive int64
	stop          bool
}

// retire is Part 4, with the counts of the next Part 1. An arc stays active while
// it is free and the next arc beyond its windows is short enough to be eligible.
func (s *search) retire(ctx context.Context) tally {
	t := tally{stop: ctx.Err() != nil}
	next := max(2*s.rate, 1)
	s.lists = slices.DeleteFunc(s.lists, func(list staticList) bool {
		before := t.active
		for i, arc := range list.arcs {
			s.active[arc] = s.active[arc] && !s.arcTaken[arc] &&
				i+next < len(list.arcs) && s.length(arc)+s.length(list.arcs[i+next])+1 < s.limit
			if !s.active[arc] {
				continue
			}
			t.active++
			for _, explored := range list.arcs[i+1 : i+next] {
				if !s.arcTaken[explored] {
					t.alive++
				}
			}
		}
		return t.active == before
	})
	return t
}

func (s *search) reset() {
	s.rate = 1
	for i, list := range s.lists {
		s.lists[i].arcs = slices.DeleteFunc(list.arcs, func(arc int32) bool { return s.arcTaken[arc] })
	}
}

// probe asks the home of a wedge's ends whether the wedge is a candidate.
type probe struct {
	ends shard.Pair
	path float64 // the length of the two arcs
}

// explore is Part 2. It returns the candidates centred here, and the number of
// slots that this rank gave to their dissimilar pairs.
func (s *search) explore() (candidates []candidate, slotCount int) {
	const unwanted = -1
	g := s.g
	slots := map[shard.Pair]int32{}
	comm.Ask(g.Comm, s.probeWindows, func(p probe) int32 {
		if _, closed := g.findArc(p.ends.Home, p.ends.Away); closed {
			return unwanted
		}
		if _, taken := s.pairTaken[p.ends]; taken || p.path+s.lengths[s.pairHits[p.ends]] >= s.limit {
			return unwanted
		}
		slot, known := slots[p.ends]
		if !known {
			slot = int32(len(slots))
			slots[p.ends] = slot
		}
		return slot
	}, func(w wedge, slot int32) {
		if slot != unwanted {
			candidates = append(candidates, candidate{w, slot})
		}
	})
	return candidates, len(slots)
}

// probeWindows pairs each active arc with the free arcs from r to 2r-1 places on.
func (s *search) probeWindows(ask func(int, probe, wedge)) {
	g := s.g
	for _, list := range s.lists {
		for i, arc := range list.arcs[:max(len(list.arcs)-s.rate, 0)] {
			if !s.active[arc] {
				continue
			}
			for _, other := range list.arcs[i+s.rate : min(i+2*s.rate, len(list.arcs))] {
				path := s.length(arc) + s.length(other)
				if path+1 >= s.limit {
					break
				}
				if !s.arcTaken[other] {
					w := wedge{list.centre, min(arc, other), max(arc, other)}
					ends := g.ends(w)
					ask(g.Owner(ends.Home), probe{ends, path}, w)
				}
			}
		}
	}
}
