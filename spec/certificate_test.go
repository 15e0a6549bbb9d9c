package spec_test

import (
	"errors"
	"math"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/corrclust/corrclust/fuzz"
	"github.com/corrclust/corrclust/internal/core/rng"
	"github.com/corrclust/corrclust/internal/testkit/testgraph"
	"github.com/corrclust/corrclust/reference"
	"github.com/corrclust/corrclust/spec"
	"github.com/corrclust/corrclust/spec/literal"
)

func star(weight int64, centre int32, leaves ...int32) spec.Star {
	return spec.Star{Weight: weight, Centre: centre, Leaves: leaves}
}

func packing(denominator int64, stars ...spec.Star) spec.Certificate {
	return spec.Certificate{Denominator: denominator, Stars: stars}
}

var checkers = []func(*spec.Graph, spec.Certificate) (int64, error){spec.CheckCertificate, literal.Bound}

func TestCertificateTwins(t *testing.T) {
	// Vertex 0 is similar to 1, 2, 3 and 4; so are 3-4, and 5 to 1 and 2.
	g := testgraph.New(6, 0, 1, 0, 2, 0, 3, 0, 4, 3, 4, 5, 1, 5, 2)
	const huge = math.MaxInt64
	one := packing(1, star(1, 0, 1, 2))
	for name, tc := range map[string]struct {
		good  spec.Certificate
		bound int64
		bad   spec.Certificate
		want  spec.Violation
	}{
		"zero denominator":     {packing(1), 0, packing(0), rejection("denominator is not positive", 0)},
		"negative denominator": {one, 1, packing(-1, star(-1, 0, 1, 2)), rejection("denominator is not positive", 0)},
		"zero weight":          {one, 1, packing(1, star(0, 0, 1, 2)), rejection("weight is not positive", 1)},
		"negative weight":      {one, 1, packing(1, star(-1, 0, 1, 2)), rejection("weight is not positive", 1)},
		"heavy star":           {one, 1, packing(1, star(2, 0, 1, 2)), rejection("weight exceeds", 1)},
		"one leaf":             {one, 1, packing(1, star(1, 0, 1)), rejection("two leaves or more", 1)},
		"unknown leaf":         {one, 1, packing(1, star(1, 0, 1, 6)), rejection("no such vertex", 1, 6)},
		"unknown centre":       {one, 1, packing(1, star(1, -1, 1, 2)), rejection("no such vertex", 1, -1)},
		"repeated leaf":        {one, 1, packing(1, star(1, 0, 1, 2, 1)), rejection("repeated", 1, 1)},
		"centre as leaf":       {one, 1, packing(1, star(1, 0, 1, 0)), rejection("repeated", 1, 0)},
		"distant leaf":         {one, 1, packing(1, star(1, 0, 3, 5)), rejection("not similar", 1, 0, 5)},
		"similar leaves": {
			packing(1, star(1, 0, 3, 2, 1)), 2,
			packing(1, star(1, 0, 3, 2, 4)), rejection("two leaves are similar", 1, 3, 4),
		},
		"similar leaves in a smaller star": {
			packing(2, star(1, 0, 1, 2, 3), star(1, 0, 3, 1)), 2,
			packing(2, star(1, 0, 1, 2, 3), star(1, 0, 3, 4)), rejection("two leaves are similar", 2, 3, 4),
		},
		"overloaded edge": {
			packing(3, star(2, 0, 1, 2), star(1, 0, 1, 3)), 1,
			packing(3, star(2, 0, 1, 2), star(2, 0, 1, 3)), rejection("on a pair exceed", 2, 0, 1),
		},
		"overloaded leaf pair": {
			packing(2, star(1, 0, 1, 2), star(1, 5, 1, 2)), 1,
			packing(1, star(1, 0, 1, 2), star(1, 5, 1, 2)), rejection("on a pair exceed", 2, 1, 2),
		},
		"overloaded by a later, larger star": {
			packing(2, star(1, 5, 1, 2), star(1, 0, 1, 2, 3)), 2,
			packing(1, star(1, 5, 1, 2), star(1, 0, 1, 2, 3)), rejection("on a pair exceed", 2, 1, 2),
		},
		"load past 64 bits": {
			packing(huge, star(huge-1, 0, 1, 2), star(1, 0, 1, 2)), 1,
			packing(huge, star(huge, 0, 1, 2), star(1, 0, 1, 2)), rejection("on a pair exceed", 2, 0, 1),
		},
		"total past 64 bits": {
			packing(huge, star(huge, 0, 1, 2, 3)), 2,
			packing(huge-1, star(huge, 0, 1, 2, 3)), rejection("weight exceeds", 1),
		},
	} {
		t.Run(name, func(t *testing.T) {
			bound, accepted := spec.CheckCertificate(g, tc.good)
			_, rejected := spec.CheckCertificate(g, tc.bad)
			wantTwins(t, accepted, rejected, tc.want)
			if bound != tc.bound {
				t.Errorf("the bound is %d, want %d", bound, tc.bound)
			}
			// The literal checker has fewer rules, so it may name another in the same row.
			bound, accepted = literal.Bound(g, tc.good)
			if _, rejected = literal.Bound(g, tc.bad); bound != tc.bound || accepted != nil || blamedRow(rejected) != tc.want.Row {
				t.Errorf("the literal checker gives %d, %v, and for the twin %v", bound, accepted, rejected)
			}
		})
	}
}

