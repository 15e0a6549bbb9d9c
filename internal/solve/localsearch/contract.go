package localsearch

import (
	"slices"

	"github.com/corrclust/corrclust/internal/core/forest"
)

// source is a graph to contract: a region, or the problem itself.
type source[W integer] struct {
	arcs   int
	arcsOf func(v int32) ([]int32, []W)
	sizeOf func(v int32) W
	tokens *tokens
	// prepare, if set, is called before each node, with that and the following ones.
	prepare func(at int, following []int32)
}

// contract makes r the graph that has a node for each group of from, and no clusters
// yet. Groups are numbered as by [number].
func (r *region[W]) contract(from source[W], groupOf []int32, groups int) {
	r.nodes, r.saved, r.work = resized(r.nodes, groups), 0, int64(2*from.arcs+4*len(groupOf))
	r.heads, r.weights = slices.Grow(r.heads[:0], from.arcs), slices.Grow(r.weights[:0], from.arcs)
	r.clearTokens()
	members := forest.ClassesOf(groupOf, groups)
	arcTo := make([]int32, groups) // the latest arc to each group, plus one
	for group := range int32(groups) {
		n := &r.nodes[group]
		n.firstArc = int32(len(r.heads))
		for i, v := range members.Of(group) {
			if at := int(members.First[group]) + i; from.prepare != nil {
				from.prepare(at, members.Members[at:])
			}
			n.size += from.sizeOf(v)
			heads, weights := from.arcsOf(v)
			if groups == len(groupOf) {
				r.heads, r.weights = append(r.heads, heads...), append(r.weights, weights...)
				continue
			}
			for i, u := range heads {
				switch head := groupOf[u]; {
				case head == group:
				case arcTo[head] > n.firstArc:
					r.weights[arcTo[head]-1] += weights[i]
				default:
					r.heads, r.weights = append(r.heads, head), append(r.weights, weights[i])
					arcTo[head] = int32(len(r.heads))
				}
			}
		}
		n.endArc = int32(len(r.heads))
		r.appendTokens(from.tokens, members.Of(group)...)
	}
}

// within contracts groups that each lie in one cluster, lets search improve the
// contraction, and takes over the result.
func (r *region[W]) within(groupOf []int32, groups int, search func(coarse *region[W])) {
	if r.coarser == nil {
		r.coarser = new(region[W])
	}
	c := r.coarser
	c.rules, c.random = r.rules, r.random
	prepare := func(at int, following []int32) {
		if r.readsAheadAt(at) {
			r.readAhead(following, groupOf, nil)
		}
	}
	c.contract(source[W]{len(r.heads), r.arcsOf, func(v int32) W { return r.nodes[v].size }, &r.tokens, prepare}, groupOf, groups)
	c.label = lift(c.label, r.label, groupOf, groups)
	c.countClusters()
	search(c)
	for v, group := range groupOf {
		r.label[v] = c.label[group]
	}
	r.saved, r.work, r.random = r.saved+c.saved, r.work+c.work, c.random
	r.countClusters()
}
