package stars

import (
	"slices"

	"github.com/corrclust/corrclust/internal/core/lpmath"
	"github.com/corrclust/corrclust/spec"
)

// extract turns the weights, which overload some pairs a little, into an exact
// packing. Each star gives up just what its fullest pair is still over by, at
// most its share of that; then each takes whatever room its pairs have left.
func (p *program) extract() (weights []int64, total int64) {
	load := make([]int64, len(p.pressure))
	each := func(change func(weight, fullest int64) int64) {
		i := 0
		for centre := range p.pools {
			p.pools[centre].each(func(_ *column, _, pairs []int32) {
				fullest := int64(0)
				for _, pair := range pairs {
					fullest = max(fullest, load[pair])
				}
				if delta := change(weights[i], fullest); delta != 0 {
					weights[i] += delta
					for _, pair := range pairs {
						load[pair] += delta
					}
				}
				i++
			})
		}
	}
	for centre := range p.pools {
		p.pools[centre].each(func(c *column, _, pairs []int32) {
			weight := int64(float64(min(c.weight, 1)) * lpmath.Denominator)
			weights = append(weights, weight)
			for _, pair := range pairs {
				load[pair] += weight
			}
		})
	}
	each(func(weight, fullest int64) int64 {
		return lpmath.Share(weight, max(fullest, lpmath.Denominator)) - weight
	})
	each(func(weight, fullest int64) int64 { return -min(weight, max(fullest-lpmath.Denominator, 0)) })
	each(func(_, fullest int64) int64 { return lpmath.Denominator - fullest })

	i := 0
	for _, pool := range p.pools {
		for _, c := range pool.columns {
			total += weights[i] * int64(c.leaves-1)
			i++
		}
	}
	return weights, total + Weight(p.fixed)
}

// list returns the fixed stars and the columns, under weights from extract.
func (p *program) list(weights []int64) []spec.Star {
	var stars []spec.Star
	for _, s := range p.fixed {
		stars = append(stars, spec.Star{Weight: s.Weight, Centre: s.Centre, Leaves: slices.Clone(s.Leaves)})
	}
	for centre := range p.pools {
		p.pools[centre].each(func(_ *column, leaves, _ []int32) {
			if weights[0] > 0 {
				stars = append(stars, spec.Star{Weight: weights[0], Centre: int32(centre), Leaves: slices.Clone(leaves)})
			}
			weights = weights[1:]
		})
	}
	return stars
}
