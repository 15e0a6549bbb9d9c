package bound

import "github.com/corrclust/corrclust/internal/core/portable"

// stage says which rows are sought. Cheap rows come first: small ones, of the
// family that suits the problem, and only if they are much violated.
type stage struct {
	families
	rounds int
	// loadedRounds is the number that an earlier run had made, if this one resumed it.
	loadedRounds int
	// starsSince and sidesSince are the rounds in which those families came in.
	starsSince, sidesSince int
	// widened counts the times that the limits on size were doubled.
	widened int
	// fineness divides the violation that is worth a row, beyond what the rounds do.
	fineness float64

	leastExcess             float64
	mostLeaves, mostMembers int
	// pathWork limits the search for one cycle, and ballWork that around a vertex.
	pathWork, ballWork float64
}

type families struct{ stars, sides, cycles, looseCycles bool }

func (f families) paths() bool { return f.cycles || f.looseCycles }

func (e *Engine) firstStage() stage {
	s := stage{fineness: 1}
	switch n := e.p.Vertices(); {
	case e.Packing:
		s.stars = true
	case e.dense || n <= int(X.Tiny):
		s.stars, s.sides = true, n <= int(X.Small)
	case e.p.Lambda() == 0:
		s.cycles = true
		for v := range int32(n) {
			s.looseCycles = s.looseCycles || e.p.Source(v) >= 0
		}
	case e.mean.attraction > X.LooseAt*e.mean.repulsion:
		s.looseCycles = true
	default:
		s.stars = true
	}
	s.update(e.Packing)
	return s
}

func (s *stage) update(packing bool) {
	growth := func(factor float64) float64 { return portable.Pow(factor, float64(min(s.rounds, 64))) }
	s.leastExcess = max(X.Excess/float64(s.rounds+4)/s.fineness, finestExcess)
	s.pathWork, s.ballWork = X.PathWork*growth(X.PathGrow), min(X.Ball*growth(X.BallGrow), X.BallMax)
	s.mostLeaves = min(int(X.Leaves0+float64(float64(s.rounds-s.starsSince)*X.LeafRate))<<s.widened, leafLimit(packing))
	s.mostMembers = int(min(X.Members0+float64(float64(s.rounds-s.sidesSince)*X.MemberRate), X.Members)) << s.widened
}

// finestExcess is well above the rounding errors of a search in float32.
const finestExcess = 1e-5

func leafLimit(packing bool) int {
	if packing {
		return int(X.Leaves)
	}
	return 4 * int(X.Leaves)
}

// escalate lets in more rows, and reports whether there were any to let in.
func (e *Engine) escalate() bool {
	n := int64(e.p.Vertices())
	// Stars over pairs that weigh nothing would flood a sparse problem with rows.
	floods := e.p.Lambda() == 0 && n > int64(X.Flood) && 16*int64(e.listed) < n*n
	switch {
	case !e.stars && !floods:
		e.stars, e.starsSince, e.looseCycles = true, e.rounds, e.looseCycles && e.p.Lambda() == 0
	case e.frozen.smallest() <= leafLimit(e.Packing) && e.mostLeaves < leafLimit(e.Packing):
		e.widened++
	case e.stars && !e.sides && !e.Packing:
		e.sides, e.sidesSince = true, e.rounds
	default:
		return false
	}
	return true
}
