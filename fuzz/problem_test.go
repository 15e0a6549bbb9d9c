package fuzz

import (
	"errors"
	"math"
	"testing"

	"github.com/corrclust/corrclust/internal/testkit/testgraph"
	"github.com/corrclust/corrclust/reference"
	"github.com/corrclust/corrclust/spec"
	"github.com/corrclust/corrclust/spec/literal"
)

// fuzzProblems fuzzes a target on problems of at most maxVertices vertices. The
// seed gives the terms, and the first bytes overwrite some weights and scale them.
func fuzzProblems(f *testing.F, seeds, maxVertices int, target func(*testing.T, *spec.Problem, *input)) {
	for i := range spec.Seed(seeds) {
		options := make([]byte, 1000)
		for j := range options {
			options[j] = byte(i.Derive(uint64(j)))
		}
		f.Add(uint8(maxVertices-int(i*i)%(maxVertices+1)), options, uint64(i))
	}
	f.Fuzz(func(t *testing.T, n uint8, options []byte, seed uint64) {
		in, terms := &input{options, spec.Seed(seed)}, testgraph.RandomTerms(spec.Seed(seed), int(n)%(maxVertices+1))
		for range min(in.below(4), len(terms.Listed)) {
			terms.Listed[in.below(len(terms.Listed))].Weight = int64(in.below(7)-3) << (in.below(4) * in.below(12))
		}
		if in.below(6) == 5 {
			terms = testgraph.Heaviest(terms)
		}
		p, err := spec.NewProblem(terms)
		if errors.Is(err, spec.ErrWeightsTooLarge) {
			t.Skip(err)
		}
		must(t, err)
		target(t, p, in)
	})
}

func weightedOptimum(t *testing.T, p *spec.Problem) int64 {
	t.Helper()
	_, cost, err := reference.WeightedOptimum(p)
	must(t, err)
	return cost
}

// checkAlterations confirms that both checkers agree on changed copies of proof,
// and that none proves more than the optimum. Those that prove no less are changed further.
func checkAlterations(t *testing.T, p *spec.Problem, proof spec.Proof, optimum int64, in *input) {
	t.Helper()
	// A change can double the proof, so few are kept that gain nothing.
	best, level := int64(0), 0
	for tries := 0; len(in.bytes) > 0 && tries < 30; tries++ {
		altered := Alter(p, proof, in.below)
		bound, err := spec.CheckProof(p, altered)
		want, wantErr := literal.ProofBound(p, altered)
		if bound > optimum || bound != want || (err == nil) != (wantErr == nil) {
			t.Fatalf("%+v gives %d, %v; want %d, %v, and at most %d", altered, bound, err, want, wantErr, optimum)
		}
		if err == nil && bound == best {
			level++
		}
		if err == nil && (bound > best || bound == best && level <= 5) {
			proof, best = altered, bound
		}
	}
}

// The checker of version 2 accepts exactly what the literal one does, and no more
// than the optimum.
func FuzzProofChecker(f *testing.F) {
	fuzzProblems(f, 40, 7, func(t *testing.T, p *spec.Problem, in *input) {
		empty := spec.Proof{Denominator: []int64{1, 2, 3, 6, math.MaxInt64}[in.below(5)]}
		checkAlterations(t, p, empty, weightedOptimum(t, p), in)
	})
}
