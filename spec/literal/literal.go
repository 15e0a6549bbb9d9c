// Package literal checks answers by following the rules of docs/certificate.md
// word for word. It is short enough to audit at a sitting, and is the yardstick
// for the tuned checkers of package spec, which must give the same verdicts.
//
// It takes only types and a problem's terms from spec, and computes in big
// integers. It visits and stores every pair that a rule speaks of: k² for a star
// with k leaves, and all pairs for each step of version 2. Use it on small inputs.
package literal

import (
	"math/big"

	"github.com/corrclust/corrclust/spec"
)

// Cost counts the similar pairs that c splits plus the other pairs that it
// joins. It requires a label for each vertex.
func Cost(g *spec.Graph, c spec.Clustering) (cost int64) {
	similar := similarPairs(g)
	for u := range int32(g.Vertices()) {
		for v := range u {
			if similar[spec.NewPair(u, v)] != (c[u] == c[v]) {
				cost++
			}
		}
	}
	return cost
}

// Bound returns the lower bound that c proves for g, or a [*spec.Violation] for
// the first star that breaks a rule.
func Bound(g *spec.Graph, c spec.Certificate) (int64, error) {
	if c.Denominator <= 0 {
		return 0, &spec.Violation{Rule: "the denominator is not positive"}
	}
	denominator, sum := big.NewInt(c.Denominator), new(big.Int)
	similar, load := similarPairs(g), map[spec.Pair]*big.Int{}
	for row, star := range c.Stars {
		broken := func(rule string, witness ...int32) (int64, error) {
			return 0, &spec.Violation{Rule: rule, Row: row + 1, Witness: witness}
		}
		if star.Weight <= 0 {
			return broken("the weight is not positive")
		}
		if len(star.Leaves) < 2 {
			return broken("a star needs two leaves or more")
		}
		weight, members := big.NewInt(star.Weight), append([]int32{star.Centre}, star.Leaves...)
		for i, u := range members {
			for _, v := range members[i+1:] {
				pair, uIsCentre := spec.NewPair(u, v), i == 0
				if load[pair] == nil {
					load[pair] = new(big.Int)
				}
				load[pair].Add(load[pair], weight)
				switch {
				case u == v: // rule 1
					return broken("a vertex is repeated", u)
				case uIsCentre && !similar[pair]: // rule 2, which also stops unknown vertices
					return broken("a centre and its leaf are not similar", u, v)
				case !uIsCentre && similar[pair]: // rule 3
					return broken("two leaves are similar", pair.U, pair.V)
				case load[pair].Cmp(denominator) > 0: // rule 4
					return broken("the weights on a pair exceed the denominator", pair.U, pair.V)
				}
			}
		}
		sum.Add(sum, new(big.Int).Mul(weight, big.NewInt(int64(len(star.Leaves)-1))))
	}
	return ceiling(sum, denominator).Int64(), nil
}

func similarPairs(g *spec.Graph) map[spec.Pair]bool {
	similar := map[spec.Pair]bool{}
	for pair := range g.Pairs() {
		similar[pair] = true
	}
	return similar
}
