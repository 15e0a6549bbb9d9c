package localsearch

import (
	"math"

	"github.com/corrclust/corrclust/internal/core/adjacency"
	"github.com/corrclust/corrclust/internal/core/forest"
	"github.com/corrclust/corrclust/internal/core/pool"
	"github.com/corrclust/corrclust/internal/solve/tuning"
	"github.com/corrclust/corrclust/spec"
)

// survey is what one pass over a problem tells the search.
type survey struct {
	rules
	p *spec.Problem
	// component labels what attracting pairs, and those fixed together, connect.
	component []int32
	// narrow tells that every sum of sizes, or of weights in units, fits in 32 bits,
	// and uniform that all listed weights are the same.
	narrow, uniform bool
	// attracts tells that every listed pair does.
	attracts bool
}

func surveyOf(p *spec.Problem) survey {
	s := survey{rules: rules{lambda: p.Lambda(), stopped: func() bool { return false }}, p: p, uniform: true}
	g, components := p.Graph(), forest.Forest(p.Finest())
	var magnitude, sizes, attraction, attracting int64
	for u := range int32(p.Vertices()) {
		sizes += p.Size(u)
		for i, v := range g.Neighbors(u) {
			if v > u {
				break
			}
			listed := p.Listed(g.FirstArc(u) + int32(i))
			s.uniform = s.uniform && listed == p.Listed(0)
			if weight := listed - p.Repulsion(u, v); weight > 0 {
				components.Unite(u, v)
				attraction += weight
				attracting++
			}
			listed = max(listed, -listed)
			magnitude += listed
			if s.unit != 1 && s.unit != listed {
				s.unit = gcd(s.unit, listed)
			}
		}
	}
	s.unit, s.component = max(s.unit, 1), components.Labels()
	s.narrow = max(magnitude/s.unit, sizes) <= math.MaxInt32
	s.attracts = attracting == int64(g.Edges())
	s.scale = float32(min(max(float64(attraction)/float64(max(attracting, 1)), 1), tuning.LargestScale))
	return s
}

func gcd(a, b int64) int64 {
	for b != 0 {
		a, b = b, a%b
	}
	return a
}

// inseparable labels sets of vertices that some best clustering keeps whole: those
// fixed together, or else twins.
//
// Two vertices that attract each other, and weigh the same with every other, gain
// when one of them joins the other. Equal closed neighbourhoods ensure that only if
// the listed weights are uniform, the sizes equal, and nothing is constrained.
func (s survey) inseparable(workers *pool.Pool) []int32 {
	p := s.p
	if !s.uniform || p.Constrained() {
		return p.Finest()
	}
	twin := adjacency.Twins(p.Graph(), workers)
	merged := 0
	for v := range int32(len(twin)) {
		if u := twin[v]; u != v && (p.Size(u) != p.Size(v) || p.Listed(0) <= p.Repulsion(u, v)) {
			twin[v] = v
		} else if u != v {
			merged++
		}
	}
	if len(twin) > tuning.DistantNodes && merged < len(twin)/tuning.NodesPerTwin {
		return identity(twin, len(twin))
	}
	return twin
}

// newRegion returns the problem with a node for each group, and no clusters yet.
// Unless it borrows the arcs, it leaves out those between the components of s, so that
// no move joins two.
func newRegion[W integer](s survey, groupOf []int32, groups int) *region[W] {
	if groups == len(groupOf) {
		if r := borrowingRegion[W](s); r != nil {
			return r
		}
	}
	p, g, tokens := s.p, s.p.Graph(), tokensOf(s.p)
	var heads []int32
	var weights []W
	arcsOf := func(v int32) ([]int32, []W) {
		heads, weights = heads[:0], weights[:0]
		for i, u := range g.Neighbors(v) {
			listed := p.Listed(g.FirstArc(v) + int32(i))
			if listed == 0 || !s.attracts && s.component != nil && s.component[u] != s.component[v] {
				continue
			}
			if listed == s.unit {
				listed = 1
			} else if s.unit > 1 {
				listed /= s.unit
			}
			heads, weights = append(heads, u), append(weights, W(listed))
		}
		return heads, weights
	}
	r := &region[W]{rules: s.rules}
	r.contract(source[W]{2 * g.Edges(), arcsOf, func(v int32) W { return W(p.Size(v)) }, &tokens, nil}, groupOf, groups)
	return r
}

// borrowingRegion returns a weighted problem on its own arcs, or nil unless a copy of
// them would take much memory.
func borrowingRegion[W integer](s survey) *region[W] {
	g := s.p.Graph()
	heads, listed := s.p.Arcs()
	weights, same := any(listed).([]W)
	switch {
	case listed == nil:
		return nil
	case same && s.unit == 1:
	case len(heads) > tuning.MostKeptArcs:
		weights = make([]W, len(listed))
		for arc, weight := range listed {
			weights[arc] = W(weight / s.unit)
		}
	default:
		return nil
	}
	r := &region[W]{rules: s.rules, nodes: make([]node[W], g.Vertices()), heads: heads, weights: weights, tokens: tokensOf(s.p), borrows: true}
	for v := range int32(len(r.nodes)) {
		r.nodes[v] = node[W]{firstArc: g.FirstArc(v), endArc: g.FirstArc(v) + int32(g.Degree(v)), size: W(s.p.Size(v))}
	}
	return r
}

// spans reports whether a cluster of c holds vertices of two components.
func (s survey) spans(c spec.Clustering) bool {
	for v, first := range c.Canonical() {
		if s.component[v] != s.component[first] {
			return true
		}
	}
	return false
}

// confine splits the clusters that span components.
func (s survey) confine(c spec.Clustering) spec.Clustering {
	c = c.Canonical()
	strays := map[[2]int32]int32{}
	for v, first := range c {
		if s.component[v] != s.component[first] {
			piece := [2]int32{first, s.component[v]}
			if _, seen := strays[piece]; !seen {
				strays[piece] = int32(v)
			}
			c[v] = strays[piece]
		}
	}
	return c
}
