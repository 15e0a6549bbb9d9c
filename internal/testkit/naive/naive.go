// Package naive restates the definitions of package spec as literally as
// possible, visiting every pair and every triple. Tests use it as the twin of
// code that is too clever to be obviously right. Costs and certificates have
// theirs in spec/literal.
package naive

import (
	"math"
	"slices"

	"github.com/corrclust/corrclust/spec"
)

// Pairs lists all pairs of n vertices in increasing order.
func Pairs(n int) []spec.Pair {
	var pairs []spec.Pair
	for u := range int32(n) {
		for v := u + 1; int(v) < n; v++ {
			pairs = append(pairs, spec.Pair{U: u, V: v})
		}
	}
	return pairs
}

// OpenTriangles lists every open triangle of g.
func OpenTriangles(g *spec.Graph) []spec.Triangle {
	var triangles []spec.Triangle
	for _, p := range Pairs(g.Vertices()) {
		for w := range int32(g.Vertices()) {
			if g.Similar(w, p.U) && g.Similar(w, p.V) && !g.Similar(p.U, p.V) {
				triangles = append(triangles, spec.NewTriangle(w, p.U, p.V))
			}
		}
	}
	return triangles
}

// ClosedTriangles lists every three mutually similar vertices, each in increasing order.
func ClosedTriangles(g *spec.Graph) [][3]int32 {
	var triangles [][3]int32
	for p := range g.Pairs() {
		for _, w := range g.Neighbors(p.V) {
			if w > p.V && g.Similar(p.U, w) {
				triangles = append(triangles, [3]int32{p.U, p.V, w})
			}
		}
	}
	return triangles
}

// Sum adds up a function over the pairs of t.
func Sum(t spec.Triangle, value func(spec.Pair) float64) float64 {
	pairs := t.Pairs()
	return value(pairs[0]) + value(pairs[1]) + value(pairs[2])
}

// Shortest returns the least [Sum] of the triangles, or +Inf if there is none.
func Shortest(triangles []spec.Triangle, value func(spec.Pair) float64) float64 {
	shortest := math.Inf(1)
	for _, t := range triangles {
		shortest = min(shortest, Sum(t, value))
	}
	return shortest
}

// Eligible lists the open triangles that are shorter than limit.
func Eligible(g *spec.Graph, l spec.Lengths, limit float64) []spec.Triangle {
	return slices.DeleteFunc(OpenTriangles(g), func(t spec.Triangle) bool { return Sum(t, l.At) >= limit })
}

// IsMaximalSet reports whether set is a maximal selection of the candidates in
// which no two share a pair.
func IsMaximalSet(candidates, set []spec.Triangle) bool {
	used := map[spec.Pair]bool{}
	for _, t := range set {
		for _, p := range t.Pairs() {
			used[p] = true
		}
		if !slices.Contains(candidates, t) {
			return false
		}
	}
	fits := func(t spec.Triangle) bool {
		pairs := t.Pairs()
		return !used[pairs[0]] && !used[pairs[1]] && !used[pairs[2]]
	}
	return len(used) == 3*len(set) && !slices.ContainsFunc(candidates, fits)
}
