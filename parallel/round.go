package parallel

import (
	"context"
	"slices"

	"github.com/corrclust/corrclust/internal/core/pool"
	"github.com/corrclust/corrclust/spec"
)

// RoundOptions configures [Round].
type RoundOptions struct {
	Workers int
	// CheckInvariants confirms the partial triangle inequality first.
	CheckInvariants bool
}

// Rounded is the result of [Round].
type Rounded struct {
	// Clustering labels each cluster by its pivot.
	Clustering spec.Clustering
	// Rounds counts the parallel rounds that found the pivots.
	Rounds int
}

const verticesPerTask = 1024

// Round is Algorithm 4. If z passes [spec.CheckAssignment], the expected cost of
// the clustering is at most 2.4 × z.Value().
//
// As printed, the algorithm assigns a vertex in the round in which it first sees
// a pivot, although an earlier neighbour may become one later. Here the rounds
// only find the pivots, and then each vertex joins its earliest. That is what
// Algorithm 3 does, and what the ratio needs.
func Round(ctx context.Context, g *spec.Graph, z spec.Primal, random spec.Randomness, options RoundOptions) (Rounded, error) {
	if options.CheckInvariants {
		if err := spec.CheckAssignment(g, z); err != nil {
			return Rounded{}, &InvariantError{Claim: "Lemma 4.8 (the rounding's precondition)", Err: err}
		}
	} else if err := spec.CheckAssignmentRange(g, z); err != nil {
		return Rounded{}, err
	}
	workers := pool.New(options.Workers)
	kept, err := spec.NewGraph(g.Vertices(), preRound(g, z, random, workers))
	if err != nil {
		return Rounded{}, err
	}
	p := pivoting{g: kept, workers: workers, rank: make([]uint64, g.Vertices())}
	for v := range p.rank {
		p.rank[v] = random.Rank(int32(v))
	}
	rounds, err := p.findPivots(ctx)
	if err != nil {
		return Rounded{}, err
	}
	return Rounded{Clustering: p.assign(), Rounds: rounds}, nil
}

// preRound returns the edges of G′. Only edges and the support of z can be among
// them, because any other pair is separated with certainty.
func preRound(g *spec.Graph, z spec.Primal, random spec.Randomness, workers *pool.Pool) []spec.Pair {
	kept := make([][]spec.Pair, (g.Vertices()+verticesPerTask-1)/verticesPerTask)
	workers.Ranges(g.Vertices(), verticesPerTask, func(_, from, to int) {
		var pairs []spec.Pair
		toss := func(p spec.Pair, similar bool, x float64) {
			if random.Coin(p) >= spec.Separation(similar, x) {
				pairs = append(pairs, p)
			}
		}
		next, _ := slices.BinarySearchFunc(z, spec.Pair{U: int32(from)}, spec.PairValue.Compare)
		tossOthersBefore := func(end spec.Pair) {
			for ; next < len(z) && z[next].Compare(end) < 0; next++ {
				toss(z[next].Pair, false, 1-z[next].Value)
			}
		}
		for u := int32(from); u < int32(to); u++ {
			for _, v := range g.Neighbors(u) {
				if v < u {
					continue
				}
				edge, x := spec.Pair{U: u, V: v}, 0.0
				tossOthersBefore(edge)
				if next < len(z) && z[next].Pair == edge {
					x = z[next].Value
					next++
				}
				toss(edge, true, x)
			}
		}
		tossOthersBefore(spec.Pair{U: int32(to)})
		kept[from/verticesPerTask] = pairs
	})
	return slices.Concat(kept...)
}

// pivoting finds the greedy maximal independent set of G′.
type pivoting struct {
	g       *spec.Graph
	workers *pool.Pool
	rank    []uint64
	isPivot []bool
}

func (p *pivoting) precedes(u, v int32) bool {
	return p.rank[u] < p.rank[v] || p.rank[u] == p.rank[v] && u < v
}

func (p *pivoting) findPivots(ctx context.Context) (rounds int, err error) {
	p.isPivot = make([]bool, len(p.rank))
	removed := make([]bool, len(p.rank))
	remaining := make([]int32, len(p.rank))
	for v := range remaining {
		remaining[v] = int32(v)
	}
	// Each pass writes one array and reads only the other.
	each := func(visit func(v int32)) {
		p.workers.Ranges(len(remaining), verticesPerTask, func(_, from, to int) {
			for _, v := range remaining[from:to] {
				visit(v)
			}
		})
	}
	for ; len(remaining) > 0; rounds++ {
		if err := ctx.Err(); err != nil {
			return 0, err
		}
		each(func(v int32) {
			p.isPivot[v] = !slices.ContainsFunc(p.g.Neighbors(v), func(u int32) bool { return !removed[u] && p.precedes(u, v) })
		})
		each(func(v int32) {
			removed[v] = p.isPivot[v] || slices.ContainsFunc(p.g.Neighbors(v), func(u int32) bool { return p.isPivot[u] })
		})
		remaining = slices.DeleteFunc(remaining, func(v int32) bool { return removed[v] })
	}
	return rounds, nil
}

// assign gives each vertex its earliest pivot. Pivots are never neighbours.
func (p *pivoting) assign() spec.Clustering {
	clustering := make(spec.Clustering, len(p.rank))
	p.workers.Ranges(len(clustering), verticesPerTask, func(_, from, to int) {
		for v := int32(from); v < int32(to); v++ {
			pivot := v
			for _, u := range p.g.Neighbors(v) {
				if p.isPivot[u] && (pivot == v || p.precedes(u, pivot)) {
					pivot = u
				}
			}
			clustering[v] = pivot
		}
	})
	return clustering
}
