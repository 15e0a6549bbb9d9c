package shareddata

import (
	"bytes"
	"compress/gzip"
	"fmt"
	"io"
	"math"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/corrclust/corrclust/spec"
)

// Weighted is a problem in integers, and what is known of it.
type Weighted struct {
	*spec.Problem
	// Unit is the number of integer units in a weight of 1 in the file.
	Unit float64
	// Best is the lowest cost known, Peer the lowest that a peer reached, and
	// Optimum the proved one, or −1 where there is none. Each is as exact as
	// known.csv: the true figure is within Slack of it.
	Best, Peer, Optimum, Slack int64
}

// Problem is LoadProblem for a test.
func (in Instance) Problem(t testing.TB) Weighted {
	t.Helper()
	w, err := in.LoadProblem()
	if err != nil {
		t.Fatal(err)
	}
	return w
}

// LoadProblem reads an instance of cplib, multicut, signed or modularity.
func (in Instance) LoadProblem() (Weighted, error) {
	text, err := readAll(in.Path)
	if err != nil {
		return Weighted{}, err
	}
	w := Weighted{Unit: 1, Best: -1, Peer: -1, Optimum: -1}
	cost := func(value float64) int64 { return int64(math.Round(value * w.Unit)) }
	switch folder := filepath.Base(strings.TrimSuffix(in.Path, in.Name)); folder {
	case "cplib":
		w.Problem, err = parseTriangle(text)
	case "multicut":
		w.Unit, w.Slack = 1e7, 1000
		w.Problem, err = parseTriples(text, w.Unit)
	case "signed":
		w.Problem, err = parseTriples(text, w.Unit)
	case "modularity":
		var g *spec.Graph
		if g, err = parseNetwork(text); err != nil {
			break
		}
		w.Problem, w.Unit = Modularity(g), 2*float64(g.Edges())*float64(g.Edges())
		w.Slack = int64(math.Ceil(5e-7 * w.Unit))
		cost = func(value float64) int64 { return int64(math.Round((ModularityOf(w.Problem, 0) - value) * w.Unit)) }
	default:
		err = fmt.Errorf("%s holds no weighted problems", folder)
	}
	if err != nil {
		return Weighted{}, fmt.Errorf("%s: %w", in.Path, err)
	}
	lowest := func(columns ...string) int64 {
		low := int64(-1)
		for _, column := range columns {
			if value, known := in.Known[column]; known && (low < 0 || cost(value) < low) {
				low = cost(value)
			}
		}
		return low
	}
	w.Peer, w.Optimum = lowest("nifty_cost", "scc_cost", "leiden_best"), lowest("optimum")
	w.Best = lowest("nifty_cost", "scc_cost", "leiden_best", "optimum", "best_cost")
	if in.Known["proved_optimal"] == 1 {
		w.Optimum = w.Best
	}
	return w, nil
}

// Modularity returns the problem whose best clustering of g has the highest modularity.
func Modularity(g *spec.Graph) *spec.Problem {
	sizes := make([]int64, g.Vertices())
	for v := range sizes {
		sizes[v] = int64(g.Degree(int32(v)))
	}
	return uniform(g, 2*int64(g.Edges()), 1, sizes)
}

// ModularityOf converts a cost or a bound of a problem from [Modularity].
func ModularityOf(p *spec.Problem, cost int64) float64 {
	twice, edges := -2*cost, float64(p.Graph().Edges())
	for pair := range p.Graph().Pairs() {
		twice += 2 * max(p.Weight(pair.U, pair.V), 0)
	}
	for v := range int32(p.Vertices()) {
		twice -= p.Size(v) * p.Size(v)
	}
	return float64(twice) / (4 * edges * edges)
}

// CPM returns the constant Potts model of g at a resolution in percent. A weight
// of 1 is 100 units.
func CPM(g *spec.Graph, percent int64) *spec.Problem { return uniform(g, 100, percent, nil) }

func uniform(g *spec.Graph, listed, lambda int64, sizes []int64) *spec.Problem {
	terms := spec.Terms{Vertices: g.Vertices(), Lambda: lambda, Sizes: sizes}
	for pair := range g.Pairs() {
		terms.Listed = append(terms.Listed, spec.WeightedPair{U: pair.U, V: pair.V, Weight: listed})
	}
	p, err := spec.NewProblem(terms)
	if err != nil {
		panic(err)
	}
	return p
}

func readAll(path string) ([]byte, error) {
	text, err := os.ReadFile(path)
	if err != nil || !strings.HasSuffix(path, ".gz") {
		return text, err
	}
	unzipped, err := gzip.NewReader(bytes.NewReader(text))
	if err != nil {
		return nil, err
	}
	return io.ReadAll(unzipped)
}

func parseNumbers(text []byte) ([]float64, error) {
	var numbers []float64
	for field := range bytes.FieldsSeq(text) {
		number, err := strconv.ParseFloat(string(field), 64)
		if err != nil {
			return nil, err
		}
		numbers = append(numbers, number)
	}
	return numbers, nil
}

// parseTriangle reads n, and then the upper triangle of a matrix.
func parseTriangle(text []byte) (*spec.Problem, error) {
	numbers, err := parseNumbers(text)
	if err != nil {
		return nil, err
	}
	terms := spec.Terms{Vertices: int(numbers[0])}
	for u := range int32(terms.Vertices) {
		for v := u + 1; int(v) < terms.Vertices; v++ {
			if numbers = numbers[1:]; numbers[0] != 0 {
				terms.Listed = append(terms.Listed, spec.WeightedPair{U: u, V: v, Weight: int64(numbers[0])})
			}
		}
	}
	return spec.NewProblem(terms)
}

// parseTriples skips a line, and then reads two vertices and a weight for each pair.
func parseTriples(text []byte, unit float64) (*spec.Problem, error) {
	_, text, _ = bytes.Cut(text, []byte("\n"))
	numbers, err := parseNumbers(text)
	if err != nil {
		return nil, err
	}
	var terms spec.Terms
	for ; len(numbers) >= 3; numbers = numbers[3:] {
		pair := spec.WeightedPair{U: int32(numbers[0]), V: int32(numbers[1]), Weight: int64(math.Round(numbers[2] * unit))}
		terms.Listed, terms.Vertices = append(terms.Listed, pair), max(terms.Vertices, int(max(pair.U, pair.V))+1)
	}
	return spec.NewProblem(terms)
}

// parseNetwork reads Pajek or METIS, without weights.
func parseNetwork(text []byte) (*spec.Graph, error) {
	head, rest, _ := bytes.Cut(text, []byte("\n"))
	count, pajek := bytes.CutPrefix(head, []byte("*Vertices"))
	sizes, err := parseNumbers(count)
	if err != nil {
		return nil, err
	}
	if pajek {
		_, rest, _ = bytes.Cut(rest, []byte("\n*"))
		_, rest, _ = bytes.Cut(rest, []byte("\n"))
	}
	var pairs []spec.Pair
	for i, line := range bytes.Split(rest, []byte("\n")) {
		heads, err := parseNumbers(line)
		if err != nil {
			return nil, err
		}
		tail := int32(i)
		if pajek && len(heads) > 0 {
			tail, heads = int32(heads[0])-1, heads[1:2]
		}
		for _, head := range heads {
			pairs = append(pairs, spec.NewPair(tail, int32(head)-1))
		}
	}
	return spec.NewGraph(int(sizes[0]), pairs)
}
