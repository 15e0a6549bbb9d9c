package proofs_test

import (
	"context"
	"fmt"
	"math"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/corrclust/corrclust/fuzz"
	"github.com/corrclust/corrclust/internal/testkit/naive"
	"github.com/corrclust/corrclust/parallel"
	"github.com/corrclust/corrclust/reference"
	"github.com/corrclust/corrclust/spec"
)

// The claims of Section 3 are checked on traces of whole runs of Algorithm 1.
// A trace takes only the hits, the flows and α from the solver, and works out
// all else by brute force.

const maxTracedVertices = 11

// slack is the relative error allowed in floating-point comparisons.
const slack = 1e-9

// moment is the state at the beginning of an iteration, in the paper's terms.
type moment struct {
	alpha, potential float64
	shortest         float64 // the least length of an open triangle
	congestion       float64 // the largest of any pair
	dual             float64
	// lengthError is the largest relative distance of a length from m^(congestion/ε).
	lengthError float64
	// maximal says that the iteration chose a maximal set of eligible triangles.
	maximal bool
}

type trace struct {
	solver     string
	g          *spec.Graph
	m, epsilon float64
	moments    []moment
	primal     spec.Primal
	dual       spec.Dual

	triangles []spec.Triangle
	length    pairTable // at the last moment
}

type pairTable [maxTracedVertices][maxTracedVertices]float64

func (table *pairTable) at(p spec.Pair) float64 { return table[p.U][p.V] }

func newTrace(solver string, g *spec.Graph, epsilon float64) *trace {
	return &trace{solver: solver, g: g, m: float64(g.Edges()), epsilon: epsilon, triangles: naive.OpenTriangles(g)}
}

func (r *trace) recordState(logAlpha float64, hits func(spec.Pair) float64, flows []spec.Flow) {
	now := moment{alpha: math.Exp(logAlpha), maximal: true}
	var congestion pairTable
	for _, f := range flows {
		y := float64(f.Weight) * r.epsilon * r.epsilon / math.Log(r.m)
		now.dual += y
		for _, p := range f.Pairs() {
			congestion[p.U][p.V] += y
		}
	}
	for _, p := range naive.Pairs(r.g.Vertices()) {
		length := math.Exp(r.epsilon * hits(p))
		r.length[p.U][p.V] = length
		now.potential += length
		now.congestion = max(now.congestion, congestion.at(p))
		now.lengthError = max(now.lengthError, math.Abs(length/math.Exp(math.Log(r.m)*congestion.at(p)/r.epsilon)-1))
	}
	now.shortest = naive.Shortest(r.triangles, r.length.at)
	r.moments = append(r.moments, now)
}

func (r *trace) recordChoice(set []spec.Triangle) {
	now := &r.moments[len(r.moments)-1]
	ineligible := func(t spec.Triangle) bool { return naive.Sum(t, r.length.at) >= (1+r.epsilon)*now.alpha }
	now.maximal = naive.IsMaximalSet(slices.DeleteFunc(slices.Clone(r.triangles), ineligible), set)
}

func (r *trace) last() moment { return r.moments[len(r.moments)-1] }

// warm returns the moments from T_min on.
func (r *trace) warm() []moment {
	return slices.DeleteFunc(slices.Clone(r.moments), func(now moment) bool { return now.potential < r.m*r.m*r.m/r.epsilon })
}

func traceReference(t *rapid.T, g *spec.Graph, epsilon float64) *trace {
	r := newTrace("reference", g, epsilon)
	result, err := reference.SolveLP(g, reference.LPOptions{
		Epsilon: epsilon,
		Observe: func(s *reference.State) {
			r.recordState(s.LogAlpha(), func(p spec.Pair) float64 { return float64(s.Hits(p)) }, s.Dual().Flows)
		},
		Choose: func(s *reference.State) []spec.Triangle {
			set := s.GreedySet()
			r.recordChoice(set)
			return set
		},
	})
	must(t, err)
	r.primal, r.dual = result.Primal, result.Dual
	return r
}

func traceParallel(t *rapid.T, g *spec.Graph, epsilon float64, selector parallel.Selector, seed spec.Seed) *trace {
	r := newTrace(selectorNames[selector], g, epsilon)
	result, d := fullSchedule(t, g, epsilon, selector, seed)
	for {
		r.recordState(d.LogAlpha(), spec.Primal(d.Hits()).At, d.Flows())
		if len(r.moments) > result.Iterations {
			break
		}
		_, err := d.Step(context.Background())
		must(t, err)
		r.recordChoice(d.Chosen())
	}
	r.primal, r.dual = result.Primal, result.Dual
	return r
}

// fullSchedule returns the result of the paper's whole schedule on a connected
// graph, and a fresh Descent that will make the same choices.
func fullSchedule(t failer, g *spec.Graph, epsilon float64, selector parallel.Selector, seed spec.Seed) (parallel.LPResult, *parallel.Descent) {
	result, err := parallel.SolveLP(context.Background(), g, parallel.LPOptions{FullSchedule: true, Step: epsilon, Selector: selector, Seed: seed})
	must(t, err)
	// SolveLP keys the seed of a component by its first vertex.
	d, err := parallel.NewDescent(g, parallel.DescentOptions{Step: epsilon, Selector: selector, Seed: seed.Derive(0)})
	must(t, err)
	return result, d
}

// traces saves tracing the same inputs again for each claim.
var traces = map[string][]*trace{}

// checkTraces checks a claim on runs of the reference and of both parallel selectors.
func checkTraces(t *testing.T, claim func(*trace) error) {
	t.Helper()
	fuzz.Check(t, func(t *rapid.T) {
		g, seed := fuzz.Connected(t, maxTracedVertices), drawSeed(t)
		epsilon := rapid.SampledFrom([]float64{0.1, 0.1, 0.1, 0.08}).Draw(t, "epsilon")
		key := fmt.Sprint(slices.Collect(g.Pairs()), seed, epsilon)
		if traces[key] == nil {
			traces[key] = []*trace{
				traceReference(t, g, epsilon),
				traceParallel(t, g, epsilon, parallel.SelectGreedy, seed),
				traceParallel(t, g, epsilon, parallel.SelectDoubling, seed),
			}
		}
		for _, r := range traces[key] {
			if err := claim(r); err != nil {
				t.Fatalf("%s: %v", r.solver, err)
			}
		}
	})
}

// checkMoments checks a claim at every iteration, and after the last.
func checkMoments(t *testing.T, holds func(r *trace, i int) bool) {
	t.Helper()
	checkTraces(t, func(r *trace) error {
		for i, now := range r.moments {
			if !holds(r, i) {
				return fmt.Errorf("the claim fails at iteration %d of %d: %+v", i, len(r.moments)-1, now)
			}
		}
		return nil
	})
}
