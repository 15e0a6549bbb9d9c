package formats

import (
	"bufio"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"pgregory.net/rapid"

	"github.com/corrclust/corrclust/fuzz"
	"github.com/corrclust/corrclust/internal/files/ids"
	"github.com/corrclust/corrclust/internal/files/textfile"
	"github.com/corrclust/corrclust/spec"
)

// awkwardID favours what a format must quote, escape or not mistake.
var awkwardID = rapid.OneOf(
	rapid.StringMatching(`[-+0]?[0-9]{1,2}`),
	rapid.StringMatching(`'{0,2}[=@][ab]`),
	rapid.StringMatching(`[a"'\\,;|#% \t\r\n=\-\[{é\x{a0}\x{feff}\x1a]{1,4}`),
	rapid.SampledFrom([]string{"id", "cluster_id", "source", "target", "c", "p", "star", "sep=", "PAR1", "NaN", "a-__-b", certificateMagic}),
	rapid.StringMatching(`[^\x00]{1,3}`))

func named(g *spec.Graph, given []string) *Graph {
	var set ids.Set
	for _, id := range given {
		set.Add([]byte(id))
	}
	return &Graph{Graph: g, IDs: set.Table()}
}

func drawNamed(t *rapid.T) *Graph {
	g := fuzz.Graph(t, 9)
	return named(g, rapid.SliceOfNDistinct(awkwardID, g.Vertices(), g.Vertices(), rapid.ID).Draw(t, "ids"))
}

func drawClustering(t *rapid.T, n int) spec.Clustering {
	labels := rapid.SliceOfN(rapid.Int32Range(0, int32(max(n-1, 0))), n, n).Draw(t, "labels")
	return spec.Clustering(labels).Canonical()
}

func written(write func(w *bufio.Writer) error) string {
	var text strings.Builder
	must(0, write(bufio.NewWriter(&text)))
	return text.String()
}

// rows lists the edges of g, and a loop at each vertex so that none is lost.
func rows(t *rapid.T, g *Graph) []spec.Pair {
	pairs := slices.Collect(g.Pairs())
	for v := range int32(g.Vertices()) {
		pairs = append(pairs, spec.Pair{U: v, V: v})
	}
	return rapid.Permutation(pairs).Draw(t, "rows")
}

func wantGraph(t *rapid.T, text string, opts Options, want *Graph) {
	got, err := read(text, opts)
	if err != nil {
		t.Fatalf("%q: %v", text, err)
	}
	if outline(got) != outline(want) {
		t.Fatalf("%q is read as %q, want %q", text, outline(got), outline(want))
	}
}

func TestTextTablesRoundTrip(t *testing.T) {
	fuzz.Check(t, func(t *rapid.T) {
		g := drawNamed(t)
		cells := Cells{IDs: g.IDs, Separator: rapid.SampledFrom([]byte(",;\t ")).Draw(t, "separator")}
		text, opts := fmt.Appendf(nil, "id_l%cid_r\n", cells.Separator), Options{Header: Yes}
		if cells.Separator == textfile.Spaces {
			text, opts = nil, Options{Format: EdgeList, Header: No}
		}
		for _, p := range rows(t, g) {
			text = append(cells.AppendPair(text, p.V, p.U), '\n')
		}
		wantGraph(t, string(text), opts, g)
	})
}

func TestParquetRoundTrips(t *testing.T) {
	fuzz.Check(t, func(t *rapid.T) {
		g := drawNamed(t)
		var table []scoredRow[string, float64]
		for _, p := range rows(t, g) {
			table = append(table, scoredRow[string, float64]{g.IDs.ID(p.U), g.IDs.ID(p.V), 1})
		}
		wantGraph(t, asParquet(table...), Options{}, g)
	})
}

