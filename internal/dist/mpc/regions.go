package mpc

import (
	"cmp"
	"context"
	"maps"
	"slices"
	"time"

	"github.com/corrclust/corrclust/internal/core/pool"
	"github.com/corrclust/corrclust/internal/core/rng"
	"github.com/corrclust/corrclust/internal/dist/comm"
	"github.com/corrclust/corrclust/internal/dist/shard"
	"github.com/corrclust/corrclust/internal/solve/budget"
	"github.com/corrclust/corrclust/internal/solve/localsearch"
	"github.com/corrclust/corrclust/spec"
)

// A region is a set of whole clusters. What a search saves inside one adds up with
// what the others save, so the ranks search regions with the code of one machine.

const (
	// groupLevels is how often groups of clusters merge before they are dealt to regions.
	groupLevels = 4
	// appealNoise lets each cut keep other pairs of clusters together.
	appealNoise = 0.5
)

const noRegion = -1

// searchRegions cuts the graph anew, into regions of about so many arcs and vertices,
// and gives each so many sweeps of search. The cost does not rise.
func searchRegions(ctx context.Context, g *Graph, labels []label, regionVolume, sweeps int64, deadline time.Time, seed spec.Seed) ([]label, error) {
	pivots := smallestMembers(g, labels)
	regionOf := cutRegions(g, pivots, regionVolume, seed.Derive(0))
	regions := collectRegions(g, pivots, regionOf)
	var err error
	type placement struct{ vertex, pivot int32 }
	var moved []placement
	for _, number := range slices.Sorted(maps.Keys(regions)) {
		vertices, graph, start, buildErr := regions[number].build()
		if delete(regions, number); buildErr != nil || ctx.Err() != nil || !deadline.IsZero() && time.Now().After(deadline) {
			err = cmp.Or(err, buildErr)
			continue
		}
		found, _, searchErr := localsearch.Improve(ctx, spec.Unweighted(graph), start, localsearch.Options{
			Pool: pool.New(1), Budget: budget.Budget{Work: sweeps * localsearch.SweepWork(graph)}, Seed: seed.Derive(1 + uint64(number)),
		})
		err = cmp.Or(err, searchErr)
		for v, pivot := range found.Canonical() {
			if pivot != start[v] {
				moved = append(moved, placement{vertices[v], vertices[pivot]})
			}
		}
	}
	comm.Send(g.Comm, func(post func(int, placement)) {
		for _, p := range moved {
			post(g.Owner(p.vertex), p)
		}
	}, func(p placement) { pivots[g.Row(p.vertex)] = p.pivot })
	return labelsOf(pivots), comm.Agree(g.Comm, err)
}

// cutRegions returns the region of each row. Groups, at first the clusters, merge
// along the arcs that appeal most, and are then dealt to the regions at random.
func cutRegions(g *Graph, pivots []int32, regionVolume int64, seed spec.Seed) []int32 {
	volumeOf := func(group []int32) []int64 {
		return shard.Lookup(&g.Range, shard.Totals(&g.Range, func(add func(int32, int64)) {
			for row, leader := range group {
				add(leader, int64(1+g.firstArc[row+1]-g.firstArc[row]))
			}
		}), group)
	}
	group, volumes := slices.Clone(pivots), volumeOf(pivots)
	regions := (2*g.edges+g.Vertices())/regionVolume + 1
	if regions > 1 {
		appeal := appeals(g, pivots)
		for level := range uint64(groupLevels) {
			merged := shard.Lookup(&g.Range, shard.Components(&g.Range, favourites(g, group, appeal, seed.Derive(level))), group)
			for row, volume := range volumeOf(merged) {
				if volume <= regionVolume/2 {
					group[row] = merged[row]
				}
			}
		}
	}
	for row, leader := range group {
		if group[row] = int32(seed.Rank(leader) % uint64(regions)); volumes[row] > 16*regionVolume {
			group[row] = noRegion // the cluster alone might fill a rank
		}
	}
	return group
}

