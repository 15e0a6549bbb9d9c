// Package explain says why a record sits in its cluster, by pricing the other
// places where it could sit.
package explain

import (
	"cmp"
	"slices"

	"github.com/corrclust/corrclust/spec"
)

// Alone is the label of a new cluster with no other member.
const Alone = -1

// Place is a cluster as one record sees it.
type Place struct {
	Label int32
	// Others counts the members besides the record, and Similar those of them
	// that are similar to it.
	Others, Similar int
	// Cost counts the record's pairs that are overruled if it sits here. Moving
	// it changes the cost of the clustering by the difference of two such costs.
	Cost int
}

// Explanation is the position of one record.
type Explanation struct {
	Current Place
	// Joined holds the members of its cluster that are not similar to the record,
	// and Split the records elsewhere that are, both in increasing order.
	Joined, Split []int32
	// Alternatives holds other places, the cheapest first; no place that is left
	// out is cheaper than the first. It is empty for the only record of a graph.
	Alternatives []Place
}

// Record explains the position of v in a valid clustering of g.
func Record(g *spec.Graph, c spec.Clustering, v int32) Explanation {
	var e Explanation
	others, similar := make([]int, len(c)), make([]int, len(c))
	for u, label := range c {
		if u := int32(u); u != v {
			if others[label]++; label == c[v] && !g.Similar(u, v) {
				e.Joined = append(e.Joined, u)
			}
		}
	}
	for _, u := range g.Neighbors(v) {
		if similar[c[u]]++; c[u] != c[v] {
			e.Split = append(e.Split, u)
		}
	}
	place := func(label int32) Place {
		return Place{label, others[label], similar[label], others[label] + g.Degree(v) - 2*similar[label]}
	}
	e.Current = place(c[v])

	// Of the places with nothing similar, only the smallest can be the best.
	var unrelated *Place
	if e.Current.Others > 0 {
		unrelated = &Place{Label: Alone, Cost: g.Degree(v)}
	}
	for label := range int32(len(c)) {
		switch {
		case label == c[v] || others[label] == 0:
		case similar[label] > 0:
			e.Alternatives = append(e.Alternatives, place(label))
		case unrelated == nil || others[label] < unrelated.Others:
			unrelated = new(place(label))
		}
	}
	if unrelated != nil {
		e.Alternatives = append(e.Alternatives, *unrelated)
	}
	slices.SortStableFunc(e.Alternatives, func(a, b Place) int { return cmp.Compare(a.Cost, b.Cost) })
	return e
}
