package proofs_test

import (
	"errors"
	"fmt"
	"math"
	"sync"
	"testing"

	"github.com/corrclust/corrclust/internal/testkit/naive"
	"github.com/corrclust/corrclust/internal/testkit/testgraph"
	"github.com/corrclust/corrclust/parallel"
	"github.com/corrclust/corrclust/spec"
)

// No count can exceed the paper's O(…) bounds on a small random graph. These
// tests use graphs on which a count comes near its bound, or on which a careless
// algorithm would be far above it. Their constants are tighter than the proofs'.

// extreme is a graph, and the rounds of Algorithm 5 on it with unit lengths.
type extreme struct {
	name   string
	g      *spec.Graph
	m      float64
	rounds []parallel.TriangleRound
	// tight means that the counts reach a fixed share of m^1.5.
	tight bool
}

var (
	extremes     []extreme
	findExtremes sync.Once
)

func checkExtremes(t *testing.T, claim func(extreme) error) {
	t.Helper()
	findExtremes.Do(func() {
		add := func(name string, g *spec.Graph, tight bool) {
			extremes = append(extremes, extreme{name, g, float64(g.Edges()), observeRounds(t, g, nil, 4, 0), tight})
		}
		add("small near-clique", testgraph.Random(40, 0.97, 0), true)
		add("large near-clique", testgraph.Random(160, 0.97, 0), true)
		add("star", testgraph.Star(2000), false)              // 22 m^1.5 open triangles
		add("bipartite", testgraph.Bipartite(6, 1000), false) // 6 m^1.5, in conflict over few pairs
		add("path", testgraph.Path(8000), false)              // one chain of conflicts
	})
	if len(extremes) < 5 {
		t.Fatal("Algorithm 5 failed in an earlier test")
	}
	for _, e := range extremes {
		if err := claim(e); err != nil {
			t.Errorf("%s: %v", e.name, err)
		}
	}
}

// within holds a count to high × m^1.5, and on a tight graph to low × m^1.5 from below.
func (e extreme) within(name string, count, low, high float64) error {
	share := count / math.Pow(e.m, 1.5)
	if share > high || e.tight && share < low {
		return fmt.Errorf("%s is %.2f m^1.5, not from %v to %v", name, share, low, high)
	}
	return nil
}

func (e extreme) most(count func(parallel.TriangleRound) int64) (most float64) {
	for _, round := range e.rounds {
		most = max(most, float64(count(round)))
	}
	return most
}

// Lemma 5.1: k edges span at most k^1.5 triangles. The sharp constant is √2/3.
func TestLemma5_1_FewClosedTriangles(t *testing.T) {
	checkExtremes(t, func(e extreme) error {
		return e.within("the number of triangles", float64(len(naive.ClosedTriangles(e.g))), 0.4, math.Sqrt2/3)
	})
}

// Corollary 5.2: O(m^1.5) triangles are alive at any moment.
func TestCorollary5_2_FewAliveTriangles(t *testing.T) {
	checkExtremes(t, func(e extreme) error {
		return e.within("the number alive", e.most(func(r parallel.TriangleRound) int64 { return r.Alive }), 0.25, 1)
	})
}

// Lemma 5.5: a round explores O(m^1.5) triangles.
func TestLemma5_5_FewCandidatesPerRound(t *testing.T) {
	checkExtremes(t, func(e extreme) error {
		explored := e.most(func(r parallel.TriangleRound) int64 { return int64(max(r.ActiveArcs*r.Rate, r.Candidates)) })
		return e.within("the number explored", explored, 0.25, 1)
	})
}

// Lemma 1.7: the rounds are polylogarithmic. At a fixed rate, a near-clique would
// take one for each vertex.
func TestLemma1_7_FewRounds(t *testing.T) {
	checkExtremes(t, func(e extreme) error {
		return atMost("the number of rounds", float64(len(e.rounds)), math.Log2(e.m))
	})
}

// Lemma 5.6 holds for a random order, so Algorithm 5 must supply one. In the
// order of its vertices, a path takes a round for every edge or two.
func TestLemma5_6_Algorithm5RanksAtRandom(t *testing.T) {
	checkExtremes(t, func(e extreme) error {
		return atMost("the rounds of an independent set", e.most(func(r parallel.TriangleRound) int64 { return int64(r.MISRounds) }), math.Log2(e.m))
	})
}

// Corollary 1.3: one worker takes Õ(m^1.5) steps for a fixed ε. Lemma 3.10 bounds
// the iterations, and this the work of each, while lengths grow apart.
func TestCorollary1_3_WorkPerIteration(t *testing.T) {
	checkExtremes(t, func(e extreme) error {
		d, err := parallel.NewDescent(e.g, parallel.DescentOptions{Step: 0.1, Selector: parallel.SelectDoubling, Workers: 1})
		most := int64(0)
		for err == nil && d.Counters().Iterations < 5 {
			before := d.Counters().Work
			_, err = d.Step(t.Context())
			most = max(most, d.Counters().Work-before)
		}
		return errors.Join(err, e.within("the work of an iteration", float64(most), 1, 2))
	})
}

// Lemma 3.11, on a star whose pairs outnumber the bound. Each choice of a triangle
// adds at most one dissimilar pair, and here the choices come near their bound.
func TestLemma3_11_SupportIsSparse(t *testing.T) {
	const m, epsilon = 1000, 0.1
	g, bound := testgraph.Star(m), m*math.Log(m)/(2*epsilon*epsilon)
	lp, d := fullSchedule(t, g, epsilon, parallel.SelectGreedy, 0)
	choices := 0
	for range lp.Iterations {
		chosen, err := d.Step(t.Context())
		must(t, err)
		choices += chosen
	}
	must(t, errors.Join(
		atMost("the bound", m+bound, 0.75*m*m/2),
		atMost("the support", float64(len(lp.Primal)), float64(m+choices)),
		atMost("the number of choices", float64(choices), bound),
		atMost("four fifths of the bound", 0.8*bound, float64(choices))))
}
