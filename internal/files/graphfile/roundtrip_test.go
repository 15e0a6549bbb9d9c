package graphfile

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/corrclust/corrclust/fuzz"
	"github.com/corrclust/corrclust/internal/files/ids"
	"github.com/corrclust/corrclust/internal/files/table"
	"github.com/corrclust/corrclust/internal/files/textfile"
	"github.com/corrclust/corrclust/internal/testkit/filetest"
	"github.com/corrclust/corrclust/spec"
)

func named(g *spec.Graph, given []string) *Graph {
	var set ids.Set
	for _, id := range given {
		set.Add([]byte(id))
	}
	return &Graph{Graph: g, IDs: set.Table()}
}

func drawNamed(t *rapid.T) *Graph {
	g := fuzz.Graph(t, 9)
	return named(g, rapid.SliceOfNDistinct(filetest.AwkwardID, g.Vertices(), g.Vertices(), rapid.ID).Draw(t, "ids"))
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
		cells := table.Cells{IDs: g.IDs, Separator: rapid.SampledFrom([]byte(",;\t ")).Draw(t, "separator")}
		text, opts := fmt.Appendf(nil, "id_l%cid_r\n", cells.Separator), Options{Header: table.Yes}
		if cells.Separator == textfile.Spaces {
			text, opts = nil, Options{Format: table.EdgeList, Header: table.No}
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
		given := rapid.SliceOfDistinct(filetest.AwkwardID, rapid.ID).Draw(t, "ids")
		g := named(filetest.Must(spec.NewGraph(len(given), nil)), given)
		text := []byte("id\n")
		for v := range int32(len(given)) {
			text = append(table.Cells{IDs: g.IDs, Separator: ','}.Append(text, v), '\n')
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
