// Package sketch bounds a weighted problem in about the time and memory that it
// takes to read it, where the relaxation of package bound would need many times that.
// It packs cycles through the listed pairs that repel, and then stars through the
// unlisted ones, and overloads no pair.
package sketch

import (
	"cmp"
	"context"
	"math"
	"math/bits"
	"slices"

	"github.com/corrclust/corrclust/internal/core/adjacency"
	"github.com/corrclust/corrclust/internal/solve/flow"
	"github.com/corrclust/corrclust/internal/solve/stars"
	"github.com/corrclust/corrclust/internal/solve/tuning"
	"github.com/corrclust/corrclust/spec"
)

// Rows returns rows with multipliers over denominator, and a bound that they prove
// for p. work limits the search for cycles, in arcs visited. Rows stops early when
// ctx ends.
func Rows(ctx context.Context, p *spec.Problem, denominator, work int64, seed spec.Seed) (rows []spec.Row, bound int64) {
	s := &sketch{p: p, denominator: denominator}
	s.packCycles(ctx, s.weigh(), work)
	packed, multiplier := s.packStars(ctx, seed)
	count, leaves := packed.Count()
	rows = make([]spec.Row, 0, len(s.cycles)+count)
	for _, c := range s.cycles {
		rows = append(rows, s.row(c.flow, s.vertices[:c.length:c.length], 0, 1))
		s.vertices = s.vertices[c.length:]
	}
	store := make([]int32, 0, count+leaves)
	for centre, star := range packed.All() {
		store = append(append(store, centre), star...)
		rows = append(rows, s.row(multiplier, slices.Clip(store[len(store)-len(star)-1:]), 1, len(star)-1))
	}
	return rows, s.bound
}

type sketch struct {
	p                  *spec.Problem
	denominator, bound int64
	// left is the weight of each arc that no row has used, in quanta: a quarter of the
	// memory of the weights themselves.
	left    []int16
	quantum int64
	// vertices holds those of the cycles, one after another.
	cycles   []cycle
	vertices []int32
}

type cycle struct {
	length int32
	flow   int16
}

// row counts a row that forces so many disagreements.
func (s *sketch) row(quanta int16, vertices []int32, side, forced int) spec.Row {
	weight := int64(quanta) * s.quantum
	s.bound += weight * int64(forced)
	return spec.Row{Multiplier: weight * s.denominator, Vertices: vertices, Side: side}
}

// weigh fills left, rounding towards 0, and returns for each pair that repels the arc
// from its end of higher degree.
func (s *sketch) weigh() (repelling []flow.Arc) {
	p, g := s.p, s.p.Graph()
	total, largest := 0.0, int64(0)
	for u := range int32(g.Vertices()) {
		for i, v := range g.Neighbors(u) {
			weight := p.Listed(g.FirstArc(u)+int32(i)) - p.Repulsion(u, v)
			total, largest = total+math.Abs(float64(weight)), max(largest, weight, -weight)
		}
	}
	s.left = make([]int16, 2*g.Edges())
	s.quantum = int64(min(tuning.SketchRange*total/float64(max(len(s.left), 1)), float64(largest)))/math.MaxInt16 + 1
	most := min(math.MaxInt16, math.MaxInt64/s.denominator/s.quantum) // keeps multipliers within 64 bits
	count := 0
	for u := range int32(g.Vertices()) {
		for i, v := range g.Neighbors(u) {
			arc := g.FirstArc(u) + int32(i)
			if s.left[arc] = int16(max(min((p.Listed(arc)-p.Repulsion(u, v))/s.quantum, most), -most)); s.left[arc] < 0 {
				count++
			}
		}
	}
	repelling = make([]flow.Arc, 0, count/2)
	for u := range int32(g.Vertices()) {
		for i, v := range g.Neighbors(u) {
			if arc := g.FirstArc(u) + int32(i); s.left[arc] < 0 && cmp.Or(g.Degree(u)-g.Degree(v), int(v-u)) > 0 {
				repelling = append(repelling, flow.Arc{Tail: u, Head: v, Number: arc})
			}
		}
	}
	return repelling
}

func (s *sketch) packCycles(ctx context.Context, repelling []flow.Arc, work int64) {
	g := s.p.Graph()
	flow.Network[int16]{
		Vertices: g.Vertices(), Left: s.left,
		Arcs:    func(v int32) (int32, []int32) { return g.FirstArc(v), g.Neighbors(v) },
		Reverse: func(arc flow.Arc) int32 { return adjacency.Arc(g, arc.Head, arc.Tail) },
		Sent: func(path []int32, sent int16) {
			s.cycles, s.vertices = append(s.cycles, cycle{int32(len(path)), sent}), append(s.vertices, path...)
		},
	}.Route(repelling, work, func() bool { return ctx.Err() != nil })
}

// packStars gives all stars one multiplier, so that a pair of leaves is either free or taken.
func (s *sketch) packStars(ctx context.Context, seed spec.Seed) (packed stars.Packed, multiplier int16) {
	p, g := s.p, s.p.Graph()
	multiplier, leastSize := s.starMultiplier()
	if multiplier == 0 {
		return stars.Packed{}, 0
	}
	copies := make([]uint8, len(s.left))
	for u := range int32(g.Vertices()) {
		for i, v := range g.Neighbors(u) {
			if arc := g.FirstArc(u) + int32(i); s.left[arc] > 0 && min(p.Size(u), p.Size(v)) >= leastSize {
				copies[arc] = uint8(min(s.left[arc]/multiplier, tuning.MostStarsPerEdge))
			}
		}
	}
	s.left = nil
	return stars.Greedy(ctx, g, copies, seed), multiplier
}

// starMultiplier is what three in four of the pairs that still attract can bear, and
// every unlisted pair of vertices with leastSize or more. Where sizes vary, a higher
// least size allows a higher multiplier on fewer pairs, so it takes the best product.
func (s *sketch) starMultiplier() (multiplier int16, leastSize int64) {
	p, g := s.p, s.p.Graph()
	var classes [64]struct{ arcs, smallest int64 } // by the length in bits of the smaller size
	arcsWith, attracting := make([]int64, math.MaxInt16+1), int64(0)
	for u := range int32(g.Vertices()) {
		for i, v := range g.Neighbors(u) {
			if left := s.left[g.FirstArc(u)+int32(i)]; left > 0 {
				size := min(p.Size(u), p.Size(v))
				class := &classes[bits.Len64(uint64(size))]
				if class.arcs++; class.arcs == 1 || size < class.smallest {
					class.smallest = size
				}
				arcsWith[left]++
				attracting++
			}
		}
	}
	quartile := int64(0)
	for lighter := int64(0); lighter <= attracting/4 && attracting > 0; lighter += arcsWith[quartile] {
		quartile++
	}
	best := int64(0)
	for _, class := range classes {
		if bearable := min(quartile, p.Lambda()*class.smallest*class.smallest/s.quantum); bearable*attracting > best {
			best, multiplier, leastSize = bearable*attracting, int16(bearable), class.smallest
		}
		attracting -= class.arcs
	}
	return multiplier, leastSize
}
