package parallel

import (
	"slices"
	"sync/atomic"

	"github.com/corrclust/corrclust/internal/core/lpmath"
	"github.com/corrclust/corrclust/spec"
)

// dualSnapshot weighs the flows that each shard had when it was taken.
type dualSnapshot struct {
	total   int64
	weights [][]int32
	// iteration is the last one whose flows were offered.
	iteration int
}

func (s *dualSnapshot) value() float64 { return float64(s.total) / lpmath.Denominator }

// offerDual weighs the flows, and keeps them if they are the best dual so far.
//
// The paper divides all flows by one number. Dividing each by the largest load
// among its own three pairs is as feasible and far larger, and doing it twice
// takes up much of the slack that is left.
func (d *Descent) offerDual() {
	if d.dual.iteration == d.iterations {
		return
	}
	d.dual.iteration = d.iterations
	n := d.net
	weights := make([][]int32, len(n.shards))
	for i, s := range n.shards {
		weights[i] = make([]int32, len(s.flows))
		for j, f := range s.flows {
			weights[i][j] = f.count
		}
	}
	passes := 2
	if d.iterations == 1 {
		passes = 1 // disjoint triangles leave no slack
	}
	load := make([]atomic.Int32, len(n.edges))
	var total atomic.Int64
	for range passes {
		clear(load)
		n.workers.For(len(n.shards), func(_, i int) {
			for j, f := range n.shards[i].flows {
				load[f.edges[0]].Add(weights[i][j])
				load[f.edges[1]].Add(weights[i][j])
			}
		})
		total.Store(0)
		n.workers.For(len(n.shards), func(_, i int) { total.Add(n.shards[i].rescale(weights[i], load)) })
	}
	if total.Load() > d.dual.total {
		d.dual.total, d.dual.weights = total.Load(), weights
	}
}

// rescale replaces each weight by its share of its fullest pair, and sums them.
func (s *shard) rescale(weights []int32, edgeLoad []atomic.Int32) (total int64) {
	for other := range s.pairs() {
		load := int32(0)
		for i := range s.flowsThrough(other) {
			load += weights[i]
		}
		for i := range s.flowsThrough(other) {
			edges := s.flows[i].edges
			largest := max(1, load, edgeLoad[edges[0]].Load(), edgeLoad[edges[1]].Load())
			weights[i] = int32(lpmath.Share(int64(weights[i]), int64(largest)))
			total += int64(weights[i])
		}
	}
	return total
}

// Dual returns the best dual of any checkpoint or of the current iteration.
func (d *Descent) Dual() spec.Dual {
	d.offerDual()
	weights := d.dual.weights
	return spec.Dual{Denominator: lpmath.Denominator, Flows: d.net.listFlows(func(shard int, position int32) int32 {
		if shard >= len(weights) || int(position) >= len(weights[shard]) {
			return 0
		}
		return weights[shard][position]
	})}
}

// listFlows lists the triangles that have a weight, in an order that only the
// run's choices determine.
func (n *network) listFlows(weight func(shard int, position int32) int32) []spec.Flow {
	start := make([]int, len(n.shards)+1)
	for i := range n.shards {
		start[i+1] = start[i] + len(n.shards[i].flows)
	}
	flows := make([]spec.Flow, start[len(n.shards)])
	n.workers.For(len(n.shards), func(_, i int) {
		s := &n.shards[i]
		for other := range s.pairs() {
			for position := range s.flowsThrough(other) {
				flows[start[i]+int(position)] = spec.Flow{Triangle: s.triangle(other, position), Weight: int64(weight(i, position))}
			}
		}
	})
	return slices.DeleteFunc(flows, func(f spec.Flow) bool { return f.Weight == 0 })
}