// appeals returns, for each arc, what its tail would gain by a move to the cluster
// of its head. Hardly any is positive, but those near 0 may be part of a better clustering.
func appeals(g *Graph, pivots []int32) []int8 {
	sizes := shard.Lookup(&g.Range, shard.Totals(&g.Range, func(add func(int32, int64)) {
		for _, pivot := range pivots {
			add(pivot, 1)
		}
	}), pivots)
	type cluster struct{ pivot, size int32 }
	own := make([]cluster, len(pivots))
	for row, pivot := range pivots {
		own[row] = cluster{pivot, int32(sizes[row])}
	}
	atHead, appeal := headValues(g, own), make([]int8, len(g.heads))
	var around []int32
	for row := range g.Rows() {
		first, end := g.arcs(row)
		around = around[:0]
		for _, c := range atHead[first:end] {
			around = append(around, c.pivot)
		}
		slices.Sort(around)
		saving := func(c cluster) int {
			from, _ := slices.BinarySearch(around, c.pivot)
			to, _ := slices.BinarySearch(around[from:], c.pivot+1)
			return 2*to - int(c.size)
		}
		stay := saving(own[row]) + 1
		for arc := first; arc < end; arc++ {
			appeal[arc] = int8(min(max(saving(atHead[arc])-stay, -100), 100))
		}
	}
	return appeal
}

// favourites links each group to the one that appeals most to a member, after noise.
func favourites(g *Graph, group []int32, appeal []int8, seed spec.Seed) (links []int32) {
	type choice struct {
		score float32
		group int32
	}
	better := func(a, b choice) choice {
		if a.score > b.score || a.score == b.score && a.group > b.group {
			return a
		}
		return b
	}
	nothing := choice{-1000, none}
	atHead, best := headValues(g, group), slices.Repeat([]choice{nothing}, len(group))
	shard.Combine(&g.Range, best, better, func(post func(int32, choice)) {
		for row, leader := range group {
			own, random := nothing, rng.Stream(seed.Rank(g.Vertex(int32(row))))
			for arc, end := g.arcs(int32(row)); arc < end; arc++ {
				if atHead[arc] != leader {
					own = better(own, choice{float32(appeal[arc]) + float32(appealNoise*random.Gumbel()), atHead[arc]})
				}
			}
			post(leader, own)
		}
	})
	for row, c := range best {
		if c != nothing {
			links = append(links, g.Vertex(int32(row)), c.group)
		}
	}
	return links
}

// region has the vertices of one, and the edges among them, in any order.
type region struct {
	members []member
	edges   []spec.Pair
}

type member struct{ vertex, pivot int32 }

// collectRegions deals the regions to the ranks in turn.
func collectRegions(g *Graph, pivots, regionOf []int32) map[int32]*region {
	regions, atHead := map[int32]*region{}, headValues(g, regionOf)
	comm.SendLists(g.Comm, func(post func(int, int64, []int32)) {
		var list []int32
		for row, number := range regionOf {
			if number == noRegion {
				continue
			}
			v := g.Vertex(int32(row))
			list = append(list[:0], v, pivots[row])
			for arc, end := g.arcs(int32(row)); arc < end && g.heads[arc] < v; arc++ {
				if atHead[arc] == number {
					list = append(list, g.heads[arc])
				}
			}
			post(int(number)%g.Comm.Size(), int64(number), list)
		}
	}, func(_ int, number int64, list []int32) {
		r := regions[int32(number)]
		if r == nil {
			r = new(region)
			regions[int32(number)] = r
		}
		r.members = append(r.members, member{list[0], list[1]})
		for _, head := range list[2:] {
			r.edges = append(r.edges, spec.Pair{U: list[0], V: head})
		}
	})
	return regions
}

// build numbers the region's vertices in their order, and returns its graph and clustering.
func (r *region) build() (vertices []int32, graph *spec.Graph, clustering spec.Clustering, err error) {
	slices.SortFunc(r.members, func(a, b member) int { return cmp.Compare(a.vertex, b.vertex) })
	for _, m := range r.members {
		vertices = append(vertices, m.vertex)
	}
	local := func(v int32) int32 { return int32(shard.Locate(vertices, v)) }
	for _, m := range r.members {
		clustering = append(clustering, local(m.pivot))
	}
	for i, e := range r.edges {
		r.edges[i] = spec.Pair{U: local(e.U), V: local(e.V)}
	}
	graph, err = spec.NewGraph(len(vertices), r.edges)
	return vertices, graph, clustering, err
}
