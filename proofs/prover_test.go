package proofs

import (
	"math"
	"math/big"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/corrclust/corrclust/fuzz"
	"github.com/corrclust/corrclust/spec"
)

// These tests are about the prover: a proof is worth no more than it is.

var families = []family{similarPair, dissimilarPair, noneSimilar, oneSimilar, open, closed}

func drawFraction(t *rapid.T, low, high int64, label string) *big.Rat {
	denominator := rapid.Int64Range(1, 30).Draw(t, label+" denominator")
	return big.NewRat(rapid.Int64Range(low*denominator, high*denominator).Draw(t, label), denominator)
}

// drawSlope reaches each arrangement of the knee: beyond 1, and on either side of 1/2.
func drawSlope(t *rapid.T) *big.Rat {
	return big.NewRat(rapid.SampledFrom([]int64{12, 10, 20, 7, 11, 15, 19, 25, 40}).Draw(t, "slope in tenths"), 10)
}

func drawPoint(t *rapid.T) (p point) {
	for i := range p {
		p[i] = constant(drawFraction(t, 0, 1, "coordinate"))
	}
	return p
}

func lengthsOf(sides []side) (lengths []*big.Rat) {
	for _, s := range sides {
		lengths = append(lengths, s.x.value())
	}
	return lengths
}

func TestProofUsesTheSolversRoundingFunctions(t *testing.T) {
	for lengths := range grid(1, 600) {
		x, _ := lengths[0].Float64()
		for _, similar := range []bool{true, false} {
			want, _ := separation(similar, lengths[0], paperSlope).Float64()
			if got := spec.Separation(similar, x); math.Abs(got-want) > 1e-15 {
				t.Fatalf("similar %v, x = %v: the solver uses %v, and the proof %v", similar, x, got, want)
			}
		}
	}
}

func TestPatchesStayInTheDomainAndAgreeWithTheCoins(t *testing.T) {
	fuzz.Check(t, func(t *rapid.T) {
		slope, at := drawSlope(t), drawPoint(t)
		for _, f := range families {
			for _, sidesAt := range f.patches(slope) {
				lengths := lengthsOf(sidesAt(at))
				outOfRange := func(x *big.Rat) bool { return x.Sign() < 0 || complement(x).Sign() < 0 }
				if !f.contains(lengths) || slices.ContainsFunc(lengths, outOfRange) {
					t.Fatalf("%v is not among the %s", lengths, f.name)
				}
				alg, lp := totals(sidesAt(at)...)
				wantALG, wantLP := evaluate(f.signs, lengths, slope)
				if alg.value().Cmp(wantALG) != 0 || lp.value().Cmp(wantLP) != 0 {
					t.Fatalf("%s at %v: the formulas give %v and %v, the coins %v and %v", f.name, lengths, alg, lp, wantALG, wantLP)
				}
			}
		}
	})
}

func TestPatchesCoverTheDomain(t *testing.T) {
	fuzz.Check(t, func(t *rapid.T) {
		slope, target := drawSlope(t), drawPoint(t)
		lengths := []*big.Rat{target[0].value(), target[1].value(), target[2].value()}
		for _, f := range families {
			covers := func(p patch) bool { return reaches(p, lengths[:len(f.signs)]) }
			if f.contains(lengths) && !slices.ContainsFunc(f.patches(slope), covers) {
				t.Fatalf("no patch of the %s holds %v", f.name, lengths)
			}
		}
	})
}

// reaches inverts a patch. Length i is linear in coordinate i, and depends on no later one.
func reaches(sidesAt patch, lengths []*big.Rat) bool {
	at := point{zero, zero, zero}
	for i, x := range lengths {
		low := sidesAt(at)[i].x
		at[i] = one
		high := sidesAt(at)[i].x
		if x.Cmp(low.value()) < 0 || x.Cmp(high.value()) > 0 {
			return false
		}
		if width := high.minus(low).value(); width.Sign() > 0 {
			at[i] = constant(new(big.Rat).Quo(constant(x).minus(low).value(), width))
		}
	}
	return true
}

