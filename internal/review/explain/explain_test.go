package explain_test

import (
	"math"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/corrclust/corrclust/fuzz"
	"github.com/corrclust/corrclust/internal/review/explain"
	"github.com/corrclust/corrclust/spec"
)

func TestPricesAreThoseOfReallyMoving(t *testing.T) {
	fuzz.Check(t, func(t *rapid.T) {
		g := fuzz.Graph(t, 10)
		n := g.Vertices()
		if n < 2 {
			t.Skip("no other place")
		}
		// The last label stays free, for a cluster of one's own.
		free := int32(n - 1)
		c := spec.Clustering(rapid.SliceOfN(rapid.Int32Range(0, free-1), n, n).Draw(t, "labels"))
		v := rapid.Int32Range(0, free).Draw(t, "record")
		costAt := func(label int32) int {
			moved := slices.Clone(c)
			if moved[v] = label; label == explain.Alone {
				moved[v] = free
			}
			cost, err := spec.Cost(g, moved)
			if err != nil {
				t.Fatal(err)
			}
			return int(cost)
		}

		e := explain.Record(g, c, v)
		if len(e.Joined)+len(e.Split) != e.Current.Cost {
			t.Fatalf("%+v: the overruled pairs are not the cost", e)
		}
		for _, place := range e.Alternatives {
			if want := costAt(place.Label) - costAt(c[v]); place.Cost-e.Current.Cost != want {
				t.Fatalf("%+v from %+v: the move costs %d", place, e.Current, want)
			}
		}
		best := math.MaxInt
		for label := range int32(n) {
			if label != c[v] && (e.Current.Others > 0 || slices.Contains(c, label)) {
				best = min(best, costAt(label))
			}
		}
		if got := costAt(e.Alternatives[0].Label); got != best {
			t.Fatalf("the first alternative costs %d, the best %d", got, best)
		}
	})
}
