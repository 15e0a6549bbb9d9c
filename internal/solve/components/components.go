// Package components splits a graph into the parts that can be solved apart.
package components

import (
	"cmp"
	"errors"
	"slices"

	"github.com/corrclust/corrclust/internal/core/pool"
	"github.com/corrclust/corrclust/spec"
)

// Label gives each vertex the smallest vertex of its connected component.
// As a clustering, it is optimal on every component that is a clique.
func Label(g *spec.Graph) spec.Clustering {
	label := slices.Repeat(spec.Clustering{-1}, g.Vertices())
	var queue []int32
	for root := range int32(len(label)) {
		if label[root] >= 0 {
			continue
		}
		label[root] = root
		queue = append(queue[:0], root)
		for i := 0; i < len(queue); i++ {
			for _, v := range g.Neighbors(queue[i]) {
				if label[v] < 0 {
					label[v] = root
					queue = append(queue, v)
				}
			}
		}
	}
	return label
}

// Component is a connected component that is not a clique.
type Component struct {
	// Graph numbers the component's vertices from 0.
	Graph *spec.Graph
	// Original lists their numbers in the whole graph, in increasing order.
	Original []int32
}

// Renumber restates the witness of a violation inside err, if there is one, in
// the numbers of the whole graph. It returns err.
func (c Component) Renumber(err error) error {
	if violation, ok := errors.AsType[*spec.Violation](err); ok {
		for i, v := range violation.Witness {
			if c.Graph.Has(v) {
				violation.Witness[i] = c.Original[v]
			}
		}
	}
	return err
}

// Split returns the components that are not cliques, most edges first.
// label is the result of [Label].
func Split(g *spec.Graph, label spec.Clustering, workers *pool.Pool) []Component {
	size, arcs := make([]int32, len(label)), make([]int32, len(label))
	local := make([]int32, len(label))
	for v, root := range label {
		local[v] = size[root]
		size[root]++
		arcs[root] += int32(g.Degree(int32(v)))
	}
	var found []Component
	position := make([]int32, len(label))
	for v, root := range label {
		if n := int64(size[root]); int64(arcs[root]) == n*(n-1) {
			continue
		}
		if v == int(root) {
			position[root] = int32(len(found))
			found = append(found, Component{Original: make([]int32, size[root])})
		}
		found[position[root]].Original[local[v]] = int32(v)
	}
	workers.Ranges(len(found), 16, func(_, from, to int) {
		for i := from; i < to; i++ {
			found[i].Graph = Induce(g, found[i].Original, local)
		}
	})
	slices.SortStableFunc(found, func(a, b Component) int { return cmp.Compare(b.Graph.Edges(), a.Graph.Edges()) })
	return found
}

// Induce returns the graph on some whole components of g. vertices lists them
// in increasing order, and local maps each to its position in that list.
func Induce(g *spec.Graph, vertices, local []int32) *spec.Graph {
	if len(vertices) == g.Vertices() {
		return g
	}
	arcs := 0
	for _, u := range vertices {
		arcs += g.Degree(u)
	}
	pairs := make([]spec.Pair, 0, arcs/2)
	for _, u := range vertices {
		for _, v := range g.Neighbors(u) {
			if u < v {
				pairs = append(pairs, spec.Pair{U: local[u], V: local[v]})
			}
		}
	}
	induced, err := spec.NewGraph(len(vertices), pairs)
	if err != nil {
		panic("components: a part of a valid graph is invalid: " + err.Error())
	}
	return induced
}

// sharedEdges is the size from which a component is worth all the workers.
const sharedEdges = 4096

// Each calls solve for every component, with the number of workers that it may
// use: the large ones in turn with all, then the small ones side by side.
// It returns the error of the first component that has one.
func Each(all []Component, workers *pool.Pool, solve func(i, workers int) error) error {
	large := 0
	for ; large < len(all) && all[large].Graph.Edges() >= sharedEdges; large++ {
		if err := solve(large, workers.Workers()); err != nil {
			return err
		}
	}
	errs := make([]error, len(all)-large)
	workers.For(len(errs), func(_, i int) { errs[i] = solve(large+i, 1) })
	return cmp.Or(errs...)
}
