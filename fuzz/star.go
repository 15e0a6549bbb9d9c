package fuzz

import (
	"slices"

	"github.com/corrclust/corrclust/spec"
)

// Star makes a star of g, without a weight, from the choices of below, which
// returns a number less than its argument. Most stars are valid by themselves,
// and they range from two leaves to all the neighbours of a hub. The rest have
// similar leaves, or a stray one that may be repeated or out of range.
func Star(g *spec.Graph, below func(n int) int) spec.Star {
	anyVertex := func() int32 { return int32(below(g.Vertices()+2)) - 1 }
	s := spec.Star{Centre: anyVertex()}
	if g.Has(s.Centre) && g.Degree(s.Centre) > 0 {
		if below(2) == 0 { // a neighbour is likelier to be a hub
			s.Centre = g.Neighbors(s.Centre)[below(g.Degree(s.Centre))]
		}
		neighbors := g.Neighbors(s.Centre)
		first, size := below(len(neighbors)), []int{2, 2, 3, 5, len(neighbors) / 2, len(neighbors)}[below(6)]
		mayClash := below(6) == 5
		for _, leaf := range slices.Concat(neighbors[first:], neighbors[:first]) {
			clashes := slices.ContainsFunc(s.Leaves, func(other int32) bool { return g.Similar(leaf, other) })
			if len(s.Leaves) < size && (!clashes || mayClash) {
				s.Leaves, mayClash = append(s.Leaves, leaf), mayClash && !clashes
			}
		}
	}
	if below(10) == 9 {
		s.Leaves = append(s.Leaves, anyVertex())
	}
	return s
}
