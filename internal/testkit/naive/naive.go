// Package naive restates the definitions of package spec as literally as
// possible, visiting every pair and every triple. Tests use it as the twin of
// code that is too clever to be obviously right.
package naive

import (
	"math"
	"math/big"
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

// Cost counts the pairs on which c and g disagree.
func Cost(g *spec.Graph, c spec.Clustering) int64 {
	var cost int64
	for _, p := range Pairs(g.Vertices()) {
		if g.Similar(p.U, p.V) != (c[p.U] == c[p.V]) {
			cost++
		}
	}
	return cost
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

// Bound returns the lower bound that c proves, and whether c is valid.
func Bound(g *spec.Graph, c spec.Certificate) (bound int64, valid bool) {
	if c.Denominator <= 0 {
		return 0, false
	}
	total, load := new(big.Rat), map[spec.Pair]*big.Rat{}
	for _, s := range c.Stars {
		if s.Weight <= 0 || len(s.Leaves) < 2 {
			return 0, false
		}
		share, members := big.NewRat(s.Weight, c.Denominator), append([]int32{s.Centre}, s.Leaves...)
		for _, places := range Pairs(len(members)) {
			p, hasCentre := spec.NewPair(members[places.U], members[places.V]), places.U == 0
			if !g.Has(p.U) || !g.Has(p.V) || p.U == p.V || g.Similar(p.U, p.V) != hasCentre {
				return 0, false
			}
			if load[p] == nil {
				load[p] = new(big.Rat)
			}
			if load[p].Add(load[p], share).Cmp(big.NewRat(1, 1)) > 0 {
				return 0, false
			}
		}
		for range len(s.Leaves) - 1 {
			total.Add(total, share)
		}
	}
	for big.NewRat(bound, 1).Cmp(total) < 0 {
		bound++
	}
	return bound, true
}
