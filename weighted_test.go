package corrclust_test

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/graph"
	"gonum.org/v1/gonum/graph/community"
	"gonum.org/v1/gonum/graph/simple"
	"pgregory.net/rapid"

	"github.com/corrclust/corrclust"
	"github.com/corrclust/corrclust/fuzz"
	"github.com/corrclust/corrclust/reference"
	"github.com/corrclust/corrclust/spec"
)

type (
	scoredPair = corrclust.WeightedPair[int64]
	model      = corrclust.Model[int64]
)

var objectives = []corrclust.Objective{
	corrclust.ObjectiveUnweighted, corrclust.ObjectiveWeighted, corrclust.ObjectiveCPM, corrclust.ObjectiveModularity, corrclust.ObjectiveRecords,
}

// drawScored returns probabilities on the records 0 to n-1, each of which is in a pair.
func drawScored(t *rapid.T) (pairs []scoredPair, n int64) {
	n = rapid.Int64Range(4, 8).Draw(t, "records")
	for u := range n {
		for v := u + 1; v < n; v++ {
			if v == u+1 || rapid.Bool().Draw(t, "listed") {
				pairs = append(pairs, scoredPair{U: u, V: v, Score: float64(rapid.IntRange(1, 99).Draw(t, "percent")) / 100})
			}
		}
	}
	return pairs, n
}

func proofText[T corrclust.ID](g *corrclust.Graph[T], r corrclust.Result[T]) string {
	var text strings.Builder
	must(0, g.WriteProof(&text, r))
	return text.String()
}

func TestWeightedResultIsWhatItSays(t *testing.T) {
	fuzz.Check(t, func(t *rapid.T) {
		pairs, n := drawScored(t)
		m := model{Objective: rapid.SampledFrom(objectives).Draw(t, "objective")}
		if rapid.Bool().Draw(t, "constrained") {
			m.MustLink, m.CannotLink = [][2]int64{{0, n - 1}}, [][2]int64{{1, 2}}
			m.Source = func(id int64) string { return map[int64]string{0: "a", 1: "a"}[id] }
		}
		g := must(corrclust.NewWeightedGraph(pairs, m))
		r := must(corrclust.Cluster(t.Context(), g, corrclust.Options{Effort: corrclust.EffortFast}))
		cost, bound := must(g.Cost(r.Clusters)), must(g.VerifyCertificate(strings.NewReader(proofText(g, r))))
		_, optimum, err := reference.WeightedOptimum(g.Problem())
		if err != nil || cost != r.Cost || bound != r.LowerBound || bound > optimum || cost < optimum {
			t.Fatalf("%+v: cost %d, bound %d, optimum %d, error %v", r, cost, bound, optimum, err)
		}
		if c := r.Clustering; m.Source != nil && (c[0] != c[n-1] || c[1] == c[2] || c[0] == c[1]) {
			t.Fatalf("clusters %v break a constraint", r.Clusters)
		}
	})
}

// weights describes a problem in the units of its weights.
func weights[T corrclust.ID](g *corrclust.Graph[T]) string {
	p := g.Problem()
	text := fmt.Sprint(p.Together(), p.Apart())
	for u := range int32(p.Vertices()) {
		for v := u + 1; int(v) < p.Vertices(); v++ {
			if text += fmt.Sprint(" ", g.Value(p.Weight(u, v))); p.SameSource(u, v) {
				text += "!"
			}
		}
	}
	return text
}

