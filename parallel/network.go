package parallel

import (
	"math/bits"
	"slices"

	"github.com/corrclust/corrclust/internal/core/adjacency"
	"github.com/corrclust/corrclust/internal/core/pool"
	"github.com/corrclust/corrclust/spec"
)

// network is a graph with a length on every pair, in which triangle sets are
// searched. Choosing a triangle marks its pairs and adds a hit to each.
type network struct {
	g       *spec.Graph
	workers *pool.Pool
	similar *adjacency.Index
	twin    []int32
	edgeOf  []int32 // per arc
	edges   []pairState
	shards  []shard
	// length gives the length for a hit count. It starts at 1 and never falls.
	length []float64
	// search numbers the current search, so that marks need no clearing.
	search uint32
	// inspected and rounds count the work and depth of all searches.
	inspected, rounds int64
}

func newNetwork(g *spec.Graph, workers *pool.Pool) *network {
	// The number of shards follows from the graph alone, because it orders sums.
	const edgesPerShard, maxShardBits = 2048, 6
	n := &network{
		g: g, workers: workers,
		edges:  make([]pairState, g.Edges()),
		shards: make([]shard, 1<<min(bits.Len(uint(g.Edges()/edgesPerShard)), maxShardBits)),
	}
	workers.Do(
		func() { n.edgeOf = adjacency.EdgeNumbers(g) },
		func() { n.similar = adjacency.NewIndex(g, workers) },
		func() { n.twin = adjacency.Twins(g, workers) })
	for i := range n.shards {
		n.shards[i].makeSlots(2 << bits.Len(uint(g.Edges()/len(n.shards)/3)))
	}
	return n
}

// setLengths stands in the rank of each given length for a hit count.
func (n *network) setLengths(lengths spec.Lengths) {
	n.length = []float64{1}
	for _, e := range lengths {
		n.length = append(n.length, e.Value)
	}
	slices.Sort(n.length)
	n.length = slices.Compact(n.length)
	for _, e := range lengths {
		rank, _ := slices.BinarySearch(n.length, e.Value)
		if n.g.Similar(e.U, e.V) {
			n.edges[n.edgeOf[adjacency.Arc(n.g, e.U, e.V)]].hits = int32(rank)
		} else {
			hash := hashPair(e.Pair)
			n.shards[n.shardOf(hash)].insert(e.Pair, hash).hits = int32(rank)
		}
	}
	n.length = append(n.length, n.length[len(n.length)-1]) // for the hit of a chosen pair
}

func (n *network) shardOf(hash uint64) int { return int(hash>>58) & (len(n.shards) - 1) }

// other returns the state of a dissimilar pair.
func (n *network) other(u, v int32) pairState {
	p := spec.NewPair(u, v)
	hash := hashPair(p)
	return n.shards[n.shardOf(hash)].state(p, hash)
}

// openArcs appends the positions among w's neighbours of the edges that lie in
// some open triangle. Leaving out the rest makes near-cliques cheap.
func (n *network) openArcs(positions []int32, w int32) []int32 {
	for i, v := range n.g.Neighbors(w) {
		if n.twin[v] != n.twin[w] {
			positions = append(positions, int32(i))
		}
	}
	return positions
}

func (n *network) beginSearch() {
	if n.search++; n.search == 0 { // the numbers wrapped around
		n.eachState(func(s *pairState) { s.markedAt = 0 })
		n.search = 1
	}
	for i := range n.shards {
		n.shards[i].chosen, n.shards[i].chosenLength = 0, 0
	}
}

func (n *network) eachState(change func(*pairState)) {
	for i := range n.edges {
		change(&n.edges[i])
	}
	n.workers.For(len(n.shards), func(_, i int) {
		for other := range n.shards[i].pairs() {
			change(&other.pairState)
		}
	})
}

// claim is an eligible triangle on its way into the chosen set.
type claim struct {
	spec.Triangle
	edges  [2]int32
	length float64
}

// markEdges takes the similar pairs of c.
func (n *network) markEdges(c *claim) {
	for _, e := range c.edges {
		n.edges[e] = pairState{hits: n.edges[e].hits + 1, markedAt: n.search}
	}
}

func (n *network) unmarkEdges(c *claim) {
	for _, e := range c.edges {
		n.edges[e] = pairState{hits: n.edges[e].hits - 1}
	}
}

// settle takes the dissimilar pair of each claim, whose edges are marked. Of the
// claims on one pair the first wins; the others free their edges, and their
// centres are returned.
func (n *network) settle(groups [][]claim) (losers []int32) {
	const claimsPerWorker = 32
	total := 0
	for _, claims := range groups {
		total += len(claims)
	}
	// Each shard sees its claims in the same order, however shards are shared out.
	parts := min(n.workers.Workers(), len(n.shards), total/claimsPerWorker)
	if parts <= 1 {
		return n.settleShards(groups, 0, len(n.shards))
	}
	lost := make([][]int32, parts)
	n.workers.For(parts, func(_, part int) {
		lost[part] = n.settleShards(groups, part*len(n.shards)/parts, (part+1)*len(n.shards)/parts)
	})
	return slices.Concat(lost...)
}

func (n *network) settleShards(groups [][]claim, from, to int) (losers []int32) {
	for _, claims := range groups {
		for i := range claims {
			c := &claims[i]
			p := spec.Pair{U: c.U, V: c.V}
			hash := hashPair(p)
			index := n.shardOf(hash)
			if index < from || index >= to {
				continue
			}
			s := &n.shards[index]
			other := s.insert(p, hash)
			if other.markedAt == n.search {
				n.unmarkEdges(c)
				losers = append(losers, c.Centre)
				continue
			}
			other.pairState = pairState{hits: other.hits + 1, markedAt: n.search}
			s.addFlow(other, c.Centre, c.edges)
			s.chosen++
			s.chosenLength += c.length
		}
	}
	return losers
}

// chosenTotals returns the number and summed length of the search's triangles.
func (n *network) chosenTotals() (count int, length float64) {
	for i := range n.shards {
		count += n.shards[i].chosen
		length += n.shards[i].chosenLength
	}
	return count, length
}

// chosen lists the triangles of the current search in increasing order.
func (n *network) chosen() []spec.Triangle {
	var set []spec.Triangle
	for i := range n.shards {
		s := &n.shards[i]
		for other := range s.pairs() {
			if other.markedAt == n.search && other.lastFlow != 0 {
				set = append(set, s.triangle(other, other.lastFlow-1))
			}
		}
	}
	slices.SortFunc(set, spec.Triangle.Compare)
	return set
}

// splitByWeight cuts items into runs of about the given weight, the tasks of a
// parallel loop, and appends them to runs.
func splitByWeight(runs [][]int32, items []int32, weightPerRun int, weight func(int32) int) [][]int32 {
	start, sum := 0, 0
	for i, item := range items {
		if sum += weight(item); sum >= weightPerRun || i == len(items)-1 {
			runs = append(runs, items[start:i+1])
			start, sum = i+1, 0
		}
	}
	return runs
}

// resize returns a slice of length n that keeps old elements, with their
// buffers, for reuse.
func resize[T any](s []T, n int) []T { return slices.Grow(s[:cap(s)], max(0, n-cap(s)))[:n] }
