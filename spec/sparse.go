package spec

import (
	"cmp"
	"math"
	"slices"
)

// PairValue is one entry of a sparse function on pairs.
type PairValue struct {
	Pair
	Value float64
}

// valueAt looks a pair up in entries that are in increasing order.
func valueAt(entries []PairValue, p Pair, absent float64) float64 {
	i, found := slices.BinarySearchFunc(entries, NewPair(p.U, p.V), PairValue.Compare)
	if !found {
		return absent
	}
	return entries[i].Value
}

// checkEntries confirms that entries are distinct pairs of g in increasing
// order, with values from low to high.
func checkEntries(g *Graph, entries []PairValue, low, high float64) error {
	for i, e := range entries {
		switch {
		case !g.Has(e.U) || !g.Has(e.V) || e.U >= e.V:
			return violation(i, "not two vertices of the graph in increasing order", e.U, e.V)
		case i > 0 && entries[i-1].Compare(e.Pair) >= 0:
			return violation(i, "a pair is repeated or out of order", e.U, e.V)
		case math.IsNaN(e.Value) || e.Value < low || e.Value > high:
			return violation(i, "a pair's value is out of range", e.U, e.V)
		}
	}
	return nil
}

type arcValue struct {
	head  int32
	value float64
}

// checkNoShortTriangle reports, under the given rule, an open triangle whose three
// values sum to less than limit. No entry may be less than absent, the value of
// an unlisted pair.
//
// Each scan stops where even an unlisted third pair would reach the limit, so
// all that it passes over is a triangle of edges and entries: O(size^1.5) in all.
func checkNoShortTriangle(g *Graph, entries []PairValue, absent, limit float64, rule string) error {
	n := g.Vertices()
	listed, arcs := listByVertex(n, entries), make([][]arcValue, n)
	// withValues applies check to each vertex u, given the values of its pairs.
	withValues := func(check func(u int32, value []float64) error) error {
		return firstFault(n, func(int) func(int) error {
			value := slices.Repeat([]float64{absent}, n)
			return func(u int) error {
				for _, a := range listed[u] {
					value[a.head] = a.value
				}
				err := check(int32(u), value)
				for _, a := range listed[u] {
					value[a.head] = absent
				}
				return err
			}
		})
	}
	_ = withValues(func(u int32, value []float64) error {
		arcs[u] = make([]arcValue, g.Degree(u))
		for i, v := range g.Neighbors(u) {
			arcs[u][i] = arcValue{v, value[v]}
		}
		slices.SortFunc(arcs[u], func(a, b arcValue) int { return cmp.Compare(a.value, b.value) })
		return nil
	})
	return withValues(func(u int32, value []float64) error {
		if g.Degree(u) == n-1 {
			return nil // u is in no dissimilar pair
		}
		setClosedNeighborhood(g, u, value, math.Inf(1))
		defer setClosedNeighborhood(g, u, value, absent)
		for _, first := range arcs[u] {
			for _, second := range arcs[first.head] {
				path := first.value + second.value
				if path+absent >= limit {
					break
				}
				if path+value[second.head] < limit {
					t := NewTriangle(first.head, u, second.head)
					return violation(noRow, rule, t.U, t.Centre, t.V)
				}
			}
		}
		return nil
	})
}

// listByVertex lists each entry at both of its vertices.
func listByVertex(n int, entries []PairValue) [][]arcValue {
	count := make([]int, n)
	for _, e := range entries {
		count[e.U]++
		count[e.V]++
	}
	listed, free := make([][]arcValue, n), make([]arcValue, 2*len(entries))
	for v := range listed {
		listed[v], free = free[:0:count[v]], free[count[v]:]
	}
	for _, e := range entries {
		listed[e.U] = append(listed[e.U], arcValue{e.V, e.Value})
		listed[e.V] = append(listed[e.V], arcValue{e.U, e.Value})
	}
	return listed
}

func setClosedNeighborhood(g *Graph, u int32, value []float64, to float64) {
	value[u] = to
	for _, v := range g.Neighbors(u) {
		value[v] = to
	}
}
