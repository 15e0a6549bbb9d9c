package corrclust_test

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/google/go-cmp/cmp"
	"gonum.org/v1/gonum/graph/simple"
	"pgregory.net/rapid"

	"github.com/corrclust/corrclust"
	"github.com/corrclust/corrclust/fuzz"
	"github.com/corrclust/corrclust/reference"
	"github.com/corrclust/corrclust/spec"
)

// must is for calls that a test relies on and does not examine.
func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func certificateText[T corrclust.ID](g *corrclust.Graph[T], r corrclust.Result[T]) string {
	var text strings.Builder
	must(0, g.WriteCertificate(&text, r.Certificate))
	return text.String()
}

// drawPairs returns a small graph with ids of any size, and its ids.
func drawPairs(t *rapid.T) (pairs [][2]int64, records []int64) {
	g := fuzz.Graph(t, 9)
	records = rapid.SliceOfNDistinct(rapid.Int64(), g.Vertices(), g.Vertices(), rapid.ID).Draw(t, "ids")
	for p := range g.Pairs() {
		pairs = append(pairs, [2]int64{records[p.U], records[p.V]})
	}
	return pairs, records
}

func TestResultIsWhatItSays(t *testing.T) {
	fuzz.Check(t, func(t *rapid.T) {
		pairs, records := drawPairs(t)
		g := must(corrclust.NewGraph(pairs, records...))
		r := must(corrclust.Cluster(t.Context(), g, corrclust.Options{
			Effort:    rapid.SampledFrom([]corrclust.Effort{corrclust.EffortNormal, corrclust.EffortFast, corrclust.EffortPaper}).Draw(t, "effort"),
			Triangles: rapid.SampledFrom([]corrclust.Triangles{corrclust.TrianglesGreedy, corrclust.TrianglesDoubling}).Draw(t, "triangles"),
		}))
		cost, bound := must(g.Cost(r.Clusters)), must(g.VerifyCertificate(strings.NewReader(certificateText(g, r))))
		_, optimum, err := reference.Optimum(g.Spec())
		if err != nil || cost != r.Cost || bound != r.LowerBound || bound > optimum || r.Ratio() > 2.5 {
			t.Fatalf("%+v: cost %d, bound %d, optimum %d, error %v", r, cost, bound, optimum, err)
		}
		if !slices.IsSortedFunc(r.Clusters, slices.Compare) || slices.ContainsFunc(r.Clusters, func(c []int64) bool { return !slices.IsSorted(c) }) {
			t.Fatalf("clusters %v are out of order", r.Clusters)
		}
	})
}

func TestEveryWayInGivesTheSameResult(t *testing.T) {
	fuzz.Check(t, func(t *rapid.T) {
		pairs, records := drawPairs(t)
		var edges, nodes bytes.Buffer
		network := simple.NewDirectedGraph()
		for _, id := range records {
			fmt.Fprintln(&nodes, id)
			network.AddNode(simple.Node(id))
		}
		for _, p := range rapid.Permutation(pairs).Draw(t, "order") {
			fmt.Fprintln(&edges, p[1], p[0])
			network.SetEdge(simple.Edge{F: simple.Node(p[1]), T: simple.Node(p[0])})
		}
		want := outcome(must(corrclust.NewGraph(pairs, records...)))
		for _, got := range []string{
			outcome(must(corrclust.FromGonum(network))),
			outcome(must(corrclust.ReadGraph(&edges, corrclust.ReadOptions{Format: "edgelist", Nodes: &nodes}))),
		} {
			if diff := cmp.Diff(want, got); diff != "" {
				t.Fatalf("(-want +got):\n%s", diff)
			}
		}
	})
}

func outcome[T corrclust.ID](g *corrclust.Graph[T]) string {
	r := must(corrclust.Cluster(context.Background(), g, corrclust.Options{Effort: corrclust.EffortFast, Seed: 7}))
	return fmt.Sprintln(r.Clusters) + certificateText(g, r)
}

func TestCancelledContextGivesAValidResult(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	g := must(corrclust.NewGraph([][2]int{{1, 2}, {2, 3}, {3, 4}, {4, 5}, {5, 1}}))
	r, err := corrclust.Cluster(ctx, g, corrclust.Options{})
	if err != nil || !r.Interrupted || must(g.Cost(r.Clusters)) != r.Cost || !(r.Ratio() > 1) {
		t.Errorf("result %+v, error %v", r, err)
	}
}