// The pair 0-1 is dissimilar, and in both stars. At vertex 0 the larger star is
// searched, not walked; missing the pair there would prove 12.
func TestASmallStarCannotShareALeafPairWithALargeOne(t *testing.T) {
	hub := testgraph.Star(12)
	g := testgraph.FromPairs(14, append(slices.Collect(hub.Pairs()), spec.NewPair(0, 13), spec.NewPair(1, 13), spec.NewPair(12, 13)))
	large, small := star(1, 12, hub.Neighbors(12)...), star(1, 13, 0, 1)
	if _, optimum, err := reference.Optimum(g); optimum != 11 || err != nil {
		t.Fatalf("the optimum is %d (%v), want 11", optimum, err)
	}
	for _, check := range checkers {
		_, accepted := check(g, packing(2, large, small))
		_, rejected := check(g, packing(1, large, small))
		wantTwins(t, accepted, rejected, rejection("on a pair exceed", 2, 0, 1))
	}
}

// Each drawn star is tried on top of those accepted so far, so the checker is
// asked about valid packings and about packings with exactly one bad star.
// Small graphs have a known optimum, and large ones stars that are searched.
func TestCertificateCheckerAgreesWithTheLiteralOne(t *testing.T) {
	for _, vertices := range []int{9, 40} {
		fuzz.Check(t, func(t *rapid.T) {
			g, random := fuzz.Connected(t, vertices), rng.New(spec.Seed(rapid.Uint64().Draw(t, "seed")))
			optimum := int64(g.Edges())
			if g.Vertices() <= 9 {
				_, optimum, _ = reference.Optimum(g)
			}
			unit := rapid.SampledFrom([]int64{1, math.MaxInt64 / 4}).Draw(t, "unit")
			accepted := packing(unit * rapid.Int64Range(1, 4).Draw(t, "denominator"))
			for range 40 {
				s := fuzz.Star(g, random.Below)
				s.Weight = unit * int64(1+random.Below(2))
				c := packing(accepted.Denominator, append(slices.Clip(accepted.Stars), s)...)
				got, err := spec.CheckCertificate(g, c)
				want, wantErr := literal.Bound(g, c)
				if blamedRow(err) != blamedRow(wantErr) || got != want || got > optimum {
					t.Fatalf("%v gives %d, %v; want %d, %v, and at most %d", c, got, err, want, wantErr, optimum)
				}
				if err == nil {
					accepted = c
				}
			}
		})
	}
}

// blamedRow is -1 unless err is a violation.
func blamedRow(err error) int {
	if violation, ok := errors.AsType[*spec.Violation](err); ok {
		return violation.Row
	}
	return -1
}

// The star has 5·10^11 leaf pairs: a checker that walked them would not return.
func TestCertificateWithAMillionLeaves(t *testing.T) {
	leaves := int32(1_000_000)
	if testing.Short() {
		leaves /= 10
	}
	g := testgraph.Star(int(leaves))
	c := packing(1, star(1, leaves, g.Neighbors(leaves)...))
	bound, accepted := spec.CheckCertificate(g, c)
	if bound != int64(leaves)-1 {
		t.Errorf("the bound is %d, want %d", bound, leaves-1)
	}
	twin := testgraph.FromPairs(g.Vertices(), append(slices.Collect(g.Pairs()), spec.Pair{U: leaves / 2, V: leaves - 1}))
	_, rejected := spec.CheckCertificate(twin, c)
	wantTwins(t, accepted, rejected, rejection("two leaves are similar", 1, leaves/2, leaves-1))
}

// Three copies of a star with k members make 2k² of work. The copies overload
// their first pair, so the checker answers at once if it starts at all.
func TestCertificateWorkLimit(t *testing.T) {
	const within = 1 << 17
	for members, wantRefusal := range map[int32]bool{within: false, within + 1: true} {
		g := testgraph.Star(int(members) - 1)
		whole := star(1, members-1, g.Neighbors(members-1)...)
		_, err := spec.CheckCertificate(g, packing(1, whole, whole, whole))
		_, rejected := errors.AsType[*spec.Violation](err)
		if errors.Is(err, spec.ErrCertificateTooLarge) != wantRefusal || rejected == wantRefusal {
			t.Errorf("%d members: got %v; want a refusal: %v", members, err, wantRefusal)
		}
	}
}

// Each leaf is also in a small star. If the large one counted as its work, the
// certificate would be past the limit.
func TestTheLargestStarOfAVertexIsNoWork(t *testing.T) {
	const leaves = 190_000
	g := testgraph.Star(leaves)
	c := packing(2, star(1, leaves, g.Neighbors(leaves)...))
	for v := int32(0); v < leaves; v += 2 {
		c.Stars = append(c.Stars, star(1, leaves, v, v+1))
	}
	if bound, err := spec.CheckCertificate(g, c); bound != leaves*3/4 || err != nil {
		t.Errorf("got %d, %v; want %d", bound, err, leaves*3/4)
	}
}

func TestCheckingLeavesTheCertificateAlone(t *testing.T) {
	leaves := []int32{2, 0, 1, 9}
	if _, err := spec.CheckCertificate(testgraph.Star(3), packing(1, star(1, 3, leaves[:3]...))); err != nil {
		t.Fatal(err)
	}
	if !slices.Equal(leaves, []int32{2, 0, 1, 9}) {
		t.Errorf("the leaves are now %v", leaves)
	}
}
