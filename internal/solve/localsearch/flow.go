package localsearch

import (
	"slices"

	"github.com/corrclust/corrclust/internal/solve/tuning"
)

// network is a region whose attracting arcs carry flow between the ends of its
// repelling ones.
type network[W integer] struct {
	*region[W]
	// left is the weight of each arc that no flow has used, and back its reverse.
	left []W
	back []int32
	// seen holds for each node the latest side of a search that reached it, by the
	// arc via. Nodes of different islands have no path between them.
	seen, via, island []int32
	searches          int32
	sides             [2][]int32
}

// demand is a repelling arc.
type demand struct{ tail, arc int32 }

// bottlenecks proposes a clustering, in at most about the given work. The ends of each
// repelling arc send its weight to each other along attracting arcs, by short paths
// first. The arcs that fill up are the cheap cuts between them, however long, and the
// clusters are what the others still connect.
//
// This is the iterative cycle packing of Lange, Karrenbauer and Andres (ICML 2018),
// but on a random share of each weight, so that every call proposes other cuts.
func (r *region[W]) bottlenecks(work int64) []int32 {
	n := len(r.nodes)
	f := network[W]{
		region: r, left: make([]W, len(r.weights)), back: r.reverseArcs(),
		seen: make([]int32, n), via: make([]int32, n), island: make([]int32, n),
	}
	var demands []demand
	for v := range int32(n) {
		for arc := r.nodes[v].firstArc; arc < r.nodes[v].endArc; arc++ {
			if r.heads[arc] > v {
				continue
			}
			// Rounding away from 0 keeps every arc in play.
			f.left[arc] = r.weights[arc] - W(float64(r.weights[arc])*r.random.Float64())
			f.left[f.back[arc]] = f.left[arc]
			if f.left[arc] < 0 {
				demands = append(demands, demand{v, arc})
			}
		}
	}
	for i := range demands {
		j := r.random.Below(i + 1)
		demands[i], demands[j] = demands[j], demands[i]
	}
	end := r.work + work
	for length := 2; len(demands) > 0 && r.work < end && !r.stopped(); length += 1 + length/tuning.PathGrowth {
		demands = slices.DeleteFunc(demands, func(d demand) bool { return r.work >= end || f.route(d, length) })
	}
	joined := newForest(n)
	for v := range int32(n) {
		for arc := r.nodes[v].firstArc; arc < r.nodes[v].endArc; arc++ {
			if f.left[arc] > 0 {
				joined.unite(v, r.heads[arc])
			}
		}
	}
	r.work += 3 * r.sweepWork()
	return joined.labels()
}

// reverseArcs returns for each arc the one that runs the other way.
func (r *region[W]) reverseArcs() []int32 {
	into, back := classesOf(r.heads, len(r.nodes)), make([]int32, len(r.heads))
	arcTo := make([]int32, len(r.nodes))
	for v := range int32(len(r.nodes)) {
		for arc := r.nodes[v].firstArc; arc < r.nodes[v].endArc; arc++ {
			back[arc] = v
		}
	}
	for v := range int32(len(r.nodes)) {
		for arc := r.nodes[v].firstArc; arc < r.nodes[v].endArc; arc++ {
			arcTo[r.heads[arc]] = arc
		}
		for _, arc := range into.of(v) {
			back[arc] = arcTo[back[arc]]
		}
	}
	return back
}

// route sends what it can of a demand along paths of at most the given length, and
// reports whether longer ones are of no use.
func (f *network[W]) route(d demand, length int) bool {
	u, v := d.tail, f.heads[d.arc]
	for f.left[d.arc] < 0 && f.island[u] == f.island[v] {
		middle, found := f.meet(u, v, length)
		if !found {
			return false
		}
		path := append(f.sides[0][:0], middle)
		for _, w := range [2]int32{f.heads[middle], f.heads[f.back[middle]]} {
			for ; w != u && w != v; w = f.heads[f.back[f.via[w]]] {
				path = append(path, f.via[w])
			}
		}
		flow := -f.left[d.arc]
		for _, arc := range path {
			flow = min(flow, f.left[arc])
		}
		for _, arc := range path {
			f.left[arc] -= flow
			f.left[f.back[arc]] -= flow
		}
		f.left[d.arc] += flow
		f.left[f.back[d.arc]] += flow
		f.work += 4 * int64(len(path))
	}
	return true
}

// meet searches breadth first from both u and v, and returns the arc where the two
// searches meet. A side that runs out becomes an island.
func (f *network[W]) meet(u, v int32, length int) (middle int32, found bool) {
	f.searches += 2
	f.sides[0], f.sides[1] = append(f.sides[0][:0], u), append(f.sides[1][:0], v)
	f.seen[u], f.seen[v] = f.searches, f.searches+1
	var done [2]int
	for range length {
		side := 0
		if len(f.sides[1])-done[1] < len(f.sides[0])-done[0] {
			side = 1
		}
		reached, mark := f.sides[side], f.searches+int32(side)
		for _, w := range reached[done[side]:] {
			n := &f.nodes[w]
			f.work += int64(n.endArc-n.firstArc) + tuning.NodeWork/2
			for arc := n.firstArc; arc < n.endArc; arc++ {
				if head := f.heads[arc]; f.left[arc] > 0 && f.seen[head] != mark {
					if f.seen[head] == mark^1 {
						return arc, true
					}
					f.seen[head], f.via[head], reached = mark, arc, append(reached, head)
				}
			}
		}
		done[side], f.sides[side] = len(f.sides[side]), reached
		if done[side] == len(reached) {
			for _, w := range reached {
				f.island[w] = mark
			}
			break
		}
	}
	return 0, false
}
