package parallel

import (
	"context"
	"slices"

	"github.com/corrclust/corrclust/internal/core/pool"
	"github.com/corrclust/corrclust/spec"
)

// doubling is Algorithm 5. Since the last reset every active arc has explored
// the same number of entries of its static list, so cur is implicit, and a
// prefix count takes the place of the binary searches.
type doubling struct {
	*network
	seed    spec.Seed
	observe func(TriangleRound)
	limit   float64
	rate    int32

	// static holds, from each centre's first arc on, N_w^static, and active
	// the indices in it of the centre's active arcs.
	static                   []staticArc
	active                   []int32
	staticCount, activeCount []int32

	tasks   []doublingTask
	centres [][]int32 // of all tasks, at the start of a search
	scratch pool.Scratch[[]int32]
	mis     independentSet
}

// staticArc keeps the hits that its edge had as the search began.
type staticArc struct{ hits, head, edge int32 }

// doublingTask is some centres that have active arcs, and their counts.
type doublingTask struct {
	centres    []int32
	claims     []claim
	firstClaim int
	activeArcs int
	alive      int64
	inspected  int64
}

func newDoubling(n *network, seed spec.Seed, observe func(TriangleRound)) *doubling {
	const arcsPerTask = 1024
	vertices := make([]int32, n.g.Vertices())
	for v := range vertices {
		vertices[v] = int32(v)
	}
	return &doubling{
		network: n, seed: seed, observe: observe,
		static: make([]staticArc, len(n.edgeOf)), active: make([]int32, len(n.edgeOf)),
		staticCount: make([]int32, len(vertices)), activeCount: make([]int32, len(vertices)),
		centres: splitByWeight(nil, vertices, arcsPerTask, n.g.Degree),
		scratch: pool.NewScratch[[]int32](n.workers, nil),
		mis:     independentSet{workers: n.workers},
	}
}

func (s *doubling) lists(w int32) (static []staticArc, active []int32) {
	first := s.g.FirstArc(w)
	return s.static[first : first+s.staticCount[w]], s.active[first : first+s.activeCount[w]]
}

func (s *doubling) marked(a staticArc) bool { return s.edges[a.edge].markedAt == s.network.search }

// eachCentre visits the centres that have active arcs, drops those left with
// none, and returns the totals that the visits counted.
func (s *doubling) eachCentre(visit func(t *doublingTask, scratch *[]int32, w int32)) (activeArcs int, alive int64) {
	s.workers.For(len(s.tasks), func(slot, i int) {
		t := s.tasks[i] // a copy, so that counting stays off shared cache lines
		t.activeArcs, t.alive, t.inspected, t.claims = 0, 0, 0, t.claims[:0]
		t.centres = slices.DeleteFunc(t.centres, func(w int32) bool {
			visit(&t, s.scratch.At(slot), w)
			t.activeArcs += int(s.activeCount[w])
			return s.activeCount[w] == 0
		})
		s.tasks[i] = t
	})
	for _, t := range s.tasks {
		activeArcs += t.activeArcs
		alive += t.alive
		s.inspected += t.inspected
	}
	return activeArcs, alive
}

func (s *doubling) search(ctx context.Context, limit float64) error {
	s.limit = limit
	s.tasks = resize(s.tasks, len(s.centres))
	for i, centres := range s.centres {
		s.tasks[i].centres = append(s.tasks[i].centres[:0], centres...)
	}
	var round TriangleRound
	round.ActiveArcs, _ = s.eachCentre(s.sortNeighbours)
	for number := uint64(0); round.ActiveArcs > 0; number++ {
		if err := ctx.Err(); err != nil {
			return err
		}
		// Part 1: reset or double. Nothing is alive in the first round.
		round.Reset = number == 0 || 4*round.Alive < int64(round.ActiveArcs)*int64(s.rate)
		if round.Reset {
			s.rate = 1
			s.eachCentre(s.refresh)
		} else {
			s.rate *= 2
		}
		round.Rate = int(s.rate)
		// Parts 2 and 3: collect eligible triangles, and keep an independent set.
		s.eachCentre(s.explore)
		s.choose(&round, s.seed.Derive(uint64(s.network.search)<<32|number))
		s.rounds += int64(1 + round.MISRounds)
		if s.observe != nil {
			s.observe(round)
		}
		// Part 4: update the active arcs.
		round.ActiveArcs, round.Alive = s.eachCentre(s.retire)
	}
	return nil
}

