package objective

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/corrclust/corrclust/internal/files/ids"
	"github.com/corrclust/corrclust/spec"
)

// BenchmarkBuild weighs a million random pairs of 200,000 records.
func BenchmarkBuild(b *testing.B) {
	const records, rows = 200_000, 1_000_000
	var set ids.Set
	for v := range int64(records) {
		set.AddNumber(v)
	}
	names, random := set.Table(), rand.New(rand.NewPCG(1, 2))
	pairs, scores := make([]spec.Pair, rows), make([]float64, rows)
	for i := range pairs {
		pairs[i], scores[i] = spec.Pair{U: random.Int32N(records), V: random.Int32N(records)}, float64(1+random.IntN(9999))/10_000
	}
	for _, name := range Names() {
		b.Run(string(name), func(b *testing.B) {
			for b.Loop() {
				l, err := List(names, slices.Clone(pairs), scores)
				if err == nil {
					_, err = Build(l, Options{Objective: name})
				}
				if err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
