package pipeline

import (
	"slices"

	"github.com/corrclust/corrclust/internal/solve/stars"
	"github.com/corrclust/corrclust/spec"
)

// union lays the unsolved parts side by side in one graph, so that one search
// serves any number of them. Each part keeps its own best of what it is offered.
type union struct {
	g     *spec.Graph
	parts []*part
	// first holds the first vertex of each part.
	first []int32
}

func newUnion(parts []*part) (*union, error) {
	u := &union{parts: parts}
	vertices, edges := 0, 0
	for _, p := range parts {
		u.first = append(u.first, int32(vertices))
		vertices += p.Graph.Vertices()
		edges += p.Graph.Edges()
	}
	if len(parts) == 1 {
		u.g = parts[0].Graph
		return u, nil
	}
	pairs := make([]spec.Pair, 0, edges)
	for i, p := range parts {
		for pair := range p.Graph.Pairs() {
			pairs = append(pairs, spec.Pair{U: u.first[i] + pair.U, V: u.first[i] + pair.V})
		}
	}
	var err error
	u.g, err = spec.NewGraph(vertices, pairs)
	return u, err
}

func (u *union) cost() (cost int64) {
	for _, p := range u.parts {
		cost += p.cost
	}
	return cost
}

func (u *union) clustering() spec.Clustering {
	whole := make(spec.Clustering, 0, u.g.Vertices())
	for i, p := range u.parts {
		for _, label := range p.clustering {
			whole = append(whole, u.first[i]+label)
		}
	}
	return whole
}

// offerClustering needs each cluster to lie within one part.
func (u *union) offerClustering(whole spec.Clustering) error {
	whole = whole.Canonical()
	for i, p := range u.parts {
		clustering := whole[u.first[i]:][:p.Graph.Vertices()]
		for v := range clustering {
			clustering[v] -= u.first[i]
		}
		if err := p.offerClustering(clustering); err != nil {
			return err
		}
	}
	return nil
}

func (u *union) stars() []spec.Star {
	whole := slices.Clip(u.parts[0].stars)
	for i, p := range u.parts[1:] {
		whole = append(whole, shifted(p.stars, u.first[i+1])...)
	}
	return whole
}

// offerStars needs the stars of each part to stand together, in the parts' order.
func (u *union) offerStars(whole []spec.Star) {
	for i, p := range u.parts {
		end := slices.IndexFunc(whole, func(s spec.Star) bool { return !p.Graph.Has(s.Centre - u.first[i]) })
		if end < 0 {
			end = len(whole)
		}
		if stars.Weight(whole[:end]) > p.weight {
			p.offerStars(shifted(whole[:end], -u.first[i]))
		}
		whole = whole[end:]
	}
}

// shifted returns stars with offset added to every vertex.
func shifted(stars []spec.Star, offset int32) []spec.Star {
	if offset == 0 {
		return stars
	}
	moved := make([]spec.Star, len(stars))
	for i, s := range stars {
		moved[i] = spec.Star{Weight: s.Weight, Centre: s.Centre + offset, Leaves: slices.Clone(s.Leaves)}
		for j := range s.Leaves {
			moved[i].Leaves[j] += offset
		}
	}
	return moved
}
