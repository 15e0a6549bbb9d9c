package report

import (
	"cmp"
	"slices"

	"github.com/corrclust/corrclust/internal/files/graphfile"
	"github.com/corrclust/corrclust/spec"
)

// The review list stays short enough to read, whatever the graph.
const (
	mostClusters = 20
	mostPairs    = 50 // of each kind, in one cluster
)

// review is the clusters with the most overruled pairs.
type review struct {
	// Disputed counts the clusters that have any.
	Disputed int
	Clusters []dispute
}

// dispute is one cluster and its overruled pairs.
type dispute struct {
	ID            string
	Size          int
	Split, Joined pairList
	Drawing       drawing
}

// pairList is the first of some pairs.
type pairList struct {
	Total int
	Pairs []namedPair
}

// Unlisted returns the number of pairs left out.
func (l pairList) Unlisted() int { return l.Total - len(l.Pairs) }

// namedPair is a member of a cluster, another record, and that record's cluster.
type namedPair struct{ Member, Other, OtherCluster string }

// disputes counts the overruled pairs at each vertex.
type disputes struct {
	g             *graphfile.Graph
	c             spec.Clustering
	split, joined []int
}

func newReview(g *graphfile.Graph, c spec.Clustering, sizes []int32) review {
	d := disputes{g, c, make([]int, len(c)), make([]int, len(c))}
	// Twice a cluster's overruled pairs: one inside it is seen from both ends.
	twice := make([]int, len(c))
	for u, label := range c {
		for _, v := range g.Neighbors(int32(u)) {
			if c[v] != label {
				d.split[u]++
			}
		}
		d.joined[u] = int(sizes[label]) - 1 - (g.Degree(int32(u)) - d.split[u])
		twice[label] += 2*d.split[u] + d.joined[u]
	}
	var labels []int32
	for label, pairs := range twice {
		if pairs > 0 {
			labels = append(labels, int32(label))
		}
	}
	r := review{Disputed: len(labels)}
	slices.SortFunc(labels, func(a, b int32) int { return cmp.Or(twice[b]-twice[a], int(sizes[b]-sizes[a]), int(a-b)) })
	for _, label := range labels[:min(len(labels), mostClusters)] {
		r.Clusters = append(r.Clusters, d.of(label))
	}
	return r
}

func (d disputes) of(label int32) dispute {
	var members []int32
	for v := label; int(v) < len(d.c); v++ {
		if d.c[v] == label {
			members = append(members, v)
		}
	}
	// The most disputed members come first, as not all may fit.
	slices.SortStableFunc(members, func(u, v int32) int { return d.split[v] + d.joined[v] - d.split[u] - d.joined[u] })
	result := dispute{ID: d.g.IDs.ID(label), Size: len(members), Drawing: d.draw(members)}
	for _, u := range members {
		result.Split.Total += d.split[u]
		result.Joined.Total += d.joined[u]
	}
	result.Joined.Total /= 2
	for i, u := range members {
		if d.split[u] > 0 {
			d.list(&result.Split, u, d.g.Neighbors(u), func(v int32) bool { return d.c[v] != label })
		}
		if d.joined[u] > 0 {
			d.list(&result.Joined, u, members[i+1:], func(v int32) bool { return !d.g.Similar(u, v) })
		}
	}
	return result
}

// list adds the overruled pairs of u with the candidates, while there is room.
// If not all pairs fit, one member does not take it all.
func (d disputes) list(l *pairList, u int32, candidates []int32, overruled func(v int32) bool) {
	room := mostPairs
	if l.Total > mostPairs {
		room = min(room, len(l.Pairs)+mostPairs/mostBoxes)
	}
	for i := 0; i < len(candidates) && len(l.Pairs) < room; i++ {
		if v := candidates[i]; overruled(v) {
			l.Pairs = append(l.Pairs, namedPair{d.g.IDs.ID(u), d.g.IDs.ID(v), d.g.IDs.ID(d.c[v])})
		}
	}
}
