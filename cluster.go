package corrclust

import (
	"context"

	"github.com/corrclust/corrclust/internal/solve/pipeline"
	"github.com/corrclust/corrclust/spec"
)

// Result is a clustering and the proof of its quality, both checked.
type Result[T ID] struct {
	// Clusters holds every record once. Each cluster is in the order of [Graph],
	// and the clusters are in the order of their first ids.
	Clusters [][]T
	// Cost counts the similar pairs split and the other pairs joined.
	Cost int64
	// LowerBound is what Certificate proves: no clustering costs less.
	LowerBound int64
	// Interrupted means that the context ended the run. The result is valid, but
	// its ratio may be above the promised one.
	Interrupted bool

	// Clustering and Certificate are in the vertices of [Graph.Spec]. A cluster's
	// label is its smallest vertex.
	Clustering  spec.Clustering
	Certificate spec.Certificate
}

// Optimal reports whether the certificate proves that no clustering is better.
func (r Result[T]) Optimal() bool { return r.Cost == r.LowerBound }

// Ratio returns Cost / LowerBound, which is at least the ratio to the optimum.
// It is 1 if both are 0, and +Inf if an interruption left only the bound at 0.
func (r Result[T]) Ratio() float64 {
	if r.Optimal() {
		return 1
	}
	return float64(r.Cost) / float64(r.LowerBound)
}

// Cluster returns clusters whose cost is at most 2.4 + ε times a proven lower
// bound. If ctx ends first, it promptly returns the best result so far, with
// Interrupted set and no error. Invalid options give an [*OptionError].
func Cluster[T ID](ctx context.Context, g *Graph[T], options Options) (Result[T], error) {
	valid, err := options.forPipeline()
	if err != nil {
		return Result[T]{}, err
	}
	r, err := pipeline.Solve(ctx, g.Spec(), valid)
	if err != nil {
		return Result[T]{}, err
	}
	return Result[T]{
		Clusters: g.clusters(r.Clustering), Cost: r.Cost, LowerBound: r.LowerBound, Interrupted: r.Interrupted,
		Clustering: r.Clustering, Certificate: r.Certificate,
	}, nil
}

// clusters lists the members of each cluster, all in one allocation. Each label
// must be its cluster's smallest vertex.
func (g *Graph[T]) clusters(c spec.Clustering) [][]T {
	size, position := make([]int32, len(c)), make([]int32, len(c))
	for _, label := range c {
		size[label]++
	}
	var clusters [][]T
	free := make([]T, len(c))
	for v, label := range c {
		if int(label) == v {
			position[v] = int32(len(clusters))
			clusters, free = append(clusters, free[:0:size[v]]), free[size[v]:]
		}
		clusters[position[label]] = append(clusters[position[label]], g.id(int32(v)))
	}
	return clusters
}