func TestEveryWeightedWayInGivesTheSameProblem(t *testing.T) {
	fuzz.Check(t, func(t *rapid.T) {
		pairs, _ := drawScored(t)
		m := model{Objective: rapid.SampledFrom(objectives).Draw(t, "objective"), Repeats: corrclust.RepeatsSum}
		if m.Objective == corrclust.ObjectiveRecords {
			m.Repeats = corrclust.RepeatsMean
		}
		file := bytes.NewBufferString("id_l,id_r,score\n")
		directed, undirected := simple.NewWeightedDirectedGraph(0, 0), simple.NewWeightedUndirectedGraph(0, 0)
		for _, p := range rapid.Permutation(pairs).Draw(t, "order") {
			fmt.Fprintf(file, "%d,%d,%v\n", p.V, p.U, p.Score)
			edge := simple.WeightedEdge{F: simple.Node(p.V), T: simple.Node(p.U), W: p.Score}
			directed.SetWeightedEdge(edge)
			undirected.SetWeightedEdge(edge)
		}
		want := weights(must(corrclust.NewWeightedGraph(pairs, m)))
		for _, got := range []string{
			weights(must(corrclust.FromWeightedGonum(directed, m))),
			weights(must(corrclust.FromWeightedGonum(undirected, m))),
			weights(must(corrclust.ReadGraph(file, corrclust.ReadOptions{Objective: m.Objective, Repeats: m.Repeats}))),
		} {
			if got != want {
				t.Fatalf("weights %s, want %s", got, want)
			}
		}
	})
}

func TestModularityIsGonums(t *testing.T) {
	fuzz.Check(t, func(t *rapid.T) {
		pairs, n := drawScored(t)
		network := simple.NewWeightedUndirectedGraph(0, 0)
		for _, p := range pairs {
			network.SetWeightedEdge(simple.WeightedEdge{F: simple.Node(p.U), T: simple.Node(p.V), W: p.Score})
		}
		clusters, nodes := make([][]int64, 3), make([][]graph.Node, 3)
		for id := range n {
			i := rapid.IntRange(0, 2).Draw(t, "cluster")
			clusters[i], nodes[i] = append(clusters[i], id), append(nodes[i], simple.Node(id))
		}
		g := must(corrclust.FromWeightedGonum(network, model{Objective: corrclust.ObjectiveModularity, Resolution: new(1.3)}))
		if got, ok := g.Modularity(must(g.Cost(clusters))); !ok || math.Abs(got-community.Q(network, nodes, 1.3)) > 1e-12 {
			t.Fatalf("modularity %v, want %v", got, community.Q(network, nodes, 1.3))
		}
	})
	if _, ok := must(corrclust.NewGraph([][2]int{{1, 2}})).Modularity(0); ok {
		t.Error("an unweighted graph has a modularity")
	}
}

func TestEveryFieldShapesTheProblem(t *testing.T) {
	const (
		table              = "id_l,id_r,score\n1,2,3\n2,1,5\n2,3,-1\n"
		weighted, cpm      = corrclust.ObjectiveWeighted, corrclust.ObjectiveCPM
		together, apart    = "id_l,id_r\n1,3\n", "id_l,id_r\n1,2\n"
		decisions, sources = "id_l,id_r,decision\n1,3,yes\n1,2,no\n", "id_l,id_r,score\n1,2,3\n3,2,-1\n"
	)
	pairs := []scoredPair{{U: 1, V: 2, Score: 3}, {U: 2, V: 1, Score: 5}, {U: 2, V: 3, Score: -1}}
	both := model{MustLink: [][2]int64{{1, 3}}, CannotLink: [][2]int64{{1, 2}}}
	for _, c := range []struct {
		model   model
		options corrclust.ReadOptions
		want    string
	}{
		{model{}, corrclust.ReadOptions{Objective: weighted}, "[] [] 5 0 -1"},
		{model{Objective: corrclust.ObjectiveUnweighted}, corrclust.ReadOptions{}, "[] [] 1 -1 -1"},
		{model{Threshold: new(2.0)}, corrclust.ReadOptions{Objective: weighted, Threshold: new(2.0)}, "[] [] 3 0 -3"},
		{model{Threshold: new(2.0), Distance: new(true)}, corrclust.ReadOptions{Objective: weighted, Threshold: new(2.0), Distance: new(true)}, "[] [] -1 0 3"},
		{model{Unlisted: new(0.5)}, corrclust.ReadOptions{Objective: weighted, Unlisted: new(0.5)}, "[] [] 5 -0.5 -1"},
		{model{Objective: cpm, Resolution: new(2.0)}, corrclust.ReadOptions{Objective: cpm, Resolution: new(2.0)}, "[] [] 3 -2 -3"},
		{model{Repeats: corrclust.RepeatsMean}, corrclust.ReadOptions{Objective: weighted, Repeats: corrclust.RepeatsMean}, "[] [] 4 0 -1"},
		{both, corrclust.ReadOptions{Objective: weighted, MustLink: strings.NewReader(together), CannotLink: strings.NewReader(apart)}, "[{0 2}] [{0 1}] 5 0 -1"},
		{both, corrclust.ReadOptions{Objective: weighted, Decisions: strings.NewReader(decisions)}, "[{0 2}] [{0 1}] 5 0 -1"},
	} {
		made, read := weights(must(corrclust.NewWeightedGraph(pairs, c.model))), weights(must(corrclust.ReadGraph(strings.NewReader(table), c.options)))
		if made != c.want || read != c.want {
			t.Errorf("%+v: made %s and read %s, want %s", c.model, made, read, c.want)
		}
	}
	for want, g := range map[string]*corrclust.Graph[string]{
		"[] [] 3 0! -1": must(corrclust.ReadGraph(strings.NewReader(sources), corrclust.ReadOptions{Objective: weighted, OnePerSource: true})),
		"[] [] 5 0 -1":  must(corrclust.ReadGraph(strings.NewReader(table+"1,3,\n"), corrclust.ReadOptions{Objective: weighted, SkipMissing: true})),
	} {
		if got := weights(g); got != want {
			t.Errorf("read %s, want %s", got, want)
		}
	}
	const certain = "unique_id_l,unique_id_r,match_weight,match_probability\n1,2,80,1\n"
	if got := weights(must(corrclust.ReadGraph(strings.NewReader(certain), corrclust.ReadOptions{Objective: corrclust.ObjectiveRecords}))); got != "[] [] 83.169925" {
		t.Errorf("a match weight of 80 gives %s", got)
	}
}

