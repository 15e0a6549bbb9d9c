package spec_test

import (
	"math"
	"testing"

	"pgregory.net/rapid"

	"github.com/corrclust/corrclust/fuzz"
	"github.com/corrclust/corrclust/internal/testkit/naive"
	"github.com/corrclust/corrclust/internal/testkit/testgraph"
	"github.com/corrclust/corrclust/spec"
)

func TestPrimalTwins(t *testing.T) {
	g := testgraph.Path(3)
	good := spec.Primal{entry(0, 1, 0.25), entry(0, 2, 0.5-0.9e-9), entry(1, 2, 0.25)}
	for name, tc := range map[string]struct {
		bad  spec.Primal
		want spec.Violation
	}{
		"nothing":        {nil, rejection("open triangle", 0, 0, 1, 2)},
		"just short":     {spec.Primal{good[0], entry(0, 2, 0.5-1.1e-9), good[2]}, rejection("open triangle", 0, 0, 1, 2)},
		"negative":       {spec.Primal{entry(0, 1, -0.1), entry(0, 2, 1), entry(1, 2, 1)}, rejection("out of range", 1, 0, 1)},
		"not a number":   {spec.Primal{entry(0, 1, math.NaN())}, rejection("out of range", 1, 0, 1)},
		"infinite":       {spec.Primal{entry(0, 1, math.Inf(1))}, rejection("out of range", 1, 0, 1)},
		"repeated pair":  {spec.Primal{entry(0, 1, 1), entry(0, 1, 1)}, rejection("repeated or out of order", 2, 0, 1)},
		"unsorted":       {spec.Primal{entry(0, 2, 1), entry(0, 1, 1)}, rejection("repeated or out of order", 2, 0, 1)},
		"reversed pair":  {spec.Primal{entry(1, 0, 1)}, rejection("not two vertices", 1, 1, 0)},
		"loop":           {spec.Primal{entry(1, 1, 1)}, rejection("not two vertices", 1, 1, 1)},
		"unknown vertex": {spec.Primal{entry(1, 3, 1)}, rejection("not two vertices", 1, 1, 3)},
	} {
		t.Run(name, func(t *testing.T) {
			wantTwins(t, spec.CheckPrimal(g, good), spec.CheckPrimal(g, tc.bad), tc.want)
			wantTwins(t, spec.CheckAssignment(g, good), spec.CheckAssignment(g, tc.bad), tc.want)
		})
	}
}

func TestOnlyAssignmentsAreCappedAtOne(t *testing.T) {
	g, z := testgraph.Path(3), spec.Primal{entry(0, 1, 1.5)}
	wantTwins(t, spec.CheckPrimal(g, z), spec.CheckAssignment(g, z), rejection("out of range", 1, 0, 1))
	wantTwins(t, spec.CheckAssignmentRange(g, nil), spec.CheckAssignmentRange(g, z), rejection("out of range", 1, 0, 1))
}

// Lowering one value of a tight solution breaks few constraints, often just one.
func TestPrimalCheckerAgreesWithItsNaiveTwin(t *testing.T) {
	fuzz.Check(t, func(t *rapid.T) {
		g := fuzz.Graph(t, 10)
		z, triangles := fuzz.Assignment(t, g), naive.OpenTriangles(g)
		for i := range z {
			z[i].Value /= 2
			if err := spec.CheckPrimal(g, z); (err == nil) != (naive.Shortest(triangles, z.At) >= 1-spec.Tolerance) {
				t.Fatalf("with %v the checker says %v, but the least sum is %v", z[i], err, naive.Shortest(triangles, z.At))
			}
			z[i].Value *= 2
		}
	})
}

func TestPrimalValueAndDistances(t *testing.T) {
	g, z := testgraph.Path(4), spec.Primal{entry(0, 1, 0.25), entry(0, 2, 0.125)}
	if z.Value() != 0.375 {
		t.Errorf("the value is %v, want 0.375", z.Value())
	}
	for _, want := range []spec.PairValue{entry(1, 0, 0.25), entry(1, 2, 0), entry(0, 2, 0.875), entry(0, 3, 1)} {
		if got := z.Distance(g, want.Pair); got != want.Value {
			t.Errorf("the distance of %v is %v, want %v", want.Pair, got, want.Value)
		}
	}
}

func TestDualTwins(t *testing.T) {
	g := testgraph.Path(4)
	dual := func(second int64) spec.Dual {
		return spec.Dual{Denominator: 4, Flows: []spec.Flow{
			{Triangle: spec.NewTriangle(1, 0, 2), Weight: 1}, {Triangle: spec.NewTriangle(2, 1, 3), Weight: second},
		}}
	}
	wantTwins(t, spec.CheckDual(g, dual(3)), spec.CheckDual(g, dual(4)), rejection("on a pair exceed", 2, 1, 2))
	if got, empty := dual(2).Value(), (spec.Dual{}).Value(); got != 0.75 || empty != 0 {
		t.Errorf("the values are %v and %v, want 0.75 and 0", got, empty)
	}
}

// The star has 2·10^10 open triangles: a checker that walked them would not return.
func TestPrimalCheckerOnALargeStar(t *testing.T) {
	const leaves = 200_000
	g := testgraph.Star(leaves)
	var z spec.Primal
	for p := range g.Pairs() {
		z = append(z, spec.PairValue{Pair: p, Value: 0.5})
	}
	accepted := spec.CheckPrimal(g, z)
	z[leaves-1].Value = 0.49
	wantTwins(t, accepted, spec.CheckPrimal(g, z), rejection("sum to less than 1", 0, 0, leaves, leaves-1))
}
