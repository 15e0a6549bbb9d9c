package corrclust_test

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"log"
	"strings"

	"gonum.org/v1/gonum/graph/simple"

	"github.com/corrclust/corrclust"
)

// One wrong match links two people. Connected components would fuse them.
func Example() {
	g, err := corrclust.NewGraph([][2]string{
		{"Maria", "Maria G."}, {"Maria", "M. Garcia"}, {"Maria G.", "M. Garcia"},
		{"Mario", "Mario G."}, {"Mario", "Mario Garzia"}, {"Mario G.", "Mario Garzia"},
		{"M. Garcia", "Mario"},
	}, "Wen")
	if err != nil {
		log.Fatal(err)
	}
	result, err := corrclust.Cluster(context.Background(), g, corrclust.Options{})
	if err != nil {
		log.Fatal(err)
	}
	for _, cluster := range result.Clusters {
		fmt.Printf("%q\n", cluster)
	}
	fmt.Println("cost", result.Cost, "optimal", result.Optimal())
	// Output:
	// ["M. Garcia" "Maria" "Maria G."]
	// ["Mario" "Mario G." "Mario Garzia"]
	// ["Wen"]
	// cost 1 optimal true
}

func ExampleReadGraph() {
	const table = `unique_id_l,unique_id_r,match_probability
10,9,0.99
9,200,0.60
`
	g, err := corrclust.ReadGraph(strings.NewReader(table), corrclust.ReadOptions{Threshold: new(0.9)})
	if err != nil {
		log.Fatal(err)
	}
	result, err := corrclust.Cluster(context.Background(), g, corrclust.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Clusters)
	// Output: [[9 10] [200]]
}

func ExampleFromGonum() {
	network := simple.NewUndirectedGraph()
	network.SetEdge(simple.Edge{F: simple.Node(30), T: simple.Node(10)})
	network.AddNode(simple.Node(20))

	g, err := corrclust.FromGonum(network)
	if err != nil {
		log.Fatal(err)
	}
	result, err := corrclust.Cluster(context.Background(), g, corrclust.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Clusters)
	// Output: [[10 30] [20]]
}

func ExampleCluster_progress() {
	g, err := corrclust.NewGraph([][2]int{{1, 2}, {2, 3}})
	if err != nil {
		log.Fatal(err)
	}
	var latest corrclust.Progress
	_, err = corrclust.Cluster(context.Background(), g, corrclust.Options{
		Progress: func(p corrclust.Progress) { latest = p },
	})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println("cost", latest.Cost, "lower bound", latest.LowerBound)
	// Output: cost 1 lower bound 1
}

// Whoever has the pairs can check a certificate, and score any clustering by it.
func ExampleGraph_VerifyCertificate() {
	g, err := corrclust.NewGraph([][2]int{{1, 2}, {2, 3}})
	if err != nil {
		log.Fatal(err)
	}
	result, err := corrclust.Cluster(context.Background(), g, corrclust.Options{})
	if err != nil {
		log.Fatal(err)
	}
	var file bytes.Buffer
	if err := g.WriteCertificate(&file, result.Certificate); err != nil {
		log.Fatal(err)
	}

	bound, err := g.VerifyCertificate(&file)
	if err != nil {
		log.Fatal(err)
	}
	cost, err := g.Cost([][]int{{1, 3}, {2}})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println("cost", cost, "lower bound", bound)
	// Output: cost 3 lower bound 1
}

func ExampleInputError() {
	_, err := corrclust.ReadGraph(strings.NewReader("1,2,0.9\n2,3,NaN\n"), corrclust.ReadOptions{Name: "pairs.csv"})
	if fault, ok := errors.AsType[*corrclust.InputError](err); ok {
		fmt.Println(fault.File, fault.Line, fault.Err)
	}
	// Output: pairs.csv 2 the score "NaN" is not a number; --skip-missing leaves out the pairs without a score
}

// Ratings attract or repel, by their size.
func ExampleNewWeightedGraph() {
	g, err := corrclust.NewWeightedGraph([]corrclust.WeightedPair[string]{
		{U: "ann", V: "bob", Score: 4}, {U: "bob", V: "cy", Score: 1.5}, {U: "ann", V: "cy", Score: -3}, {U: "cy", V: "di", Score: 2},
	}, corrclust.Model[string]{})
	if err != nil {
		log.Fatal(err)
	}
	result, err := corrclust.Cluster(context.Background(), g, corrclust.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Clusters, "cost", g.Value(result.Cost), "optimal", result.Optimal())
	// Output: [[ann bob] [cy di]] cost 1.5 optimal true
}

// Two address books are linked, and neither lists a person twice.
func ExampleModel() {
	g, err := corrclust.NewWeightedGraph([]corrclust.WeightedPair[string]{
		{U: "mail:Maria", V: "shop:M. Garcia", Score: 0.99}, {U: "mail:Mario", V: "shop:M. Garcia", Score: 0.9},
	}, corrclust.Model[string]{
		Objective: corrclust.ObjectiveRecords,
		Source:    func(id string) string { return strings.Split(id, ":")[0] },
	})
	if err != nil {
		log.Fatal(err)
	}
	result, err := corrclust.Cluster(context.Background(), g, corrclust.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%q\n", result.Clusters)
	// Output: [["mail:Maria" "shop:M. Garcia"] ["mail:Mario"]]
}

func ExampleFromWeightedGonum() {
	network := simple.NewWeightedUndirectedGraph(0, 0)
	for i, weight := range []float64{3, 1, 3} {
		network.SetWeightedEdge(simple.WeightedEdge{F: simple.Node(i), T: simple.Node(i + 1), W: weight})
	}
	g, err := corrclust.FromWeightedGonum(network, corrclust.Model[int64]{Objective: corrclust.ObjectiveModularity})
	if err != nil {
		log.Fatal(err)
	}
	result, err := corrclust.Cluster(context.Background(), g, corrclust.Options{})
	if err != nil {
		log.Fatal(err)
	}
	reached, _ := g.Modularity(result.Cost)
	possible, _ := g.Modularity(result.LowerBound)
	fmt.Printf("%v has modularity %.4f, of at most %.4f\n", result.Clusters, reached, possible)
	// Output: [[0 1] [2 3]] has modularity 0.3571, of at most 0.3571
}

// Stars cannot prove a complete bipartite graph, but a gap of 0 goes on until something does.
func ExampleCluster_gap() {
	var pairs [][2]int
	for i := range 9 {
		pairs = append(pairs, [2]int{i / 3, 10 + i%3})
	}
	g, err := corrclust.NewGraph(pairs)
	if err != nil {
		log.Fatal(err)
	}
	for _, gap := range []*float64{nil, new(0.0)} {
		result, err := corrclust.Cluster(context.Background(), g, corrclust.Options{Gap: gap})
		if err != nil {
			log.Fatal(err)
		}
		fmt.Println("cost", result.Cost, "optimal", result.Optimal())
	}
	// Output:
	// cost 6 optimal false
	// cost 6 optimal true
}
