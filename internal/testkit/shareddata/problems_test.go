package shareddata_test

import (
	"testing"

	"github.com/corrclust/corrclust/internal/testkit/shareddata"
)

func TestProblemsMatchTheirRows(t *testing.T) {
	for _, folder := range []string{"cplib", "multicut", "signed", "modularity"} {
		for _, in := range shareddata.Instances(t, folder) {
			w := in.Problem(t)
			pairs := in.Known["pairs"] + in.Known["edges"]
			if float64(w.Vertices()) != in.Known["vertices"] || pairs > 0 && float64(w.Graph().Edges()) != pairs || w.Best < 0 {
				t.Errorf("%s: %d vertices, %d pairs and best cost %d; want %v", in.Name, w.Vertices(), w.Graph().Edges(), w.Best, in.Known)
			}
		}
	}
}
