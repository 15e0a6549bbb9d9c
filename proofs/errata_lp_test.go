package proofs_test

import (
	"errors"
	"math"
	"slices"
	"testing"

	"github.com/corrclust/corrclust/internal/testkit/naive"
	"github.com/corrclust/corrclust/internal/testkit/testgraph"
	"github.com/corrclust/corrclust/parallel"
	"github.com/corrclust/corrclust/reference"
	"github.com/corrclust/corrclust/spec"
)

var (
	errEndless = errors.New("α is infinite and the loop goes on")
	errNoTMin  = errors.New("line 17 has no iteration to choose from")
)

// printedAlgorithm1 is Algorithm 1 as the paper has it, in float64 and without
// guards. It returns the primal and the value of the dual.
func printedAlgorithm1(g *spec.Graph, epsilon float64) (z spec.Primal, dual float64, err error) {
	m, pairs, triangles := float64(g.Edges()), naive.Pairs(g.Vertices()), naive.OpenTriangles(g)
	extra := map[spec.Pair]float64{} // each length, less 1
	length := func(p spec.Pair) float64 { return 1 + extra[p] }
	alpha, potential, best := 3.0, float64(len(pairs)), math.Inf(1)
	for potential < math.Pow(m, 1/epsilon)/math.Exp(epsilon) {
		if potential >= m*m*m/epsilon && potential/alpha < best {
			best, z = potential/alpha, nil
			for _, p := range pairs {
				if g.Similar(p.U, p.V) {
					z = append(z, spec.PairValue{Pair: p, Value: min(length(p)/alpha+epsilon/m, 1)})
				} else if length(p) > 1 {
					z = append(z, spec.PairValue{Pair: p, Value: min(length(p)/alpha, 1)})
				}
			}
		}
		ineligible := func(t spec.Triangle) bool { return naive.Sum(t, length) >= (1+epsilon)*alpha }
		set := reference.GreedyMIS(slices.DeleteFunc(slices.Clone(triangles), ineligible), func(spec.Triangle) uint64 { return 0 })
		for _, t := range set {
			dual += epsilon * epsilon / math.Log(m)
			for _, p := range t.Pairs() {
				growth := length(p) * math.Expm1(epsilon)
				extra[p] += growth
				potential += growth
			}
		}
		if len(set) == 0 {
			if alpha *= 1 + epsilon; math.IsInf(alpha, 1) && len(triangles) == 0 {
				return nil, 0, errEndless
			}
		}
	}
	if z == nil {
		return nil, 0, errNoTMin
	}
	return z, dual, nil
}

// wantSolved confirms that the full schedule, as implemented, solves g.
func wantSolved(t *testing.T, g *spec.Graph, epsilon, optimum float64) {
	t.Helper()
	result, err := parallel.SolveLP(t.Context(), g, parallel.LPOptions{FullSchedule: true, Step: epsilon})
	must(t, err)
	must(t, errors.Join(
		spec.CheckAssignment(g, result.Primal), spec.CheckDual(g, result.Dual),
		atMost("the primal", result.Primal.Value(), (1+16*epsilon)*optimum),
		atMost("the optimum", optimum, (1+16*epsilon)*result.Dual.Value())))
}

// The threshold m^(1/ε) of line 5 leaves float64 once ln(m)/ε passes 709.8.
// The loop then ends when Φ overflows, with the flow far from complete.
func TestErratum_ThresholdOverflows(t *testing.T) {
	if testing.Short() {
		t.Skip("takes millions of iterations")
	}
	t.Parallel()
	const epsilon = 0.002
	g := testgraph.Star(6) // the LP's optimum is 3
	if _, dual, err := printedAlgorithm1(g, epsilon); err != nil || dual > 0.8*3 {
		t.Errorf("the printed algorithm reaches the dual %v, %v; want less than 2.4", dual, err)
	}
	wantSolved(t, g, epsilon, 3)
	result, err := reference.SolveLP(g, reference.LPOptions{Epsilon: epsilon})
	must(t, err)
	must(t, errors.Join(spec.CheckAssignment(g, result.Primal), spec.CheckDual(g, result.Dual),
		atMost("the reference's primal", result.Primal.Value(), (1+16*epsilon)*result.Dual.Value())))
}

