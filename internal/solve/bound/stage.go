package bound

import (
	"github.com/corrclust/corrclust/internal/core/portable"
	"github.com/corrclust/corrclust/spec"
)

// stage says which rows are sought. Cheap rows come first: small ones, of the
// family that suits the problem, and only if they are much violated.
type stage struct {
	families
	rounds int
	// loadedRounds is the number that an earlier run had made, if this one resumed it.
	loadedRounds int
	// starsSince and sidesSince are the rounds in which those families came in.
	starsSince, sidesSince int
	// firstLeaves is the limit on the leaves of a star when stars come in.
	firstLeaves int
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
	s := stage{fineness: 1, firstLeaves: int(X.Leaves0)}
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
	s.mostLeaves = min((s.firstLeaves+int(float64((s.rounds-s.starsSince)*s.firstLeaves)*X.LeafRate))<<s.widened, leafLimit(packing))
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

// typicalLeaves returns a size of star that suits a packing. Stars much larger than
// those of the start cost time, and gain only once the small ones have settled.
func typicalLeaves(stars []spec.Row) int {
	edges, total := make([]float64, int(X.Leaves)+1), 0.0
	for _, star := range stars {
		leaves := len(star.Vertices) - 1
		share := float64(float64(star.Multiplier) * float64(leaves))
		if leaves < len(edges) {
			edges[leaves], total = edges[leaves]+share, total+share
		}
	}
	leaves := 0
	for sum := 0.0; sum < float64(X.Quantile*total); sum += edges[leaves] {
		leaves++
	}
	return max(leaves, 3)
}
