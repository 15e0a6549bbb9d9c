package proofs_test

import (
	"errors"
	"fmt"
	"math"
	"testing"

	"github.com/corrclust/corrclust/internal/testkit/naive"
	"github.com/corrclust/corrclust/reference"
	"github.com/corrclust/corrclust/spec"
	"github.com/corrclust/corrclust/spec/literal"
)

// simplexError covers the noise that the simplex oracle adds.
const simplexError = 1e-6

// optimumFromBelow returns the LP's optimum by the simplex method. On a graph
// too large for that it returns the run's dual, which makes a claim only harder.
func (r *trace) optimumFromBelow() float64 {
	if optimum, err := reference.LPOptimum(r.g); err == nil {
		return optimum
	}
	return r.last().dual
}

// Algorithm 1, lines 5 to 13: each iteration takes a maximal set of eligible
// triangles, α rises by 1+ε exactly when that is empty, and the run ends as
// soon as Φ reaches m^(1/ε)/e^ε.
func TestAlgorithm1_Schedule(t *testing.T) {
	checkMoments(t, func(r *trace, i int) bool {
		now := r.moments[i]
		isLast, isFull := i == len(r.moments)-1, now.potential >= math.Pow(r.m, 1/r.epsilon)/math.Exp(r.epsilon)
		if isLast || isFull {
			return isLast && isFull
		}
		growth := 1.0
		if r.moments[i+1].dual == now.dual {
			growth += r.epsilon
		}
		return now.maximal && math.Abs(r.moments[i+1].alpha/now.alpha-growth) < slack
	})
}

// Invariant 3.1: no open triangle is shorter than α, and each length is
// m^(congestion/ε).
func TestInvariant3_1_LengthsAndAlpha(t *testing.T) {
	checkMoments(t, func(r *trace, i int) bool {
		now := r.moments[i]
		return now.shortest >= now.alpha*(1-slack) && now.lengthError < slack
	})
}

// Lemma 3.2: at every iteration l/α is a feasible primal, so that by weak
// duality its value Φ/α is at least the last and largest dual.
func TestLemma3_2_ScaledLengthsAreFeasible(t *testing.T) {
	checkMoments(t, func(r *trace, i int) bool {
		now := r.moments[i]
		return now.shortest/now.alpha >= 1-slack && now.potential/now.alpha >= r.last().dual
	})
}

// Lemma 3.3: α ≥ m/(2ε) at iteration T. It is checked at every candidate for T.
func TestLemma3_3_AlphaIsLargeAtT(t *testing.T) {
	checkTraces(t, func(r *trace) error {
		warm := r.warm()
		if len(warm) == 0 {
			return errors.New("the run never reached T_min")
		}
		return atMost("m/(2ε)", r.m/(2*r.epsilon), warm[0].alpha) // α never falls
	})
}

// Lemma 3.4: the truncated output is feasible. The proof needs each edge to
// have gained ε/m, so that is checked too.
func TestLemma3_4_OutputIsFeasible(t *testing.T) {
	checkTraces(t, func(r *trace) error {
		err := errors.Join(spec.CheckAssignment(r.g, r.primal), atMost("1", 1, naive.Shortest(r.triangles, r.primal.At)))
		for p := range r.g.Pairs() {
			err = errors.Join(err, atMost("ε/m", r.epsilon/r.m, r.primal.At(p)))
		}
		return err
	})
}

// Lemma 3.5: Φ never falls, and grows by at most e^ε in an iteration.
func TestLemma3_5_PotentialGrowsSlowly(t *testing.T) {
	checkMoments(t, func(r *trace, i int) bool {
		growth := r.moments[i].potential / r.moments[max(i-1, 0)].potential
		return 1 <= growth && growth <= math.Exp(r.epsilon)*(1+slack)
	})
}

// Lemma 3.6: the flow is a feasible dual at every iteration, and after the last.
// The dual that is returned may be rescaled, and is checked in integers.
func TestLemma3_6_DualIsFeasible(t *testing.T) {
	checkMoments(t, func(r *trace, i int) bool { return r.moments[i].congestion <= 1 })
	checkTraces(t, func(r *trace) error {
		if _, invalid := literal.Bound(r.g, r.dual.Certificate()); invalid != nil {
			return fmt.Errorf("the dual %v is infeasible", r.dual)
		}
		return atMost("the paper's dual", r.last().dual, r.dual.Value()*(1+simplexError))
	})
}

// Weak duality: the simplex method's optimum lies between the dual and the primal.
func TestWeakDuality(t *testing.T) {
	checkTraces(t, func(r *trace) error {
		err := atMost("the dual", r.dual.Value(), r.primal.Value())
		if optimum, tooLarge := reference.LPOptimum(r.g); tooLarge == nil {
			err = errors.Join(err, atMost("the dual", r.dual.Value(), optimum), atMost("the optimum", optimum, r.primal.Value()+simplexError*optimum))
		}
		return err
	})
}

// Lemma 3.7: the least Φ/α from T_min on is within 1+15ε of the optimum.
// The paper asks for m ≥ 2/ε; smaller graphs are held to the same bound.
func TestLemma3_7_BestScaledLengthsAreNearOptimal(t *testing.T) {
	checkTraces(t, func(r *trace) error {
		best := math.Inf(1)
		for _, now := range r.warm() {
			best = min(best, now.potential/now.alpha)
		}
		return errors.Join(
			atMost("Φ/α at T", best, (1+15*r.epsilon)*r.optimumFromBelow()),
			atMost("the output", r.primal.Value(), best+r.epsilon))
	})
}

// Lemma 3.8: the output is within 1+16ε of the optimum, again for any m.
func TestLemma3_8_OutputIsNearOptimal(t *testing.T) {
	checkTraces(t, func(r *trace) error {
		return atMost("the output", r.primal.Value(), (1+16*r.epsilon)*r.optimumFromBelow())
	})
}

func iterationsPerAlpha(epsilon, alpha float64) float64 {
	return 3 / epsilon * math.Log((1+epsilon)*alpha)
}

// Lemma 3.9: one value of α lasts at most (3/ε)·ln((1+ε)α) iterations.
func TestLemma3_9_IterationsPerAlpha(t *testing.T) {
	checkMoments(t, func(r *trace, i int) bool {
		tooLate := i + int(iterationsPerAlpha(r.epsilon, r.moments[i].alpha))
		return tooLate >= len(r.moments) || r.moments[tooLate].alpha > r.moments[i].alpha
	})
}

// Lemma 3.10: there are O(ε⁻⁴ log² m) iterations. With the constants of its
// proof: α runs from 3 to at most 3m^(1/ε), and Lemma 3.9 bounds each value.
func TestLemma3_10_TotalIterations(t *testing.T) {
	checkTraces(t, func(r *trace) error {
		top := 3 * math.Pow(r.m, 1/r.epsilon)
		values := 1 + math.Log(top/3)/math.Log1p(r.epsilon)
		return errors.Join(
			atMost("the last α", r.last().alpha, top),
			atMost("the number of iterations", float64(len(r.moments)-1), values*iterationsPerAlpha(r.epsilon, top)))
	})
}

// Lemma 3.11: the support is the m edges, and the dissimilar pairs with flow.
// The paper's proof omits the edges.
func TestLemma3_11_SupportHasFlow(t *testing.T) {
	checkTraces(t, func(r *trace) error {
		for _, e := range r.primal {
			if !r.g.Similar(e.U, e.V) && r.length.at(e.Pair) == 1 {
				return fmt.Errorf("%v is in the support, but has no flow", e)
			}
		}
		return nil
	})
}
