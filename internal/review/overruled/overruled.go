// Package overruled counts and lists the pairs that make up the cost of a
// clustering: those that attract but are split, or repel but are joined.
package overruled

import (
	"iter"
	"slices"

	"github.com/corrclust/corrclust/internal/objective"
	"github.com/corrclust/corrclust/spec"
)

// Tally counts overruled pairs, in time linear in the listed ones.
type Tally struct {
	Split, Joined int64
	// Unlisted counts those of the joined that the problem does not list.
	Unlisted int64
	// Weight is their total in the problem's integers, which it may exceed for a
	// clustering as poor as connected components can be.
	Weight float64
}

// Count takes any clustering, whether or not it obeys the constraints.
func Count(p *spec.Problem, c spec.Clustering) (t Tally) {
	g := p.Graph()
	size, repelling := make([]int64, len(c)), make([]int32, len(c))
	for u := range int32(len(c)) {
		// Repulsion from the earlier members, less what listed pairs account for.
		repulsion := p.Lambda() * p.Size(u) * size[c[u]]
		if size[c[u]] += p.Size(u); p.Lambda() > 0 && p.Size(u) > 0 {
			t.Unlisted += int64(repelling[c[u]])
			repelling[c[u]]++
		}
		var listed int64
		for i, v := range g.Neighbors(u) {
			if v > u {
				break
			}
			weight := p.Listed(g.FirstArc(u)+int32(i)) - p.Repulsion(u, v)
			if c[u] == c[v] && p.Repulsion(u, v) > 0 {
				t.Unlisted, repulsion = t.Unlisted-1, repulsion-p.Repulsion(u, v)
			}
			switch {
			case c[u] != c[v] && weight > 0:
				t.Split, listed = t.Split+1, listed+weight
			case c[u] == c[v] && weight < 0:
				t.Joined, listed = t.Joined+1, listed-weight
			}
		}
		t.Weight += float64(listed + repulsion)
	}
	t.Joined += t.Unlisted
	return t
}

// Pair is an overruled pair: split if its weight is positive, and else joined.
type Pair struct {
	spec.Pair
	Weight int64
	// Score counts if Scored is set.
	Score  float64
	Scored bool
}

// List is the overruled pairs of a clustering.
type List struct {
	in *objective.Instance
	c  spec.Clustering
	Tally
	// Partial says that the joined pairs which the input lacks are left out. Under
	// modularity or CPM they can number billions, while the input is small.
	Partial bool
}

// A list is partial if it would have more unlisted pairs than both of these.
const (
	mostUnlisted        = 1_000_000
	mostUnlistedPerPair = 10
)

// NewList needs an instance that has kept its scores, if it had any.
func NewList(in *objective.Instance, c spec.Clustering) List {
	l := List{in: in, c: c, Tally: Count(in.Problem, c)}
	l.Partial = l.Unlisted > max(mostUnlisted, mostUnlistedPerPair*int64(in.Problem.Graph().Edges()))
	return l
}

// All yields each pair once: those of the input in increasing order, and then
// those that it lacks.
func (l List) All() iter.Seq[Pair] {
	return func(yield func(Pair) bool) {
		for pair := range l.compared() {
			pair.Weight = l.in.Problem.Weight(pair.U, pair.V)
			if joined := l.c[pair.U] == l.c[pair.V]; pair.Weight != 0 && joined == (pair.Weight < 0) && !yield(pair) {
				return
			}
		}
		if l.Unlisted > 0 && !l.Partial {
			l.neverCompared(yield)
		}
	}
}

func (l List) compared() iter.Seq[Pair] {
	return func(yield func(Pair) bool) {
		for i := range l.in.Scores.Len() {
			if pair, score := l.in.Scores.At(i); !yield(Pair{Pair: pair, Score: score, Scored: true}) {
				return
			}
		}
		if l.in.Scores.Len() > 0 {
			return
		}
		for pair := range l.in.Problem.Graph().Pairs() {
			if !yield(Pair{Pair: pair}) {
				return
			}
		}
	}
}

func (l List) neverCompared(yield func(Pair) bool) {
	p := l.in.Problem
	// Each cluster is a list through its members that repel, ended by 0.
	first, next := make([]int32, len(l.c)), make([]int32, len(l.c))
	for v, label := range slices.Backward(l.c) {
		if p.Size(int32(v)) > 0 {
			next[v], first[label] = first[label], int32(v)
		}
	}
	for u := range int32(len(l.c)) {
		for v := next[u]; v > 0; v = next[v] {
			if p.Graph().Similar(u, v) {
				continue
			}
			if _, scored := l.in.Scores.Find(u, v); !scored && !yield(Pair{Pair: spec.Pair{U: u, V: v}, Weight: -p.Repulsion(u, v)}) {
				return
			}
		}
	}
}
