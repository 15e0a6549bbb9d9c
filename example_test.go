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
