package mpc

import (
	"iter"

	"github.com/corrclust/corrclust/spec"
)

// Result is one rank's share of a checked result, in the user's ids. The shares
// of all ranks, joined in order of rank, are the same for any number of ranks.
type Result struct {
	// These hold for the whole graph.
	Cost, LowerBound, Clusters int64
	Denominator                int64
	// Interrupted means that the context ended the run, so that the promised
	// ratio may not hold.
	Interrupted bool

	ids, clusterIDs []int64
	flows           []spec.Flow
	flowIDs         []int64 // three to a flow
}

// Star is a row of the certificate: an open triangle.
type Star struct {
	Weight, Centre int64
	Leaves         [2]int64
}

// newResult checks an answer, and measures it afresh.
func newResult(g *Graph, labels []label, y spec.Dual) (*Result, error) {
	if err := checkLabels(g, labels); err != nil {
		return nil, err
	}
	if err := checkDual(g, y); err != nil {
		return nil, err
	}
	vertices := make([]int32, 0, 3*len(y.Flows))
	for _, f := range y.Flows {
		vertices = append(vertices, f.Centre, f.U, f.V)
	}
	r := &Result{
		LowerBound: lowerBound(g.comm, y), Denominator: y.Denominator,
		ids: g.ids, clusterIDs: smallestIDs(g, labels),
		flows: y.Flows, flowIDs: g.idsOf(vertices),
	}
	r.Cost, r.Clusters = measure(g, labels)
	return r, nil
}

// Members yields each id of this rank, in increasing order, with the smallest id
// of its cluster.
func (r *Result) Members() iter.Seq2[int64, int64] {
	return func(yield func(id, clusterID int64) bool) {
		for row, id := range r.ids {
			if !yield(id, r.clusterIDs[row]) {
				return
			}
		}
	}
}

// Stars yields the rows of the certificate that are centred on this rank.
func (r *Result) Stars() iter.Seq[Star] {
	return func(yield func(Star) bool) {
		for i, f := range r.flows {
			if !yield(Star{f.Weight, r.flowIDs[3*i], [2]int64(r.flowIDs[3*i+1:])}) {
				return
			}
		}
	}
}