// The algorithm accepts any ε > 0, but with a large one Φ ends before T_min.
func TestErratum_TMinMayNeverBeSet(t *testing.T) {
	path := testgraph.Path(3)
	if _, _, err := printedAlgorithm1(path, 0.2); !errors.Is(err, errNoTMin) {
		t.Errorf("got %v, want %v", err, errNoTMin)
	}
	if _, err := parallel.SolveLP(t.Context(), path, parallel.LPOptions{FullSchedule: true, Step: 0.2}); err == nil {
		t.Error("the solver accepts the step 0.2")
	}
}

// Section 2 rules out graphs without open triangles, but the algorithm does not.
func TestErratum_EndlessLoopWithoutOpenTriangles(t *testing.T) {
	for _, g := range []*spec.Graph{testgraph.Clique(3), testgraph.New(4, 0, 1, 2, 3)} {
		if _, _, err := printedAlgorithm1(g, 0.1); !errors.Is(err, errEndless) {
			t.Errorf("got %v, want %v", err, errEndless)
		}
		wantSolved(t, g, 0.1, 0)
	}
}

// Φ counts every pair, so isolated vertices can end the loop before it begins,
// or bring T_min so early that the output is infeasible.
func TestErratum_IsolatedVerticesBreakTheSchedule(t *testing.T) {
	padded := testgraph.New(44, 0, 1, 1, 2)
	if _, _, err := printedAlgorithm1(padded, 0.1); !errors.Is(err, errNoTMin) {
		t.Errorf("got %v, want %v", err, errNoTMin)
	}
	wantSolved(t, padded, 0.1, 1)

	padded = testgraph.New(72, 0, 1, 0, 2, 0, 4, 1, 2, 2, 3)
	if z, _, err := printedAlgorithm1(padded, 0.2); err != nil || spec.CheckPrimal(padded, z) == nil {
		t.Errorf("got %v, %v; want an infeasible primal", z, err)
	}
	wantSolved(t, padded, 0.1, 2)
}

// Lemma 1.6 promises 1+ε, but the algorithm run with that ε can miss it.
func TestErratum_StepIsNotTheAccuracy(t *testing.T) {
	z, _, err := printedAlgorithm1(testgraph.Path(3), 0.1)
	if err != nil || z.Value() <= 1.1 {
		t.Errorf("the primal is %v, %v; want more than 1.1 times the optimum 1", z.Value(), err)
	}
}

// For ε < 2/m the paper solves the full LP instead, which has another optimum.
func TestErratum_FallbackSolvesAnotherLP(t *testing.T) {
	fan := testgraph.New(5, 0, 1, 0, 4, 1, 2, 1, 3, 1, 4, 2, 3, 3, 4)
	twoHop, err := reference.LPOptimum(fan)
	must(t, err)
	full, err := reference.FullLPOptimum(fan)
	must(t, err)
	if math.Abs(twoHop-2.5) > simplexError || math.Abs(full-3) > simplexError {
		t.Errorf("the optima are %v and %v, want 2.5 and 3", twoHop, full)
	}
	wantSolved(t, fan, 0.1, 2.5)
}

// The dual of Section 1.2 limits an edge's triangles at one end at a time. On
// the 4-path that admits a flow of 2, above the primal optimum 1.
func TestErratum_DualConstraintIsMisindexed(t *testing.T) {
	path, y := testgraph.Path(4), spec.Dual{Denominator: 1}
	printedLoad := map[[2]int32]int{}
	for _, open := range naive.OpenTriangles(path) {
		y.Flows = append(y.Flows, spec.Flow{Triangle: open, Weight: 1})
		for _, constraint := range [][2]int32{{open.U, open.Centre}, {open.V, open.Centre}, {open.U, open.V}} {
			if printedLoad[constraint]++; printedLoad[constraint] > 1 {
				t.Errorf("the printed constraint on %v is violated", constraint)
			}
		}
	}
	cut := spec.Primal{{Pair: spec.Pair{U: 1, V: 2}, Value: 1}}
	if y.Value() != 2 || spec.CheckPrimal(path, cut) != nil || spec.CheckDual(path, y) == nil {
		t.Errorf("want the flow of %v to be rejected, and the primal of 1 accepted", y.Value())
	}
}
