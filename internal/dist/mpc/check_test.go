package mpc

import (
	"math"
	"testing"

	"pgregory.net/rapid"

	"github.com/corrclust/corrclust/fuzz"
	"github.com/corrclust/corrclust/internal/testkit/testgraph"
	"github.com/corrclust/corrclust/reference"
	"github.com/corrclust/corrclust/spec"
)

// checkOn deals the flows out to the ranks in turn, and returns each rank's verdict.
func checkOn(t rapid.TB, j job, whole *spec.Graph, y spec.Dual) []error {
	return run(t, j, edgesOf(whole), func(g *Graph) error {
		own := spec.Dual{Denominator: y.Denominator}
		for i := g.comm.Rank(); i < len(y.Flows); i += j.ranks {
			own.Flows = append(own.Flows, y.Flows[i])
		}
		return checkDual(g, own)
	})
}

func TestCheckDualAgreesWithSpec(t *testing.T) {
	fuzz.Check(t, func(t *rapid.T) {
		whole := fuzz.Connected(t, 8)
		y := spec.Dual{Denominator: 2}
		for _, triangle := range reference.MaximalTriangles(whole, nil, 4) {
			y.Flows = append(y.Flows, spec.Flow{Triangle: triangle, Weight: rapid.Int64Range(1, 2).Draw(t, "weight")})
		}
		vertex := rapid.Int32Range(0, int32(whole.Vertices()-1))
		extra := spec.NewTriangle(vertex.Draw(t, "centre"), vertex.Draw(t, "u"), vertex.Draw(t, "v"))
		if rapid.Bool().Draw(t, "repeat") {
			extra = y.Flows[0].Triangle
		}
		y.Flows = append(y.Flows, spec.Flow{Triangle: extra, Weight: 1})
		want := spec.CheckDual(whole, y)
		for _, got := range checkOn(t, drawJob(t), whole, y) {
			if (got == nil) != (want == nil) {
				t.Fatalf("got %v, and spec says %v", got, want)
			}
		}
	})
}

func TestCheckDualRejects(t *testing.T) {
	square := testgraph.New(5, 0, 1, 1, 2, 2, 3, 3, 0, 0, 4, 1, 4) // with a roof on 0 and 1
	flow := func(centre, u, v int32, weight int64) spec.Flow {
		return spec.Flow{Triangle: spec.NewTriangle(centre, u, v), Weight: weight}
	}
	dual := func(denominator int64, flows ...spec.Flow) spec.Dual {
		return spec.Dual{Denominator: denominator, Flows: flows}
	}
	for name, y := range map[string]spec.Dual{
		"no denominator":         dual(0),
		"negative weight":        dual(1, flow(1, 0, 2, -1)),
		"unknown vertex":         dual(1, flow(1, 0, 5, 1)),
		"closed triangle":        dual(1, flow(4, 0, 1, 1)),
		"missing edge":           dual(1, flow(4, 0, 2, 1)),
		"overloaded edge":        dual(1, flow(1, 0, 2, 1), flow(2, 1, 3, 1)),
		"overloaded other pair":  dual(1, flow(1, 0, 2, 1), flow(3, 0, 2, 1)),
		"load that wraps around": dual(math.MaxInt64, flow(1, 0, 2, math.MaxInt64), flow(3, 0, 2, math.MaxInt64)),
	} {
		for rank, err := range checkOn(t, job{3, 0}, square, y) {
			if err == nil {
				t.Errorf("%s: rank %d accepts it", name, rank)
			}
		}
	}
}

func TestAResultWithABadLabelIsRefused(t *testing.T) {
	for rank, err := range run(t, job{2, 0}, edgesOf(testgraph.Path(4)), func(g *Graph) error {
		_, err := newResult(g, share(g, []int32{0, 0, 2, 4}), spec.Dual{Denominator: 1})
		return err
	}) {
		if err == nil {
			t.Errorf("rank %d accepts it", rank)
		}
	}
}