func TestNodesRoundTrip(t *testing.T) {
	fuzz.Check(t, func(t *rapid.T) {
		given := rapid.SliceOfDistinct(awkwardID, rapid.ID).Draw(t, "ids")
		g := named(must(spec.NewGraph(len(given), nil)), given)
		text := []byte("id\n")
		for v := range int32(len(given)) {
			text = append(g.Cells(CSV, true).Append(text, v), '\n')
		}
		wantGraph(t, "", nodes(string(text), ""), g)
	})
}

func TestNumberedFormatsRoundTrip(t *testing.T) {
	fuzz.Check(t, func(t *rapid.T) {
		g := fuzz.Graph(t, 12)
		n, m := g.Vertices(), g.Edges()
		list := func(prefix string) (text string) {
			for p := range g.Pairs() {
				text += fmt.Sprintf("%s%d %d\n", prefix, p.V+1, p.U+1)
			}
			return text
		}
		var numbers []string
		metis := fmt.Sprintf("%d %d\n", n, m)
		for u := range int32(n) {
			numbers = append(numbers, strconv.Itoa(int(u)+1))
			for _, v := range g.Neighbors(u) {
				metis += fmt.Sprint(" ", v+1)
			}
			metis += "\n"
		}
		want := named(g, numbers)
		wantGraph(t, fmt.Sprintf("p cep %d %d\n", n, m)+list(""), Options{}, want)
		wantGraph(t, fmt.Sprintf("p edge %d %d\n", n, m)+list("e "), Options{}, want)
		wantGraph(t, fmt.Sprintf("%spattern symmetric\n%d %d %d\n", coordinate, n, n, m)+list(""), Options{}, want)
		wantGraph(t, metis, asMETIS, want)
		// Detection may ask which format this is, but must not misread it.
		if _, err := read(metis, Options{}); m > 0 && (err == nil || !strings.Contains(err.Error(), "--format metis")) {
			wantGraph(t, metis, Options{}, want)
		}
	})
}

func TestClusteringsRoundTrip(t *testing.T) {
	fuzz.Check(t, func(t *rapid.T) {
		g := drawNamed(t)
		want, raw := drawClustering(t, g.Vertices()), rapid.Bool().Draw(t, "raw")
		for _, format := range ClusteringFormats() {
			text := written(func(w *bufio.Writer) error { return WriteClustering(w, g, want, format, raw) })
			got, err := ReadClustering(Input{Reader: strings.NewReader(text)}, g, "")
			if format == PACE && err != nil && !errors.Is(err, ErrRejected) { // it may ask for the format
				got, err = ReadClustering(Input{Reader: strings.NewReader(text)}, g, PACE)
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
		if cost := must(spec.Cost(g, c)); int64(len(edits)) != cost || !slices.IsSortedFunc(edits, spec.Pair.Compare) {
			t.Fatalf("edits %v for cost %d", edits, cost)
		}
	})
}

// A long certificate is written in blocks, side by side.
func TestLongCertificatesKeepTheirOrder(t *testing.T) {
	g, err := ReadGraph(Input{Reader: strings.NewReader("1 2\n1 3\n")}, Options{})
	if err != nil {
		t.Fatal(err)
	}
	want := spec.Certificate{Denominator: 1}
	for weight := range int64(20_000) {
		want.Stars = append(want.Stars, spec.Star{Weight: weight + 1, Leaves: []int32{1, 2}})
	}
	got := certificateReader{names: g.IDs}
	if err := got.read(strings.NewReader(written(func(w *bufio.Writer) error { return WriteCertificate(w, g.IDs, want) }))); err != nil {
		t.Fatal(err)
	}
	if diff := cmp.Diff(want, got.Certificate); diff != "" {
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
		got := certificateReader{names: g.IDs}
		if err := got.read(strings.NewReader(text)); err != nil {
			t.Fatalf("%q: %v", text, err)
		}
		if diff := cmp.Diff(want, got.Certificate); diff != "" {
			t.Fatalf("%q (-want +got):\n%s", text, diff)
		}
	})
}
