// Package accuracy compares a clustering with known entities.
package accuracy

import (
	"slices"

	"github.com/corrclust/corrclust/spec"
)

// Truth gives the entities of some records. Labels are not negative.
type Truth struct {
	// Entity has a label for each vertex, which counts only if the vertex is Known.
	Entity []int32
	Known  []bool
	// Strangers has the entities of records that are no vertices. They are in no
	// pair, so every clustering leaves them alone.
	Strangers []int32
}

// Records counts the records whose entity is known.
func (t Truth) Records() int {
	records := len(t.Strangers)
	for _, known := range t.Known {
		if known {
			records++
		}
	}
	return records
}

// Figures run from 0 to 1. A share of nothing is 1: who joins no pair joins no wrong one.
type Figures struct{ Precision, Recall, F1 float64 }

// Accuracy is measured on the records whose entity is known, as if there were no others.
type Accuracy struct {
	// Pairwise counts pairs, so large entities weigh most. BCubed averages over
	// records the share of a record's cluster that is its entity, and the reverse.
	Pairwise, BCubed Figures
}

// Measure takes time linear in the records and the largest label.
func Measure(c spec.Clustering, truth Truth) Accuracy {
	entitySize := make([]int64, slices.Max(slices.Concat(truth.Entity, truth.Strangers, []int32{0}))+1)
	// Each cluster is a list through its known vertices, numbered from 1.
	last, previous := make([]int32, len(c)), make([]int32, len(c))
	var truePairs int64
	note := func(entity int32) {
		truePairs += entitySize[entity]
		entitySize[entity]++
	}
	for v, label := range c {
		if truth.Known[v] {
			note(truth.Entity[v])
			previous[v], last[label] = last[label], int32(v)+1
		}
	}
	for _, entity := range truth.Strangers {
		note(entity)
	}

	// squares sums, for each entity, the squares of its overlaps with the clusters.
	overlap, squares := make([]int64, len(entitySize)), make([]int64, len(entitySize))
	var joinedPairs, rightPairs int64
	var precision, recall float64
	for _, first := range last {
		var size, right int64
		for next := first; next > 0; next = previous[next-1] {
			entity := truth.Entity[next-1]
			joinedPairs, right = joinedPairs+size, right+overlap[entity]
			squares[entity] += 2*overlap[entity] + 1
			overlap[entity]++
			size++
		}
		for next := first; next > 0; next = previous[next-1] {
			overlap[truth.Entity[next-1]] = 0
		}
		if size > 0 {
			rightPairs, precision = rightPairs+right, precision+float64(2*right+size)/float64(size)
		}
	}
	for _, entity := range truth.Strangers {
		precision++
		squares[entity]++
	}
	for entity, size := range entitySize {
		if size > 0 {
			recall += float64(squares[entity]) / float64(size)
		}
	}
	records := float64(truth.Records())
	return Accuracy{
		Pairwise: figures(share(float64(rightPairs), float64(joinedPairs)), share(float64(rightPairs), float64(truePairs))),
		BCubed:   figures(share(precision, records), share(recall, records)),
	}
}

func share(part, whole float64) float64 {
	if whole == 0 {
		return 1
	}
	return part / whole
}

func figures(precision, recall float64) Figures {
	if precision+recall == 0 {
		return Figures{}
	}
	return Figures{precision, recall, 2 * precision * recall / (precision + recall)}
}
