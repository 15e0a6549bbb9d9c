package parallel

import (
	"context"
	"errors"
	"fmt"
	"math"

	"github.com/corrclust/corrclust/internal/core/pool"
	"github.com/corrclust/corrclust/spec"
)

// Selector is a way to choose a maximal set of eligible open triangles.
type Selector int

const (
	// SelectGreedy lets centres that share no edge match their edges side by
	// side. It is the faster one, but its depth has no polylogarithmic bound.
	SelectGreedy Selector = iota
	// SelectDoubling is Algorithm 5.
	SelectDoubling
)

func (s Selector) validate() error {
	if s != SelectGreedy && s != SelectDoubling {
		return fmt.Errorf("unknown triangle selector %d", s)
	}
	return nil
}

// searcher chooses a maximal set in its network, after beginSearch. Lengths
// only grow from one search to the next.
type searcher interface {
	search(ctx context.Context, limit float64) error
}

func (s Selector) newSearcher(n *network, seed spec.Seed, observe func(TriangleRound)) searcher {
	if s == SelectDoubling {
		return newDoubling(n, seed, observe)
	}
	return newGreedy(n, seed)
}

// TriangleOptions configures [MaximalTriangles].
type TriangleOptions struct {
	Selector Selector
	Seed     spec.Seed
	Workers  int
	// Observe, if set, receives each round of Algorithm 5.
	Observe func(TriangleRound)
}

// TriangleRound describes one round of Algorithm 5.
type TriangleRound struct {
	// ActiveArcs and Alive are counted as the round begins, and decide whether
	// it is a Reset or doubles the exploration Rate.
	ActiveArcs int
	Alive      int64
	Reset      bool
	Rate       int
	// Chosen of the eligible Candidates were kept, by a [GreedyMIS] of MISRounds.
	Candidates, Chosen, MISRounds int
}

// MaximalTriangles returns a maximal set of open triangles that are shorter
// than limit and share no pair (Lemma 1.7), in increasing order.
func MaximalTriangles(ctx context.Context, g *spec.Graph, lengths spec.Lengths, limit float64, options TriangleOptions) ([]spec.Triangle, error) {
	if err := errors.Join(options.Selector.validate(), spec.CheckLengths(g, lengths)); err != nil {
		return nil, err
	}
	if math.IsNaN(limit) {
		return nil, errors.New("the length limit is not a number")
	}
	n := newNetwork(g, pool.New(options.Workers))
	n.setLengths(lengths)
	n.beginSearch()
	if err := options.Selector.newSearcher(n, options.Seed, options.Observe).search(ctx, limit); err != nil {
		return nil, err
	}
	return n.chosen(), nil
}
