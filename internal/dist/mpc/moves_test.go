package mpc

import (
	"errors"
	"fmt"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/corrclust/corrclust/fuzz"
	"github.com/corrclust/corrclust/spec"
)

func drawClustering(t *rapid.T, g *spec.Graph) spec.Clustering {
	n := g.Vertices()
	largest := rapid.IntRange(0, max(n-1, 0)).Draw(t, "largest label")
	return rapid.SliceOfN(rapid.Int32Range(0, int32(largest)), n, n).Draw(t, "labels")
}

// Moves made at once never raise the cost at temperature 0, and what the mover
// keeps up to date agrees with a fresh count.
func TestColdStepsNeverRaiseTheCost(t *testing.T) {
	fuzz.Check(t, func(t *rapid.T) {
		whole, seed := fuzz.Graph(t, 40), drawSeed(t)
		start := drawClustering(t, whole)
		errs := run(t, drawJob(t), edgesOf(whole), func(g *Graph) (err error) {
			m, before := newMover(g, share(g, start)), must(spec.Cost(whole, start))
			for step := range uint64(8) {
				m.step(0, seed.Derive(step))
				cost, _ := measure(g, m.labels)
				if cost > before {
					err = fmt.Errorf("step %d raised the cost from %d to %d", step, before, cost)
				}
				before = cost
			}
			if fresh := newMover(g, m.labels); !slices.Equal(m.sizes, fresh.sizes) || !slices.Equal(m.atHead, fresh.atHead) {
				return errors.New("the sizes or the neighbours' labels are stale")
			}
			return err
		})
		if err := errors.Join(errs...); err != nil {
			t.Fatal(err)
		}
	})
}

func TestMeasureAgreesWithSpec(t *testing.T) {
	fuzz.Check(t, func(t *rapid.T) {
		whole := fuzz.Graph(t, 40)
		labels := drawClustering(t, whole)
		want := [2]int64{must(spec.Cost(whole, labels)), int64(labels.Count())}
		for _, got := range run(t, drawJob(t), edgesOf(whole), func(g *Graph) [2]int64 {
			cost, clusters := measure(g, share(g, labels))
			return [2]int64{cost, clusters}
		}) {
			if got != want {
				t.Fatalf("cost and clusters: got %v, want %v", got, want)
			}
		}
	})
}