func TestUpperBoundIsNeverExceeded(t *testing.T) {
	fuzz.Check(t, func(t *rapid.T) {
		// f is a product of three linear forms.
		var forms [3][variables + 1]polynomial
		for i := range forms {
			for j := range forms[i] {
				forms[i][j] = constant(drawFraction(t, -2, 2, "coefficient"))
			}
		}
		f := func(at point) polynomial {
			product := one
			for _, c := range forms {
				product = product.times(c[0].times(at[0]).plus(c[1].times(at[1])).plus(c[2].times(at[2])).plus(c[3]))
			}
			return product
		}
		bound := upperBound(f(point{variable(0), variable(1), variable(2)}))
		for x := range grid(variables, 3) {
			if value := f(point{constant(x[0]), constant(x[1]), constant(x[2])}).value(); value.Cmp(bound) > 0 {
				t.Fatalf("the value %v at %v exceeds the bound %v", value, x, bound)
			}
		}
	})
}

// A peak at 1/3 is never a corner, so one that just touches 0 cannot be settled.
func TestDecideOnAPeakInsideTheCube(t *testing.T) {
	for height, want := range map[int64]Verdict{-1: Proved, 0: Undecided, 1: Refuted} {
		f := func(at point) polynomial {
			x, y := at[1].minus(fraction(1, 3)), at[2].minus(fraction(2, 3))
			return fraction(height, 1e9).minus(x.times(x)).minus(y.times(y))
		}
		verdict, witness := decide(f)
		if verdict != want || verdict == Refuted && f(witness).value().Sign() <= 0 {
			t.Errorf("a peak of height %d·10⁻⁹ is %v at %v, want %v", height, verdict, witness, want)
		}
	}
}

func TestVerdictsAgreeWithTheGridForAnyRatioAndSlope(t *testing.T) {
	fuzz.Check(t, func(t *rapid.T) {
		f := rapid.SampledFrom([]family{open, open, closed, oneSimilar, similarPair}).Draw(t, "family")
		q := inequality{f, drawFraction(t, 2, 4, "ratio"), drawSlope(t)}
		switch verdict, witness := q.searchDomain(); verdict {
		case Proved:
			if counterexample := q.searchGrid(7); counterexample != nil {
				t.Fatalf("proved, although %s", q.describe(counterexample))
			}
		case Refuted:
			if !q.contains(witness) || q.excessAt(witness).Sign() <= 0 {
				t.Fatalf("refuted, but only because %s", q.describe(witness))
			}
		case Undecided:
			q.ratio.Add(q.ratio, big.NewRat(1, 1000))
			if verdict, _ := q.searchDomain(); verdict != Proved {
				t.Fatalf("undecided although not tight: a slightly larger ratio is %v", verdict)
			}
		}
	})
}

// At slope 2, ALG - 2·LP on open triangles is -(1-c)² - 3(a-b)² where c = a+b.
// It peaks at 0 so flatly that no box around the peak settles the matter.
func TestAFlatPeakIsLeftUndecided(t *testing.T) {
	if testing.Short() {
		t.Skip("spends the whole budget of boxes")
	}
	for ratio, want := range map[int64]Verdict{1999: Refuted, 2000: Undecided, 2001: Proved} {
		if got := (inequality{open, big.NewRat(ratio, 1000), big.NewRat(2, 1)}).check(""); got.Verdict != want {
			t.Errorf("got %+v, want %v", got, want)
		}
	}
}

func TestProveRefusesNumbersThatAreNotPositive(t *testing.T) {
	for _, options := range []Options{{Ratio: new(big.Rat)}, {Slope: new(big.Rat)}, {Slope: big.NewRat(-1, 3)}} {
		if findings, err := Prove(options); err == nil {
			t.Errorf("%+v gives %v", options, findings)
		}
	}
}

func TestOnlyThePapersConstantsGetItsFurtherClaims(t *testing.T) {
	for _, options := range []Options{{Ratio: big.NewRat(3, 1)}, {Slope: big.NewRat(1, 2)}} {
		if findings, err := Prove(options); len(findings) != 6 || err != nil {
			t.Errorf("%+v gives %d findings, %v; want 6", options, len(findings), err)
		}
	}
}
