package testgraph

import (
	"slices"

	"github.com/corrclust/corrclust/internal/core/rng"
	"github.com/corrclust/corrclust/spec"
)

// RandomClustering draws a canonical clustering that obeys a small problem, by
// merging clusters at random.
func RandomClustering(seed spec.Seed, p *spec.Problem) spec.Clustering {
	random, c := rng.New(seed), p.Finest()
	for range c {
		from, to := c[random.Below(len(c))], c[random.Below(len(c))]
		merged := slices.Clone(c)
		for v, label := range c {
			if label == from {
				merged[v] = to
			}
		}
		if _, err := p.Cost(merged); err == nil && random.Below(4) > 0 {
			c = merged
		}
	}
	return c.Canonical()
}
