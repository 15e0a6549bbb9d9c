package portable

import (
	"math"
	"math/rand/v2"
	"testing"
)

var functions = []struct {
	name         string
	ours, theirs func(float64) float64
	// fingerprint folds the bits of the results on the arguments below.
	fingerprint uint64
}{
	{"Exp", Exp, math.Exp, 0x6bcd380327c5d7cc},
	{"Exp2", Exp2, math.Exp2, 0xab5bcdf2de3fc09f},
	{"Expm1", Expm1, math.Expm1, 0xd381140b989f0d8f},
	{"Log", Log, math.Log, 0x1c29346cb8dc86aa},
	// math.Log2 loses digits near 1.
	{"Log2", Log2, func(x float64) float64 { return math.Log(x) / math.Ln2 }, 0x2a4e0288254dea11},
	{"Log1p", Log1p, math.Log1p, 0x189623ac7dec1108},
}

// arguments have both signs and every size at which a result is finite, and crowd around 1.
func arguments() []float64 {
	random := rand.New(rand.NewPCG(1, 2))
	var values []float64
	for range 20000 {
		x := math.Ldexp(0.5+float64(random.Float64()/2), random.IntN(60)-50)
		values = append(values, x, -x, 1+x, math.Ldexp(x, random.IntN(1800)-900))
	}
	return values
}

// ulps returns the distance between two numbers in units in the last place.
func ulps(got, want float64) float64 {
	if math.Float64bits(got) == math.Float64bits(want) || math.IsNaN(got) && math.IsNaN(want) {
		return 0
	}
	if want == 0 || math.IsInf(want, 0) || math.IsNaN(want) || math.IsNaN(got) {
		return math.Inf(1)
	}
	return math.Abs(got-want) / (math.Nextafter(math.Abs(want), math.Inf(1)) - math.Abs(want))
}

func TestAgreesWithPackageMath(t *testing.T) {
	special := []float64{0, math.Copysign(0, -1), 1, -1, -2, 709, 711, -700, -800, math.MaxFloat64, math.Inf(1), math.Inf(-1), math.NaN()}
	for _, f := range functions {
		for _, x := range append(arguments(), special...) {
			// Package math may itself be one unit off.
			if got, want := f.ours(x), f.theirs(x); ulps(got, want) > 3 {
				t.Fatalf("%s(%v) = %v, want %v", f.name, x, got, want)
			}
		}
	}
}

func TestBitsAreTheSameEverywhere(t *testing.T) {
	for _, f := range functions {
		var fingerprint uint64
		for _, x := range arguments() {
			if y := f.ours(x); !math.IsNaN(y) {
				fingerprint = (fingerprint ^ math.Float64bits(y)) * 1099511628211
			}
		}
		if fingerprint != f.fingerprint {
			t.Errorf("%s has the fingerprint %#x, want %#x", f.name, fingerprint, f.fingerprint)
		}
	}
}

func TestPowersOfTwoAreExact(t *testing.T) {
	for k := -1074; k <= 1023; k++ {
		power := math.Ldexp(1, k)
		if Log2(power) != float64(k) || Exp2(float64(k)) != power {
			t.Fatalf("2^%d: Log2 gives %v and Exp2 %v", k, Log2(power), Exp2(float64(k)))
		}
	}
}

func TestPow(t *testing.T) {
	for _, c := range [][3]float64{
		{10, 22, 1e22}, {-3, 3, -27}, {0, 0, 1}, {0, 0.5, 0}, {0, -1, math.Inf(1)}, {1, math.Inf(1), 1}, {-2, 0.5, math.NaN()},
	} {
		if got := Pow(c[0], c[1]); ulps(got, c[2]) != 0 {
			t.Errorf("Pow(%v, %v) = %v, want %v", c[0], c[1], got, c[2])
		}
	}
	random := rand.New(rand.NewPCG(3, 4))
	for range 20000 {
		x, y := math.Exp(10*random.NormFloat64()), 3*random.NormFloat64()
		// math.Pow loses about a unit for each unit of y.
		if got, want := Pow(x, y), math.Pow(x, y); ulps(got, want) > 4+math.Abs(y)+3*math.Abs(y*math.Log(x)) {
			t.Fatalf("Pow(%v, %v) = %v, want %v", x, y, got, want)
		}
	}
}
