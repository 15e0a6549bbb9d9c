package localsearch

import (
	"math"

	"github.com/corrclust/corrclust/internal/core/rng"
)

// region is a clustered graph whose nodes each stand for a class of twins.
// It holds whole clusters, so what it saves is saved in the whole graph,
// whatever happens in other regions.
type region struct {
	nodes    []node
	arcs     []arc
	label    []int32   // per node
	clusters []cluster // as many as nodes
	unused   []int32   // a stack of the labels of empty clusters
	// saved is the fall in cost, and work the arcs visited, since it was built.
	saved, work int64
	random      rng.Stream

	touched []int32
	readSum int32 // keeps the compiler from dropping readAhead
	kicker
}

type node struct {
	firstArc, endArc int32
	size             int32
	// margin is by how much its cluster beat the next best when last weighed.
	margin int32
	// rest is the number of sweeps that it sits out.
	rest         uint8
	queued, near bool
}

// arc stands for the edges between two nodes.
type arc struct{ head, edges int32 }

type cluster struct {
	size int32
	// edges counts those to the node being weighed, and is otherwise 0.
	edges int32
}

const (
	// alone is the label of a cluster yet to be made.
	alone = -1
	// nodeWork is the cost of visiting a node, in arcs.
	nodeWork = 8
	// maxRest bounds how late a firmly placed node notices a change around it.
	maxRest = 16
)

func (r *region) arcsOf(v int32) []arc { return r.arcs[r.nodes[v].firstArc:r.nodes[v].endArc] }

// sweepWork is the work of weighing every node once.
func (r *region) sweepWork() int64 { return int64(len(r.arcs)) + nodeWork*int64(len(r.nodes)) }

// countClusters derives the clusters from the labels.
func (r *region) countClusters() {
	r.clusters = append(r.clusters[:0], make([]cluster, len(r.nodes))...)
	r.touched = append(r.touched[:0], make([]int32, len(r.nodes))...)
	for v, label := range r.label {
		r.clusters[label].size += r.nodes[v].size
	}
	r.unused = r.unused[:0]
	for label, c := range r.clusters {
		if c.size == 0 {
			r.unused = append(r.unused, int32(label))
		}
	}
}

// gather counts the edges from v to each cluster, and lists those clusters.
func (r *region) gather(v int32) []int32 {
	arcs, clusters, label := r.arcsOf(v), r.clusters, r.label
	touched, count := r.touched, 0
	for _, a := range arcs {
		c := label[a.head]
		touched[count] = c // kept only if new, which spares a branch
		edges := clusters[c].edges
		if edges == 0 {
			count++
		}
		clusters[c].edges = edges + a.edges
	}
	r.work += int64(len(arcs)) + nodeWork
	return touched[:count]
}

// weigh draws a place for v from the Boltzmann distribution of the temperature,
// and returns what moving there would save.
//
// Against being alone, a node gains from a cluster twice its edges into it, less
// the product of their sizes.
func (r *region) weigh(v int32, temperature float32) (target int32, saving int64) {
	touched := r.gather(v)
	clusters, own, size := r.clusters, r.label[v], int64(r.nodes[v].size)
	hold := 2*int64(clusters[own].edges) - size*(int64(clusters[own].size)-size)
	reach := int64(temperature * rng.GumbelRange)
	target, score := own, float32(r.random.Gumbel()*temperature)
	rival := int64(math.MinInt32)
	if int64(clusters[own].size) != size {
		rival = -hold
		if s := float32(-hold) + float32(r.random.Gumbel()*temperature); s > score {
			target, saving, score = alone, -hold, s
		}
	}
	for _, c := range touched {
		candidate := 2*int64(clusters[c].edges) - size*int64(clusters[c].size) - hold
		clusters[c].edges = 0
		if c == own {
			continue
		}
		rival = max(rival, candidate)
		if candidate+reach >= saving {
			if s := float32(candidate) + float32(r.random.Gumbel()*temperature); s > score {
				target, saving, score = c, candidate, s
			}
		}
	}
	r.nodes[v].margin = int32(min(max(-rival, 0), math.MaxInt32))
	return target, saving
}

// move puts v in another cluster, and returns that cluster's label.
func (r *region) move(v, target int32) int32 {
	size, own := r.nodes[v].size, r.label[v]
	if target == alone {
		target, r.unused = r.unused[len(r.unused)-1], r.unused[:len(r.unused)-1]
	}
	if r.clusters[own].size -= size; r.clusters[own].size == 0 {
		r.unused = append(r.unused, own)
	}
	r.clusters[target].size += size
	r.label[v] = target
	return target
}

// sweep draws a place for each node that is not resting. The more firmly a node
// is held, the longer it rests, so the work goes where moves are likely.
func (r *region) sweep(temperature float32) {
	for i := range r.nodes {
		if i%readAheadNodes == 0 && len(r.nodes) > cachedNodes {
			r.readAhead(r.nodes[i:min(i+readAheadNodes, len(r.nodes))])
		}
		v, n := int32(i), &r.nodes[i]
		if n.rest > 0 {
			n.rest--
			continue
		}
		if target, saving := r.weigh(v, temperature); target != r.label[v] {
			r.move(v, target)
			r.saved += saving
		} else {
			n.rest = uint8(min(max(n.margin-1, 0), maxRest))
		}
	}
	r.work += int64(len(r.nodes))
}

// A region of up to cachedNodes fits in a core's cache. In a larger one, a sweep
// reads ahead for readAheadNodes at a time.
const cachedNodes, readAheadNodes = 1 << 15, 32

// readAhead brings what the nodes will look at into the cache. No branch waits for
// these reads, so their misses overlap, which those of weigh cannot.
func (r *region) readAhead(nodes []node) {
	sum := int32(0)
	for i := range nodes {
		if n := &nodes[i]; n.rest == 0 {
			for _, a := range r.arcs[n.firstArc:n.endArc] {
				sum += r.clusters[r.label[a.head]].size
			}
		}
	}
	r.readSum = sum
}
