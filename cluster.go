package corrclust

import (
	"context"

	"github.com/corrclust/corrclust/spec"
)

// Result is a clustering and the proof of its quality, both checked.
type Result[T ID] struct {
	// Clusters holds every record once. Each cluster is in the order of [Graph],
	// and the clusters are in the order of their first ids.
	Clusters [][]T
	// Cost is the weight overruled: for an unweighted graph, the number of similar
	// pairs split and other pairs joined. For any other, see [Graph.Value].
	Cost int64
	// LowerBound is what Certificate or Proof proves: no clustering costs less.
	LowerBound int64
	// Interrupted means that the context ended the run. The result is valid, but
	// its ratio may be above the promised one.
	Interrupted bool

	// Clustering and Certificate are in the vertices of [Graph.Spec]. A cluster's
	// label is its smallest vertex.
	Clustering  spec.Clustering
	Certificate spec.Certificate
	// Proof takes the place of Certificate where stars cannot prove the bound. It is
	// always nil for an unweighted graph without constraints or a Gap.
	// [Graph.WriteProof] writes whichever there is.
	Proof *spec.Proof
}

// Optimal reports whether the certificate proves that no clustering is better.
func (r Result[T]) Optimal() bool { return r.Cost == r.LowerBound }

// Ratio returns Cost / LowerBound, which is at least the ratio to the optimum.
// It is 1 if both are 0, and +Inf if only the bound is.
func (r Result[T]) Ratio() float64 {
	if r.Optimal() {
		return 1
	}
	return float64(r.Cost) / float64(r.LowerBound)
}

// Cluster returns clusters, and a proven lower bound on the cost of any. For an
// unweighted graph without constraints, the cost is at most 2.4 + ε times that
// bound. If ctx ends first, Cluster promptly returns the best result so far, with
// Interrupted set and no error. Invalid options give an [*OptionError].
func Cluster[T ID](ctx context.Context, g *Graph[T], options Options) (Result[T], error) {
	if options.Start != nil {
		if err := spec.CheckClustering(g.Spec(), options.Start); err != nil {
			return Result[T]{}, &OptionError{"Start", "is no clustering of this graph: " + err.Error()}
		}
	}
	r, err := options.request().Solve(ctx, g.instance())
	if err != nil {
		return Result[T]{}, publicError(err)
	}
	return Result[T]{
		Clusters: g.clusters(r.Clustering), Cost: r.Cost, LowerBound: r.LowerBound, Interrupted: r.Interrupted,
		Clustering: r.Clustering, Certificate: r.Certificate, Proof: r.Proof,
	}, nil
}
