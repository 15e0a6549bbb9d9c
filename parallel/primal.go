package parallel

import (
	"cmp"
	"slices"

	"github.com/corrclust/corrclust/internal/core/lpmath"
	"github.com/corrclust/corrclust/spec"
)

// primalSnapshot is the state from which a primal can be listed later, so that
// a checkpoint pays for no sorting.
type primalSnapshot struct {
	value, alpha float64
	length       []float64
	edgeHits     []int32
	otherHits    [][]pairHits // per shard
}

type pairHits struct {
	spec.Pair
	hits int32
}

func (p *primalSnapshot) take(d *Descent, value float64) {
	p.value, p.alpha, p.length = value, d.scale.Alpha(), d.scale.Lengths()
	p.copyHits(d.net)
}

func (p *primalSnapshot) copyHits(n *network) {
	p.edgeHits, p.otherHits = resize(p.edgeHits, len(n.edges)), resize(p.otherHits, len(n.shards))
	for i, e := range n.edges {
		p.edgeHits[i] = e.hits
	}
	n.workers.For(len(n.shards), func(_, i int) {
		others := slices.Grow(p.otherHits[i][:0], n.shards[i].used)
		for other := range n.shards[i].pairs() {
			others = append(others, pairHits{other.Pair, other.hits})
		}
		p.otherHits[i] = others
	})
}

// values lists the pairs to which the two functions give a value other than 0.
func (p *primalSnapshot) values(n *network, similar func(spec.Pair, int32) float64, other func(int32) float64) []spec.PairValue {
	// A counting sort by the first vertex leaves only short rows to sort.
	rowEnd := make([]int, n.g.Vertices()+1)
	each := func(visit func(spec.Pair, float64)) {
		edge := 0
		for pair := range n.g.Pairs() {
			if value := similar(pair, p.edgeHits[edge]); value != 0 {
				visit(pair, value)
			}
			edge++
		}
		for _, others := range p.otherHits {
			for _, o := range others {
				if value := other(o.hits); value != 0 {
					visit(o.Pair, value)
				}
			}
		}
	}
	each(func(pair spec.Pair, _ float64) { rowEnd[pair.U+1]++ })
	for v := range n.g.Vertices() {
		rowEnd[v+1] += rowEnd[v]
	}
	values := make([]spec.PairValue, rowEnd[n.g.Vertices()])
	each(func(pair spec.Pair, value float64) {
		values[rowEnd[pair.U]] = spec.PairValue{Pair: pair, Value: value}
		rowEnd[pair.U]++
	})
	n.workers.Ranges(n.g.Vertices(), verticesPerTask, func(_, from, to int) {
		start := 0
		if from > 0 {
			start = rowEnd[from-1]
		}
		for _, end := range rowEnd[from:to] {
			slices.SortFunc(values[start:end], func(a, b spec.PairValue) int { return cmp.Compare(a.V, b.V) })
			start = end
		}
	})
	return values
}

// offerPrimal keeps the current lengths if they give the best primal so far.
func (d *Descent) offerPrimal() {
	n, alpha := d.net, d.scale.Alpha()
	sums := make([]float64, 1+len(n.shards))
	n.workers.For(len(sums), func(_, i int) {
		sum := 0.0
		if i == 0 {
			edge := 0
			for pair := range n.g.Pairs() {
				sum += n.edgeValue(pair, n.length[n.edges[edge].hits], alpha)
				edge++
			}
		} else {
			for other := range n.shards[i-1].pairs() {
				sum += lpmath.OtherValue(n.length[other.hits], alpha)
			}
		}
		sums[i] = sum
	})
	value := 0.0
	for _, sum := range sums {
		value += sum
	}
	if value < d.primal.value {
		d.primal.take(d, value)
	}
}

// edgeValue is 0 between twins, whose edge is in no constraint.
func (n *network) edgeValue(edge spec.Pair, length, alpha float64) float64 {
	if n.twin[edge.U] == n.twin[edge.V] {
		return 0
	}
	return lpmath.SimilarValue(length, alpha)
}

// Primal returns the best primal of any checkpoint, or before the first, ½ on
// every edge of an open triangle. It passes [spec.CheckAssignment].
func (d *Descent) Primal() spec.Primal {
	p := &d.primal
	return p.values(d.net,
		func(edge spec.Pair, hits int32) float64 { return d.net.edgeValue(edge, p.length[hits], p.alpha) },
		func(hits int32) float64 { return lpmath.OtherValue(p.length[hits], p.alpha) })
}