// sortNeighbours orders the arcs of w by length, then by head, and activates them.
func (s *doubling) sortNeighbours(t *doublingTask, scratch *[]int32, w int32) {
	*scratch = s.openArcs((*scratch)[:0], w)
	s.staticCount[w], s.activeCount[w] = int32(len(*scratch)), int32(len(*scratch))
	static, active := s.lists(w)
	heads, edgeOf := s.g.Neighbors(w), s.edgeOf[s.g.FirstArc(w):]
	for i, position := range *scratch {
		edge := edgeOf[position]
		static[i], active[i] = staticArc{s.edges[edge].hits, heads[position], edge}, int32(i)
	}
	slices.SortFunc(static, func(a, b staticArc) int {
		if a.hits != b.hits {
			return int(a.hits - b.hits)
		}
		return int(a.head - b.head)
	})
	t.inspected += int64(len(static))
}

// survivorsBefore counts, for each index of a static list and for its end, the
// earlier entries that are not marked: the entry's index in N_w^i.
func (s *doubling) survivorsBefore(scratch *[]int32, static []staticArc) []int32 {
	*scratch = append((*scratch)[:0], 0)
	for i, a := range static {
		count := (*scratch)[i]
		if !s.marked(a) {
			count++
		}
		*scratch = append(*scratch, count)
	}
	return *scratch
}

// refresh drops the removed edges from the static list of w.
func (s *doubling) refresh(_ *doublingTask, scratch *[]int32, w int32) {
	static, active := s.lists(w)
	before := s.survivorsBefore(scratch, static)
	for i, index := range active {
		active[i] = before[index]
	}
	s.staticCount[w] = int32(len(slices.DeleteFunc(static, s.marked)))
}

// explore collects the eligible triangles in the window of each active arc of w.
func (s *doubling) explore(t *doublingTask, _ *[]int32, w int32) {
	static, active := s.lists(w)
	rate := int(s.rate)
	for _, index := range active {
		first := static[index]
		row := s.similar.Row(first.head)
		window := static[min(int(index)+rate, len(static)):min(int(index)+2*rate, len(static))]
		t.inspected += int64(len(window))
		for _, second := range window {
			path := s.length[first.hits] + s.length[second.hits]
			if path+1 >= s.limit {
				break
			}
			if row.Has(second.head) || s.marked(second) {
				continue
			}
			other := s.other(first.head, second.head)
			if length := path + s.length[other.hits]; length < s.limit && other.markedAt != s.network.search {
				t.claims = append(t.claims, claim{spec.NewTriangle(w, first.head, second.head), [2]int32{first.edge, second.edge}, length})
			}
		}
	}
}

// choose adds the greedy independent set of the collected triangles.
func (s *doubling) choose(round *TriangleRound, seed spec.Seed) {
	round.Candidates, round.Chosen = 0, 0
	for i := range s.tasks {
		s.tasks[i].firstClaim = round.Candidates
		round.Candidates += len(s.tasks[i].claims)
	}
	s.mis.prepare(round.Candidates, len(s.edges), round.Candidates)
	s.workers.For(len(s.tasks), func(_, i int) {
		for j, c := range s.tasks[i].claims {
			pairs := [3]int32{c.edges[0], c.edges[1], s.mis.number(spec.Pair{U: c.U, V: c.V})}
			s.mis.contenders[s.tasks[i].firstClaim+j] = contender{Triangle: c.Triangle, pairs: pairs, rank: seed.TriangleRank(c.Triangle)}
		}
	})
	round.MISRounds = s.mis.solve()
	winners := make([][]claim, len(s.tasks))
	s.workers.For(len(s.tasks), func(_, i int) {
		won := s.tasks[i].claims[:0]
		for j, c := range s.tasks[i].claims {
			if s.mis.contenders[s.tasks[i].firstClaim+j].won {
				s.markEdges(&c)
				won = append(won, c)
			}
		}
		winners[i] = won
	})
	for _, won := range winners {
		round.Chosen += len(won)
	}
	s.settle(winners) // independent claims have no losers
}

// retire keeps the arcs of w that have more to explore, and counts their alive
// triangles. It reads the stale static list, as the windows did: in a refreshed
// one, entries would slip between two windows.
func (s *doubling) retire(t *doublingTask, scratch *[]int32, w int32) {
	static, active := s.lists(w)
	before := s.survivorsBefore(scratch, static)
	t.inspected += int64(len(static))
	s.activeCount[w] = int32(len(slices.DeleteFunc(active, func(index int32) bool {
		next := int(index) + 2*int(s.rate)
		if s.marked(static[index]) || next >= len(static) || s.length[static[index].hits]+s.length[static[next].hits]+1 >= s.limit {
			return true
		}
		t.alive += int64(before[next] - before[index+1])
		return false
	})))
}