func TestZeroGraphIsEmpty(t *testing.T) {
	for _, g := range []*corrclust.Graph[string]{nil, {}} {
		if r := must(corrclust.Cluster(t.Context(), g, corrclust.Options{})); len(r.Clusters) != 0 || r.Ratio() != 1 {
			t.Errorf("result %+v", r)
		}
	}
}

type serial uint64

func (serial) String() string { return "all the same" }

func TestIDTypes(t *testing.T) {
	g := must(corrclust.NewGraph([][2]serial{{math.MaxUint64, 3}}, 10))
	if v, ok := g.Vertex(math.MaxUint64); !ok || v != 2 || g.ID(1) != 10 {
		t.Errorf("vertex %d, found %v", v, ok)
	}
	for _, id := range []string{"", "\xff", "a\x00"} {
		if _, err := corrclust.NewGraph(nil, id); !isInputError(err) {
			t.Errorf("id %q: error %v", id, err)
		}
	}
}

func isInputError(err error) bool {
	_, ok := errors.AsType[*corrclust.InputError](err)
	return ok
}

func TestOptionErrors(t *testing.T) {
	check := func(option string, err error) {
		t.Helper()
		if fault, ok := errors.AsType[*corrclust.OptionError](err); !ok || fault.Option != option {
			t.Errorf("%s: error %v", option, err)
		}
	}
	for option, options := range map[string]corrclust.Options{
		"Effort": {Effort: 9}, "Triangles": {Triangles: -1}, "TimeLimit": {TimeLimit: -1}, "Epsilon": {Epsilon: math.NaN()}, "Workers": {Workers: -1},
	} {
		_, err := corrclust.Cluster[int](t.Context(), nil, options)
		check(option, err)
	}
	for option, options := range map[string]corrclust.ReadOptions{
		"Format": {Format: "gexf"}, "Columns": {Columns: []string{"a"}}, "Threshold": {Threshold: new(math.NaN())},
		"Delimiter": {Delimiter: '"'}, "Encoding": {Encoding: "morse"}, "NodesColumn": {NodesColumn: "id"},
	} {
		_, err := corrclust.ReadGraph(strings.NewReader(""), options)
		check(option, err)
	}
}

func TestReadOptions(t *testing.T) {
	options := corrclust.ReadOptions{Header: new(false), Bipartite: new(true), Delimiter: ':', Columns: []string{"2", "1"}}
	g := must(corrclust.ReadGraph(strings.NewReader("from:to\n"), options))
	if g.ID(0) != "left:to" || g.ID(1) != "right:from" || len(g.Notices()) == 0 {
		t.Errorf("ids %q and %q, notices %q", g.ID(0), g.ID(1), g.Notices())
	}
	if _, err := corrclust.ReadGraph(iotest.ErrReader(io.ErrClosedPipe), options); !isInputError(err) || !errors.Is(err, io.ErrClosedPipe) {
		t.Errorf("error %v", err)
	}
}

func TestRejections(t *testing.T) {
	g := must(corrclust.NewGraph([][2]int{{1, 2}, {2, 3}}))
	check := func(want string, err error) {
		t.Helper()
		if !isInputError(err) || !errors.Is(err, corrclust.ErrRejected) || !strings.Contains(err.Error(), want) {
			t.Errorf("error %v, want a rejection with %q", err, want)
		}
	}
	for want, clusters := range map[string][][]int{
		`"3" is omitted`: {{1, 2}}, `"2" is repeated`: {{1, 2}, {2, 3}}, `"4" is not in the graph`: {{1, 2, 3, 4}},
	} {
		_, err := g.Cost(clusters)
		check(want, err)
	}
	_, err := g.VerifyCertificate(strings.NewReader("corrclust-certificate\t1\t1\nstar\t2\t2\t1\t3\n"))
	check("line 2: the weight exceeds", err)
	check("star 1", g.WriteCertificate(io.Discard, spec.Certificate{Denominator: 1, Stars: []spec.Star{{Centre: 3}}}))
}
