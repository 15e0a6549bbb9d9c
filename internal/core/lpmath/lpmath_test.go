package lpmath_test

import (
	"math"
	"testing"

	"github.com/corrclust/corrclust/internal/core/lpmath"
)

func TestLengthsKeepTheirRatioToAlphaPastOverflow(t *testing.T) {
	const step, levels = 0.1, 20_000 // α reaches e^1900
	s := lpmath.NewScale(step)
	for range levels {
		s.Raise()
	}
	logAlpha := math.Log(3) + levels*math.Log1p(step)
	if got := s.Log(s.Alpha()); math.Abs(got-logAlpha) > 1e-6 {
		t.Errorf("ln α = %v, want %v", got, logAlpha)
	}
	hits := int(logAlpha / step)
	length := s.Lengths()[hits]
	if got, want := length/s.Alpha(), math.Exp(step*float64(hits)-logAlpha); math.Abs(got-want) > 1e-6 {
		t.Errorf("length/α = %v, want %v", got, want)
	}
	s.Halve()
	if got := s.Lengths()[2*hits]; got != length || s.Lengths()[0] != 1 {
		t.Errorf("after halving, twice the hits give %v, want %v; no hits give %v", got, length, s.Lengths()[0])
	}
}