func TestWeightedErrors(t *testing.T) {
	pairs := []scoredPair{{U: 1, V: 2, Score: 1}, {U: 2, V: 3, Score: -1}}
	for want, m := range map[string]model{
		`MustLink names "9", which is not in the graph`:   {MustLink: [][2]int64{{1, 9}}},
		`CannotLink names "9", which is not in the graph`: {CannotLink: [][2]int64{{9, 1}}},
		"row 2: the weight -1 is negative":                {Objective: corrclust.ObjectiveModularity},
	} {
		if _, err := corrclust.NewWeightedGraph(pairs, m); !isInputError(err) || !strings.Contains(err.Error(), want) {
			t.Errorf("error %v, want %q", err, want)
		}
	}
	if _, err := corrclust.NewWeightedGraph([]scoredPair{{U: 1, V: 2, Score: math.NaN()}}, model{}); !isInputError(err) {
		t.Errorf("NaN: error %v", err)
	}
	_, err := corrclust.NewWeightedGraph(pairs, model{MustLink: [][2]int64{{1, 2}, {2, 3}}, CannotLink: [][2]int64{{1, 3}}})
	if chain, ok := errors.AsType[*spec.Contradiction](err); !isInputError(err) || !ok || len(chain.Chain) != 3 {
		t.Errorf("contradiction: error %v", err)
	}

	g := must(corrclust.NewWeightedGraph(pairs, model{CannotLink: [][2]int64{{1, 2}}}))
	_, ignored := corrclust.NewWeightedGraph(pairs, model{Resolution: new(1.0)})
	cluster := func(o corrclust.Options) error { _, err := corrclust.Cluster(t.Context(), g, o); return err }
	for option, err := range map[string]error{
		"Resolution": ignored, "format": g.WriteClusters(io.Discard, nil, "pace"),
		"Effort": cluster(corrclust.Options{Effort: corrclust.EffortPaper}), "Epsilon": cluster(corrclust.Options{Epsilon: 1}),
		"Triangles": cluster(corrclust.Options{Triangles: corrclust.TrianglesDoubling}),
		"Gap":       cluster(corrclust.Options{Gap: new(-1.0)}), "Start": cluster(corrclust.Options{Start: spec.Clustering{0, 7, 0}}),
	} {
		if fault, ok := errors.AsType[*corrclust.OptionError](err); !ok || fault.Option != option {
			t.Errorf("%s: error %v", option, err)
		}
	}
	_, broken := g.Cost([][]int64{{1, 2, 3}})
	_, repeated := g.Start([][]int64{{1}, {1}})
	_, omitted := g.ReadClusters(strings.NewReader("id,cluster_id\n1,1\n"))
	stranger := corrclust.Result[int64]{Proof: &spec.Proof{Denominator: 1, Step: spec.Step{Rows: []spec.Row{{Multiplier: 1, Vertices: []int32{0, 1, 7}}}}}}
	for i, err := range []error{broken, repeated, omitted, g.WriteProof(io.Discard, stranger), g.WriteCertificate(io.Discard, spec.Certificate{})} {
		if !isInputError(err) || !errors.Is(err, corrclust.ErrRejected) {
			t.Errorf("rejection %d: error %v", i, err)
		}
	}
}

