package mpc

import (
	"fmt"
	"maps"
	"math"
	"slices"

	"github.com/corrclust/corrclust/internal/core/rng"
	"github.com/corrclust/corrclust/internal/dist/comm"
	"github.com/corrclust/corrclust/internal/dist/shard"
	"github.com/corrclust/corrclust/spec"
)

// Edge holds the ids of a similar pair. A loop only declares its vertex.
type Edge [2]int32

// samplesPerRank balances the ranks' arcs to within a few percent.
const samplesPerRank = 1024

// Distribute builds a graph from the edges that the ranks hold between them, in
// any order, with any repeats. It overwrites edges.
func Distribute(c *comm.Comm, edges []Edge) (*Graph, error) {
	g := &Graph{Range: shard.Range{Comm: c}}
	if err := g.numberVertices(edges); err != nil {
		return nil, err
	}
	if err := g.collectArcs(edges); err != nil {
		return nil, err
	}
	g.mergeRepeats()
	g.findMirrors()
	g.edges = comm.Sum(c, len(g.heads)) / 2
	return g, nil
}

// splitIDs returns the first id of each rank's range. It cuts a sample of the
// edges' ends into equal parts, so that ranks get about equally many arcs.
func splitIDs(c *comm.Comm, edges []Edge) []int32 {
	total := max(comm.Sum(c, len(edges)), 1)
	sample := make([]int32, (int64(len(edges))*samplesPerRank*int64(c.Size())+total-1)/total)
	random := rng.New(spec.Seed(c.Rank()))
	for i := range sample {
		sample[i] = edges[random.Uint64()%uint64(len(edges))][i%2]
	}
	sample = append(comm.Concat(c, sample), math.MaxInt32) // never empty
	slices.Sort(sample)
	starts := make([]int32, c.Size())
	for rank := range starts {
		starts[rank] = sample[rank*len(sample)/c.Size()]
	}
	return starts
}

// numberVertices gives each id an owner and a number, and rewrites edges in numbers.
func (g *Graph) numberVertices(edges []Edge) error {
	idStarts := splitIDs(g.Comm, edges)
	numbers := map[int32]int32{}
	comm.Send(g.Comm, func(post func(int, int32)) {
		for _, edge := range edges {
			for _, id := range edge {
				post(shard.Locate(idStarts, id), id)
			}
		}
	}, func(id int32) { numbers[id] = 0 })
	g.ids = slices.AppendSeq(make([]int32, 0, len(numbers)), maps.Keys(numbers))
	slices.Sort(g.ids)

	var err error
	if g.Range, err = shard.NewRange(g.Comm, len(g.ids)); err != nil {
		return err
	}
	for row, id := range g.ids {
		numbers[id] = g.Vertex(int32(row))
	}

	comm.Ask(g.Comm, func(ask func(int, int32, int)) {
		for i, edge := range edges {
			for end, id := range edge {
				ask(shard.Locate(idStarts, id), id, 2*i+end)
			}
		}
	},
		func(id int32) int32 { return numbers[id] },
		func(at int, number int32) { edges[at/2][at%2] = number })
	return nil
}

// collectArcs sends the arcs to their tails twice: to size the rows, and to fill them.
func (g *Graph) collectArcs(edges []Edge) error {
	type arc struct{ tail, head int32 }
	postArcs := func(post func(int, arc)) {
		for _, edge := range edges {
			if u, v := edge[0], edge[1]; u != v {
				post(g.Owner(u), arc{u, v})
				post(g.Owner(v), arc{v, u})
			}
		}
	}
	g.firstArc = make([]int32, g.Rows()+1)
	count := 0
	comm.Send(g.Comm, postArcs, func(a arc) {
		g.firstArc[g.Row(a.tail)]++
		count++
	})
	if most := slices.Max(comm.Gather(g.Comm, count)); most > math.MaxInt32 {
		return fmt.Errorf("one rank would hold %d arcs, and the limit is %d: use more ranks", most, math.MaxInt32)
	}
	// Each row fills from its end, which leaves its start in place.
	for row := range g.Rows() {
		g.firstArc[row+1] += g.firstArc[row]
	}
	g.heads = make([]int32, count)
	comm.Send(g.Comm, postArcs, func(a arc) {
		next := &g.firstArc[g.Row(a.tail)]
		*next--
		g.heads[*next] = a.head
	})
	return nil
}

func (g *Graph) mergeRepeats() {
	kept := 0
	for row := range g.Rows() {
		first, end := g.arcs(row)
		slices.Sort(g.heads[first:end])
		g.firstArc[row] = int32(kept)
		kept += copy(g.heads[kept:], slices.Compact(g.heads[first:end]))
	}
	g.firstArc[g.Rows()] = int32(kept)
	if kept < len(g.heads) {
		g.heads = slices.Clone(g.heads[:kept])
	}
}

func (g *Graph) findMirrors() {
	type opposite struct{ tail, head, mirror int32 }
	g.mirrors = make([]int32, len(g.heads))
	comm.Send(g.Comm, func(post func(int, opposite)) {
		for row := range g.Rows() {
			for arc, end := g.arcs(row); arc < end; arc++ {
				post(g.Owner(g.heads[arc]), opposite{g.heads[arc], g.Vertex(row), arc})
			}
		}
	}, func(o opposite) {
		arc, _ := g.findArc(o.tail, o.head)
		g.mirrors[arc] = o.mirror
	})
}
