package accuracy

import (
	"slices"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"
	"pgregory.net/rapid"

	"github.com/corrclust/corrclust/fuzz"
	"github.com/corrclust/corrclust/spec"
)

var nearly = cmpopts.EquateApprox(0, 1e-12)

func whole(entities ...int32) Truth {
	return Truth{Entity: entities, Known: slices.Repeat([]bool{true}, len(entities))}
}

func TestWorkedExamples(t *testing.T) {
	perfect := Figures{1, 1, 1}
	for name, test := range map[string]struct {
		c     spec.Clustering
		truth Truth
		want  Accuracy
	}{
		"nothing":          {nil, Truth{}, Accuracy{perfect, perfect}},
		"other labels":     {spec.Clustering{2, 2, 0}, whole(0, 0, 7), Accuracy{perfect, perfect}},
		"two fused":        {spec.Clustering{0, 0, 0, 0}, whole(0, 0, 1, 1), Accuracy{Figures{1. / 3, 1, 0.5}, Figures{0.5, 1, 2. / 3}}},
		"all alone":        {spec.Clustering{0, 1}, whole(0, 0), Accuracy{Figures{1, 0, 0}, Figures{1, 0.5, 2. / 3}}},
		"every pair wrong": {spec.Clustering{0, 0, 2, 2}, whole(0, 1, 0, 1), Accuracy{Figures{}, Figures{0.5, 0.5, 0.5}}},
		"one unknown":      {spec.Clustering{0, 0, 0}, Truth{Entity: []int32{0, 0, 2}, Known: []bool{true, true, false}}, Accuracy{perfect, perfect}},
	} {
		if diff := cmp.Diff(test.want, Measure(test.c, test.truth), nearly); diff != "" {
			t.Errorf("%s: %s", name, diff)
		}
	}
}

func TestAgreesWithTheDefinitions(t *testing.T) {
	fuzz.Check(t, func(t *rapid.T) {
		n := rapid.IntRange(1, 30).Draw(t, "n")
		c := spec.Clustering(rapid.SliceOfN(rapid.Int32Range(0, int32(n/4)), n, n).Draw(t, "clusters"))
		truth := Truth{
			Entity:    rapid.SliceOfN(rapid.Int32Range(0, 5), n, n).Draw(t, "entities"),
			Known:     rapid.SliceOfN(rapid.Bool(), n, n).Draw(t, "known"),
			Strangers: rapid.SliceOfN(rapid.Int32Range(0, 40), 0, 5).Draw(t, "strangers"),
		}
		type record struct{ cluster, entity int32 }
		var records []record
		for v, known := range truth.Known {
			if known {
				records = append(records, record{c[v], truth.Entity[v]})
			}
		}
		for i, entity := range truth.Strangers {
			records = append(records, record{int32(n + i), entity})
		}
		var joined, same, right, precision, recall float64
		for _, a := range records {
			var cluster, entity, both float64
			for _, b := range records {
				if a.cluster == b.cluster {
					cluster++
				}
				if a.entity == b.entity {
					entity++
				}
				if a == b {
					both++
				}
			}
			joined, same, right = joined+cluster-1, same+entity-1, right+both-1
			precision, recall = precision+both/cluster, recall+both/entity
		}
		all := float64(len(records))
		want := Accuracy{figures(share(right, joined), share(right, same)), figures(share(precision, all), share(recall, all))}
		if diff := cmp.Diff(want, Measure(c, truth), nearly); diff != "" {
			t.Fatal(diff)
		}
	})
}

// A count of pairs that needs more than 32 bits, and would take hours one by one.
func TestOneLargeCluster(t *testing.T) {
	const n = 1_000_000
	entities := make([]int32, n)
	for v := range entities {
		entities[v] = int32(v % 2)
	}
	got := Measure(make(spec.Clustering, n), whole(entities...))
	if want := figures((n/2-1.0)/(n-1), 1); !cmp.Equal(got.Pairwise, want, nearly) {
		t.Errorf("%v, want %v", got.Pairwise, want)
	}
}
