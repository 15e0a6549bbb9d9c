// Package tiny solves a weighted problem of a few vertices in about a microsecond.
// Duplicate records make millions of them, and a search or a relaxation would take
// far longer to set up.
package tiny

import (
	"math"
	"math/bits"

	"github.com/corrclust/corrclust/spec"
)

// MostVertices is the size up to which trying every clustering is the quickest way.
const MostVertices = 9

// Suits reports whether [Solve] takes p.
func Suits(p *spec.Problem) bool { return p.Vertices() <= MostVertices && len(p.Together()) == 0 }

// Solution is an optimal clustering, and rows that prove Bound. They mostly prove Cost.
type Solution struct {
	Clustering  spec.Clustering
	Rows        []spec.Row
	Cost, Bound int64
}

// apart is the weight of a pair that may not be joined.
const apart = math.MinInt64

type problem struct {
	n       int
	weights [MostVertices][MostVertices]int64
	// label is the clustering so far, and best the cheapest whole one.
	label, best [MostVertices]int32
	cost        int64
}

// Solve needs p to suit it. The multipliers are over the denominator, which no
// weight may overflow with.
func Solve(p *spec.Problem, denominator int64) Solution {
	t := problem{n: p.Vertices(), cost: math.MaxInt64}
	forced := t.weigh(p)
	t.place(1, 0)
	rows, packed := t.packCycles(denominator)
	return Solution{Clustering: append(spec.Clustering(nil), t.best[:t.n]...), Rows: rows, Cost: forced + t.cost, Bound: forced + packed}
}

// weigh returns the weight that the constraints overrule.
func (t *problem) weigh(p *spec.Problem) (forced int64) {
	g := p.Graph()
	separate := func(u, v int32) {
		forced += max(t.weights[u][v], 0)
		t.weights[u][v], t.weights[v][u] = apart, apart
	}
	for u := range int32(t.n) {
		for i, v := range g.Neighbors(u) {
			t.weights[u][v] = p.Listed(g.FirstArc(u) + int32(i))
		}
		for v := range u {
			t.weights[u][v] -= p.Repulsion(u, v)
			if t.weights[v][u] = t.weights[u][v]; p.SameSource(u, v) {
				separate(u, v)
			}
		}
	}
	for _, pair := range p.Apart() {
		separate(pair.U, pair.V)
	}
	return forced
}

// place tries every cluster for v and the later vertices. A cluster is labelled by
// its smallest vertex.
func (t *problem) place(v int, cost int64) {
	if v >= t.n {
		t.best, t.cost = t.label, cost
		return
	}
	var pull [MostVertices]int64
	var closed uint
	for u, weight := range t.weights[v][:v] {
		if weight == apart {
			closed |= 1 << t.label[u]
		} else {
			pull[t.label[u]], cost = pull[t.label[u]]+weight, cost+max(weight, 0)
		}
	}
	for t.label[v] = 0; int(t.label[v]) <= v; t.label[v]++ {
		if own := t.label[v]; t.label[own] == own && closed>>own&1 == 0 && cost-pull[own] < t.cost {
			t.place(v+1, cost-pull[own])
		}
	}
}

// packCycles uses up the weights. It sends what each repelling pair can bear along
// paths that attract, the shortest first, and crosses the clusters' borders only as
// a proof of optimality may.
func (t *problem) packCycles(denominator int64) (rows []spec.Row, packed int64) {
	for longest := 3; longest <= t.n && packed < t.cost; longest++ {
		for u := range t.n {
			for v := range u {
				for t.weights[u][v] < 0 && packed < t.cost {
					path := t.pathOf(u, v, longest)
					if path == nil {
						break
					}
					sent := t.send(path)
					rows, packed = append(rows, spec.Row{Multiplier: sent * denominator, Vertices: path}), packed+sent
				}
			}
		}
	}
	return rows, packed
}

// pathOf returns a shortest path that attracts from v to u, of at most so many
// vertices, on which the best clustering overrules just one pair of the cycle.
func (t *problem) pathOf(u, v, longest int) []int32 {
	var from [MostVertices]int32
	reached, level := uint(1)<<u, uint(1)<<u
	for length := 2; length <= longest && level != 0; length++ {
		next := uint(0)
		for ; level != 0; level &= level - 1 {
			a := bits.TrailingZeros(level)
			for b, weight := range t.weights[a][:t.n] {
				if weight > 0 && reached>>b&1 == 0 && (t.best[b] == t.best[a] || t.best[b] == t.best[v]) {
					from[b], reached, next = int32(a), reached|1<<b, next|1<<b
				}
			}
		}
		if level = next; reached>>v&1 == 1 {
			path := make([]int32, length)
			for i, at := 0, int32(v); i < length; i, at = i+1, from[at] {
				path[i] = at
			}
			return path
		}
	}
	return nil
}

// send takes all that it can off the cycle of a path, and returns how much.
func (t *problem) send(path []int32) int64 {
	u, v, sent := path[0], path[len(path)-1], int64(math.MaxInt64)
	for i, b := range path[1:] {
		sent = min(sent, t.weights[path[i]][b])
	}
	if t.weights[u][v] != apart {
		sent = min(sent, -t.weights[u][v])
		t.weights[u][v], t.weights[v][u] = t.weights[u][v]+sent, t.weights[v][u]+sent
	}
	for i, b := range path[1:] {
		t.weights[path[i]][b], t.weights[b][path[i]] = t.weights[path[i]][b]-sent, t.weights[b][path[i]]-sent
	}
	return sent
}
