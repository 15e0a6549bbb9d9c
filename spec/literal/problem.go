package literal

import (
	"math/big"

	"github.com/corrclust/corrclust/spec"
)

// ProblemCost returns the cost of c, and whether c obeys the constraints of p.
// It requires a label for each vertex.
func ProblemCost(p *spec.Problem, c spec.Clustering) (cost *big.Int, obeys bool) {
	cost, obeys = big.NewInt(0), true
	fixed := states(p)
	for pair, w := range weights(p) {
		cost = plus(cost, free.most(w))
		if c[pair.U] == c[pair.V] {
			cost, obeys = minus(cost, w), obeys && fixed[pair] != apart
		} else {
			obeys = obeys && fixed[pair] != together
		}
	}
	return cost, obeys
}

// weights has every pair, listed or not.
func weights(p *spec.Problem) map[spec.Pair]*big.Int {
	w := map[spec.Pair]*big.Int{}
	for v := range int32(p.Vertices()) {
		listed := map[int32]int64{}
		for i, u := range p.Graph().Neighbors(v) {
			listed[u] = p.Listed(p.Graph().FirstArc(v) + int32(i))
		}
		for u := range v {
			repulsion := times(big.NewInt(p.Lambda()), times(big.NewInt(p.Size(u)), big.NewInt(p.Size(v))))
			w[spec.NewPair(u, v)] = minus(big.NewInt(listed[u]), repulsion)
		}
	}
	return w
}

// states leaves out the free pairs.
func states(p *spec.Problem) map[spec.Pair]state {
	fixed := map[spec.Pair]state{}
	for _, pair := range p.Together() {
		fixed[pair] = together
	}
	for _, pair := range p.Apart() {
		fixed[pair] = apart
	}
	for v := range int32(p.Vertices()) {
		for u := range v {
			if p.Source(u) >= 0 && p.Source(u) == p.Source(v) {
				fixed[spec.NewPair(u, v)] = apart
			}
		}
	}
	return fixed
}
