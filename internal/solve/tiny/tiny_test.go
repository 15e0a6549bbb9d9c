package tiny_test

import (
	"testing"

	"github.com/corrclust/corrclust/internal/solve/tiny"
	"github.com/corrclust/corrclust/internal/testkit/testgraph"
	"github.com/corrclust/corrclust/reference"
	"github.com/corrclust/corrclust/spec"
)

func TestSolutionsAreOptimalAndMostlyProved(t *testing.T) {
	conflicts, proved := 0, 0
	for seed := range spec.Seed(1500) {
		terms, denominator := testgraph.RandomTerms(seed, 1+int(seed%tiny.MostVertices)), int64(4)
		if seed%5 == 0 {
			terms, denominator = testgraph.Heaviest(terms), 1
		}
		p := testgraph.Problem(terms)
		if !tiny.Suits(p) {
			continue
		}
		s := tiny.Solve(p, denominator)
		_, optimum, err := reference.WeightedOptimum(p)
		if err != nil {
			t.Fatal(err)
		}
		if cost, err := p.Cost(s.Clustering); err != nil || cost != s.Cost || cost != optimum {
			t.Fatalf("seed %d: %+v costs %d (%v), and the optimum is %d", seed, s, cost, err, optimum)
		}
		if bound, err := spec.CheckProof(p, spec.Proof{Denominator: denominator, Step: spec.Step{Rows: s.Rows}}); err != nil || bound != s.Bound {
			t.Fatalf("seed %d: %+v proves %d (%v)", seed, s, bound, err)
		}
		if len(s.Rows) > 0 {
			if conflicts++; s.Bound == s.Cost {
				proved++
			}
		}
	}
	if conflicts < 300 || 2*proved < conflicts {
		t.Errorf("%d of %d problems with a conflict are proved", proved, conflicts)
	}
}
