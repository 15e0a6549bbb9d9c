package pipeline

import (
	"slices"

	"github.com/corrclust/corrclust/internal/core/lpmath"
	"github.com/corrclust/corrclust/internal/solve/components"
	"github.com/corrclust/corrclust/internal/solve/stars"
	"github.com/corrclust/corrclust/spec"
)

// part is a component that is not a clique, and its best answers so far.
type part struct {
	components.Component
	tally *tally

	clustering spec.Clustering // nil before the first offer
	cost       int64
	// stars are weighed over lpmath.Denominator, and prove weight over the same.
	stars  []spec.Star
	weight int64
}

func newPart(c components.Component, t *tally) *part {
	p := &part{Component: c, tally: t}
	_, p.cost = p.trivialCost()
	t.cost += p.cost
	return p
}

// trivialCost is that of the cheaper of one cluster and all vertices alone.
func (p *part) trivialCost() (oneCluster bool, cost int64) {
	n, m := int64(p.Graph.Vertices()), int64(p.Graph.Edges())
	missing := n*(n-1)/2 - m
	return missing < m, min(missing, m)
}

// offerTrivialClustering gives an interrupted part an answer.
func (p *part) offerTrivialClustering() {
	clustering := make(spec.Clustering, p.Graph.Vertices())
	oneCluster, cost := p.trivialCost()
	if !oneCluster {
		for v := range clustering {
			clustering[v] = int32(v)
		}
	}
	p.keepClustering(clustering, cost)
}

func (p *part) offerClustering(clustering spec.Clustering) error {
	cost, err := spec.Cost(p.Graph, clustering)
	if err == nil {
		p.keepClustering(clustering, cost)
	}
	return err
}

func (p *part) keepClustering(clustering spec.Clustering, cost int64) {
	if p.clustering == nil || cost < p.cost {
		p.tally.add(cost-p.cost, 0)
		p.clustering, p.cost = clustering, cost
	}
}

func (p *part) offerStars(packing []spec.Star) {
	if weight := stars.Weight(packing); weight > p.weight {
		p.tally.add(0, weight-p.weight)
		p.stars, p.weight = packing, weight
	}
}

// bound is not rounded up, because a certificate rounds only the sum of all parts.
func (p *part) bound() float64 { return float64(p.weight) / lpmath.Denominator }

func (p *part) solved() bool { return p.clustering != nil && p.cost*lpmath.Denominator == p.weight }

func assembleClustering(connected spec.Clustering, parts []*part) spec.Clustering {
	whole := slices.Clone(connected)
	for _, p := range parts {
		for v, label := range p.clustering.Canonical() {
			whole[p.Original[v]] = p.Original[label]
		}
	}
	return whole
}

// assembleCertificate takes over the stars of the parts, and reduces their
// weights to lowest terms.
func assembleCertificate(parts []*part) spec.Certificate {
	divisor, count := int64(lpmath.Denominator), 0
	for _, p := range parts {
		count += len(p.stars)
		for _, s := range p.stars {
			for rest := s.Weight % divisor; rest != 0; {
				divisor, rest = rest, divisor%rest
			}
		}
	}
	whole := make([]spec.Star, 0, count)
	for _, p := range parts {
		for _, s := range p.stars {
			for i, leaf := range s.Leaves {
				s.Leaves[i] = p.Original[leaf]
			}
			whole = append(whole, spec.Star{Weight: s.Weight / divisor, Centre: p.Original[s.Centre], Leaves: s.Leaves})
		}
		p.stars = nil
	}
	return spec.Certificate{Denominator: lpmath.Denominator / divisor, Stars: whole}
}
