package resultfile

import (
	"slices"
	"strings"
	"testing"

	"github.com/corrclust/corrclust/internal/files/table"
	"github.com/corrclust/corrclust/internal/testkit/filetest"
	"github.com/corrclust/corrclust/spec"
)

func FuzzClustering(f *testing.F) {
	g := filetest.Must(read(claw))
	for _, text := range clusteringsOfClaw {
		f.Add(text)
	}
	for _, bad := range badClusterings {
		f.Add(bad.text)
	}
	for _, format := range ClusteringFormats() {
		f.Add(clusteringText(g, make(spec.Clustering, g.Vertices()), Layout{Format: format, RawIDs: false}))
	}
	f.Fuzz(func(t *testing.T, text string) {
		c, err := readWhole(table.Input{Reader: strings.NewReader(text), Name: "f"}, g, "")
		if err != nil {
			filetest.CheckFault(t, err)
		} else if err := spec.CheckClustering(g.Graph, c); err != nil || !slices.Equal(c, c.Canonical()) {
			t.Fatalf("clustering %v, error %v", c, err)
		}
	})
}

func FuzzCertificate(f *testing.F) {
	const optimum = 2
	g := filetest.Must(read(claw))
	f.Add(clawCertificate)
	for text := range proofsOfClaw {
		f.Add(text)
	}
	for _, bad := range slices.Concat(badCertificates, badProofs) {
		f.Add(bad.text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		if bound, err := verified(table.Input{Reader: strings.NewReader(text), Name: "f"}, g); err != nil {
			filetest.CheckFault(t, err)
		} else if bound > optimum {
			t.Fatalf("proved %d", bound)
		}
	})
}
