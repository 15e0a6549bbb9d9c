package reference_test

import (
	"math"
	"testing"

	"github.com/corrclust/corrclust/internal/testkit/naive"
	"github.com/corrclust/corrclust/internal/testkit/testgraph"
	"github.com/corrclust/corrclust/reference"
	"github.com/corrclust/corrclust/spec"
)

// The 3-vertex path has one triangle, so no choice of maximal set can change
// these figures. They come from a separate, literal run of Algorithm 1.
func TestSolveLPOnThePath(t *testing.T) {
	for _, tc := range []struct {
		epsilon    float64
		iterations int
		primal     float64
		sends      int64
	}{{0, 117, 1.1017, 58}, {0.1, 117, 1.1017, 58}, {0.05, 515, 1.0500, 255}} {
		observed, ends := 0, spec.Pair{U: 2, V: 0}
		var hits int64
		result, err := reference.SolveLP(testgraph.Path(3), reference.LPOptions{
			Epsilon: tc.epsilon,
			Observe: func(s *reference.State) { observed, hits = s.Iteration(), s.Hits(ends) },
		})
		if err != nil {
			t.Fatal(err)
		}
		if result.Iterations != tc.iterations || observed != tc.iterations {
			t.Errorf("ε=%v: %d iterations, %d observed; want %d", tc.epsilon, result.Iterations, observed, tc.iterations)
		}
		if got := result.Primal.Value(); math.Abs(got-tc.primal) > 1e-4 {
			t.Errorf("ε=%v: primal %v, want %v", tc.epsilon, got, tc.primal)
		}
		if got := result.Dual.Flows[0].Weight; got != tc.sends || hits != tc.sends {
			t.Errorf("ε=%v: %d sends and %d hits, want %d", tc.epsilon, got, hits, tc.sends)
		}
	}
}

func TestSolveLPRefusesInputOutsideThePapersAssumptions(t *testing.T) {
	for _, tc := range []struct {
		g       *spec.Graph
		epsilon float64
		want    string
	}{
		{testgraph.Path(3), 0.11, "epsilon"},
		{testgraph.Path(3), -0.1, "epsilon"},
		{testgraph.Path(3), 1e-300, "epsilon"},
		{testgraph.Path(3), math.NaN(), "epsilon"},
		{testgraph.New(0), 1e-6, "complete"}, // the least ε is not the fault
		{testgraph.New(0), 0.1, "complete"},
		{testgraph.Clique(2), 0.1, "complete"},
		{testgraph.Clique(3), 0.1, "complete"},
		{testgraph.New(4, 0, 1, 1, 2), 0.1, "not connected"},
	} {
		_, err := reference.SolveLP(tc.g, reference.LPOptions{Epsilon: tc.epsilon})
		wantError(t, err, tc.want)
	}
}

// Φ counts the untouched pairs, which are never stored. At ε = 0.1 they are too
// short to matter by the time that the solver looks, so only this test sees them.
func TestTheValueSumsAllPairs(t *testing.T) {
	g, stop := testgraph.Path(6), false
	_, err := reference.SolveLP(g, reference.LPOptions{Observe: func(s *reference.State) {
		want := 0.0
		for _, p := range naive.Pairs(g.Vertices()) {
			want += math.Exp(0.1*float64(s.Hits(p)) - s.LogAlpha())
		}
		if got := reference.Value(s); !stop && math.Abs(got-want) > 1e-9 {
			t.Errorf("iteration %d: Φ/α is %v, want %v", s.Iteration(), got, want)
			stop = true
		}
	}})
	if err != nil {
		t.Fatal(err)
	}
}
