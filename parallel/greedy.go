package parallel

import (
	"context"
	"slices"

	"github.com/corrclust/corrclust/internal/core/pool"
	"github.com/corrclust/corrclust/internal/core/rng"
	"github.com/corrclust/corrclust/spec"
)

// greedy is the sequential search of Section 5.1, run at many centres at once.
// Centres of one colour share no edge, so they can only collide on a dissimilar
// pair; those that lose one search again.
//
// An arc found to be in no eligible triangle rests until the limit changes,
// which makes all but the first search at each α cheap.
type greedy struct {
	*network
	limit float64
	// order holds, from each centre's first arc on, the positions of its open
	// arcs: the awake ones, then those that rest.
	order       []int32
	open, awake []int32 // per centre
	// colours lists the centres of each colour, and pending those still awake.
	colours, pending [][]int32

	matchers pool.Scratch[matcher]
	tasks    [][]int32
	claims   [][]claim // per task
	work     []int64   // per task
}

func newGreedy(n *network, seed spec.Seed) *greedy {
	vertices := n.g.Vertices()
	s := &greedy{
		network: n,
		order:   make([]int32, len(n.edgeOf)),
		open:    make([]int32, vertices), awake: make([]int32, vertices),
		matchers: pool.NewScratch(n.workers, func(m *matcher) { m.network = n }),
	}
	n.workers.Ranges(vertices, 1024, func(_, from, to int) {
		for w := int32(from); w < int32(to); w++ {
			first := n.g.FirstArc(w)
			arcs := n.openArcs(s.order[first:first], w)
			// Without this, centres with the same neighbours would always collide.
			random := rng.New(seed.Derive(uint64(w)))
			random.Shuffle(arcs)
			s.open[w] = int32(len(arcs))
		}
	})
	s.colour()
	return s
}

// colour colours the centres greedily. Low degrees go first, because a hub can
// pair up whatever edges they leave it.
func (s *greedy) colour() {
	centres := make([]int64, 0, len(s.open)) // each below its number of arcs
	for w, arcs := range s.open {
		if arcs >= 2 {
			centres = append(centres, int64(arcs)<<32|int64(w))
		}
	}
	slices.Sort(centres)
	colourOf := make([]int32, len(s.open)) // from 1
	seenBy := []int32{-1}                  // per colour, the last centre with such a neighbour
	for _, key := range centres {
		w := int32(key)
		heads := s.g.Neighbors(w)
		for _, position := range s.arcsOf(w)[:key>>32] {
			seenBy[colourOf[heads[position]]] = w
		}
		colour := 1
		for colour < len(seenBy) && seenBy[colour] == w {
			colour++
		}
		if colour == len(seenBy) {
			seenBy, s.colours = append(seenBy, -1), append(s.colours, nil)
		}
		colourOf[w] = int32(colour)
	}
	for w, colour := range colourOf {
		if colour > 0 {
			s.colours[colour-1] = append(s.colours[colour-1], int32(w))
		}
	}
	s.pending = make([][]int32, len(s.colours))
}

func (s *greedy) arcsOf(w int32) []int32 { return s.order[s.g.FirstArc(w):] }

func (s *greedy) search(ctx context.Context, limit float64) error {
	if limit != s.limit {
		s.limit = limit
		copy(s.awake, s.open)
		for i, centres := range s.colours {
			s.pending[i] = append(s.pending[i][:0], centres...)
		}
	}
	for i := range s.pending {
		s.pending[i] = slices.DeleteFunc(s.pending[i], func(w int32) bool { return s.awake[w] < 2 })
		for centres := s.pending[i]; len(centres) > 0; {
			centres = s.visit(ctx, centres)
			if err := ctx.Err(); err != nil {
				return err
			}
		}
	}
	return nil
}

// visit searches at centres of one colour, and returns those that lost a pair.
func (s *greedy) visit(ctx context.Context, centres []int32) (losers []int32) {
	const arcsPerTask = 128
	s.rounds++
	s.tasks = splitByWeight(s.tasks[:0], centres, arcsPerTask, func(w int32) int { return int(s.awake[w]) })
	s.claims, s.work = resize(s.claims, len(s.tasks)), resize(s.work, len(s.tasks))
	s.workers.For(len(s.tasks), func(slot, task int) {
		m := s.matchers.At(slot)
		m.claims, m.inspected = s.claims[task][:0], 0
		if ctx.Err() == nil {
			for _, w := range s.tasks[task] {
				s.awake[w] = m.match(w, s.arcsOf(w)[:s.awake[w]], s.limit)
			}
		}
		s.claims[task], s.work[task] = m.claims, m.inspected
	})
	for _, work := range s.work {
		s.inspected += work
	}
	losers = s.settle(s.claims)
	slices.Sort(losers)
	return slices.Compact(losers)
}
