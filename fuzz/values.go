package fuzz

import (
	"pgregory.net/rapid"

	"github.com/corrclust/corrclust/internal/testkit/naive"
	"github.com/corrclust/corrclust/spec"
)

// Lengths draws lengths for the pairs of g, and a limit on the length of a
// triangle. Often the lengths tie with each other, and triangles with the limit.
func Lengths(t *rapid.T, g *spec.Graph) (lengths spec.Lengths, limit float64) {
	random := drawRandom(t)
	palette := [...]func() float64{
		func() float64 { return 1 },
		func() float64 { return float64(1 + random.IntN(2)) },
		func() float64 { return 1 + float64(random.IntN(8))/2 },
		func() float64 { return 1 + float64(random.IntN(30))/10 }, // sums depend on their order
		func() float64 { return 1 + 4*random.Float64() },
	}
	length, listed := palette[random.IntN(len(palette))], random.Float64()
	for _, p := range naive.Pairs(g.Vertices()) {
		if (g.Similar(p.U, p.V) || random.Float64() < listed) && random.IntN(8) != 0 {
			lengths = append(lengths, spec.PairValue{Pair: p, Value: length()})
		}
	}
	limit = length() + length() + length() + float64(random.IntN(3))
	t.Logf("lengths %v, limit %v", lengths, limit)
	return lengths, limit
}

// Assignment draws a z that passes [spec.CheckAssignment], and is seldom optimal.
// Its values are often 0, 1/2 or 1, and its constraints often tight, because
// that is where the rounding does worst.
func Assignment(t *rapid.T, g *spec.Graph) spec.Primal {
	random := drawRandom(t)
	steps := []int{1, 2, 6, 64}[random.IntN(4)]
	value := func() float64 { return float64(random.IntN(steps+1)) / float64(steps) }
	edge := map[spec.Pair]float64{}
	for p := range g.Pairs() {
		edge[p] = value()
	}
	var z spec.Primal
	waste := float64(random.IntN(3)) / 4
	for _, p := range naive.Pairs(g.Vertices()) {
		v, similar := edge[p]
		if !similar {
			if random.Float64() < waste {
				v = value()
			}
			for _, w := range g.Neighbors(p.U) {
				if second, found := edge[spec.NewPair(w, p.V)]; found {
					v = max(v, 1-edge[spec.NewPair(p.U, w)]-second)
				}
			}
		}
		if v > 0 {
			z = append(z, spec.PairValue{Pair: p, Value: v})
		}
	}
	t.Logf("assignment %v", z)
	return z
}
