package resultfile

import (
	"bufio"
	"errors"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"pgregory.net/rapid"

	"github.com/corrclust/corrclust/fuzz"
	"github.com/corrclust/corrclust/internal/files/graphfile"
	"github.com/corrclust/corrclust/internal/files/ids"
	"github.com/corrclust/corrclust/internal/files/table"
	"github.com/corrclust/corrclust/internal/testkit/filetest"
	"github.com/corrclust/corrclust/spec"
)

func read(text string) (*graphfile.Graph, error) {
	l, err := graphfile.Read(table.Input{Reader: strings.NewReader(text), Name: "in"}, graphfile.Options{})
	if err != nil {
		return nil, err
	}
	g, err := l.Graph()
	return &graphfile.Graph{Graph: g, IDs: l.IDs}, err
}

func named(g *spec.Graph, given []string) *graphfile.Graph {
	var set ids.Set
	for _, id := range given {
		set.Add([]byte(id))
	}
	return &graphfile.Graph{Graph: g, IDs: set.Table()}
}

func drawNamed(t *rapid.T) *graphfile.Graph {
	g := fuzz.Graph(t, 9)
	return named(g, rapid.SliceOfNDistinct(filetest.AwkwardID, g.Vertices(), g.Vertices(), rapid.ID).Draw(t, "ids"))
}

func drawClustering(t *rapid.T, n int) spec.Clustering {
	labels := rapid.SliceOfN(rapid.Int32Range(0, int32(max(n-1, 0))), n, n).Draw(t, "labels")
	return spec.Clustering(labels).Canonical()
}

func written(write func(w *bufio.Writer) error) string {
	var text strings.Builder
	filetest.Must(0, write(bufio.NewWriter(&text)))
	return text.String()
}

func clusteringText(g *graphfile.Graph, c spec.Clustering, layout Layout) string {
	return written(func(w *bufio.Writer) error { return filetest.Must(NewClusteringWriter(g, layout)).Write(w, c) })
}

func readWhole(in table.Input, g *graphfile.Graph, format table.Format) (spec.Clustering, error) {
	c, err := ReadClustering(in, g, ClusteringOptions{Format: format})
	return c.Clustering, err
}

func TestClusteringsRoundTrip(t *testing.T) {
	fuzz.Check(t, func(t *rapid.T) {
		g := drawNamed(t)
		want, raw := drawClustering(t, g.Vertices()), rapid.Bool().Draw(t, "raw")
		for _, format := range ClusteringFormats() {
			text := clusteringText(g, want, Layout{Format: format, RawIDs: raw})
			got, err := readWhole(table.Input{Reader: strings.NewReader(text)}, g, "")
			if format == graphfile.PACE && err != nil && !errors.Is(err, ErrRejected) { // it may ask for the format
				got, err = readWhole(table.Input{Reader: strings.NewReader(text)}, g, graphfile.PACE)
			}
			if err != nil || !slices.Equal(got, want) {
				t.Fatalf("%s %q is read as %v, error %v; want %v", format, text, got, err, want)
			}
		}
	})
}

func TestEditsAreTheCost(t *testing.T) {
	fuzz.Check(t, func(t *rapid.T) {
		g := fuzz.Graph(t, 12)
		c := drawClustering(t, g.Vertices())
		edits := slices.Collect(Disagreements(g, c))
		if cost := filetest.Must(spec.Cost(g, c)); int64(len(edits)) != cost || !slices.IsSortedFunc(edits, spec.Pair.Compare) {
			t.Fatalf("edits %v for cost %d", edits, cost)
		}
	})
}

// A long certificate is written in blocks, side by side.
func TestLongCertificatesKeepTheirOrder(t *testing.T) {
	g, err := read("1 2\n1 3\n")
	if err != nil {
		t.Fatal(err)
	}
	want := spec.Certificate{Denominator: 1}
	for weight := range int64(20_000) {
		want.Stars = append(want.Stars, spec.Star{Weight: weight + 1, Leaves: []int32{1, 2}})
	}
	got := certificateReader{Certificate: &Certificate{names: g.IDs}}
	if err := got.read(strings.NewReader(written(func(w *bufio.Writer) error { return WriteCertificate(w, g.IDs, want) }))); err != nil {
		t.Fatal(err)
	}
	if diff := cmp.Diff(want, got.stars); diff != "" {
		t.Errorf("(-want +got):\n%s", diff)
	}
}

func TestCertificatesRoundTrip(t *testing.T) {
	fuzz.Check(t, func(t *rapid.T) {
		g := drawNamed(t)
		want := spec.Certificate{Denominator: rapid.Int64Min(1).Draw(t, "denominator")}
		for range min(g.Vertices(), 4) {
			members := rapid.SliceOfN(rapid.Int32Range(0, int32(g.Vertices()-1)), 3, 6).Draw(t, "members")
			want.Stars = append(want.Stars, spec.Star{Weight: rapid.Int64Min(1).Draw(t, "weight"), Centre: members[0], Leaves: members[1:]})
		}
		text := written(func(w *bufio.Writer) error { return WriteCertificate(w, g.IDs, want) })
		got := certificateReader{Certificate: &Certificate{names: g.IDs}}
		if err := got.read(strings.NewReader(text)); err != nil {
			t.Fatalf("%q: %v", text, err)
		}
		if diff := cmp.Diff(want, got.stars); diff != "" {
			t.Fatalf("%q (-want +got):\n%s", text, diff)
		}
	})
}