func TestClustersSurviveEveryFormat(t *testing.T) {
	g, want := must(corrclust.NewGraph([][2]int{{1, 2}, {2, 3}}, 4)), [][]int{{1, 3}, {2}, {4}}
	if _, refused := errors.AsType[*corrclust.OptionError](g.WriteClusters(io.Discard, want, "xml")); !refused {
		t.Error("an unknown format is written")
	}
	for _, format := range []string{"", "tsv", "json", "parquet"} {
		var file bytes.Buffer
		must(0, g.WriteClusters(&file, [][]int{{4}, {3, 1}, {2}}, format))
		if got, err := g.ReadClusters(&file); err != nil || !slices.EqualFunc(got, want, slices.Equal) {
			t.Errorf("%q: clusters %v, error %v", format, got, err)
		}
	}
}

func TestStartChoosesAmongEquals(t *testing.T) {
	g := must(corrclust.NewGraph([][2]int{{1, 2}, {2, 3}}))
	for want, start := range map[string]spec.Clustering{
		"[[1 2] [3]]": must(g.Start([][]int{{9, 2, 1}})),
		"[[1] [2 3]]": must(g.ReadStart(strings.NewReader("id,cluster_id\n2,a\n3,a\n9,a\n"))),
		"[[1 2 3]]":   {2, 2, 2},
	} {
		if r := must(corrclust.Cluster(t.Context(), g, corrclust.Options{Start: start})); fmt.Sprint(r.Clusters) != want {
			t.Errorf("clusters %v, want %s", r.Clusters, want)
		}
	}
}

// Each ring of six has two best clusterings. A new record settles the choice in
// some rings, and must leave the others as they were.
func TestMoreRecordsChangeOnlyWhatTheyMust(t *testing.T) {
	const rings, newcomers = 60, 1000
	var pairs []corrclust.WeightedPair[int]
	var old, want [][]int
	for ring := range rings {
		at := func(place int) int { return 6*ring + place%6 }
		couples := func(turn int) [][]int {
			return [][]int{{at(turn), at(turn + 1)}, {at(turn + 2), at(turn + 3)}, {at(turn + 4), at(turn + 5)}}
		}
		for place := range 6 {
			pairs = append(pairs, corrclust.WeightedPair[int]{U: at(place), V: at(place + 1), Score: 1})
		}
		old = append(old, couples(ring%2)...)
		best := couples(ring % 2)
		if ring%3 == 0 {
			best = couples(0)
			for _, v := range best[0] {
				pairs = append(pairs, corrclust.WeightedPair[int]{U: v, V: newcomers + ring, Score: 1})
			}
			best[0] = append(best[0], newcomers+ring)
		}
		want = append(want, best...)
	}
	for _, model := range []corrclust.Model[int]{{Objective: corrclust.ObjectiveUnweighted}, {Unlisted: new(0.75)}} {
		g := must(corrclust.NewWeightedGraph(pairs, model))
		result := must(corrclust.Cluster(t.Context(), g, corrclust.Options{Start: must(g.Start(old))}))
		if !slices.Equal(result.Clustering, must(g.Start(want))) {
			t.Errorf("%q: clusters %v, want %v", model.Objective, result.Clusters, want)
		}
	}
}
