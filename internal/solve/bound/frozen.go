package bound

import (
	"math"
	"slices"

	"github.com/corrclust/corrclust/spec"
)

// frozenStars are whole stars of the unweighted problem that are too large to be
// rows yet, since a row takes time quadratic in its leaves. They keep their pairs
// to themselves.
type frozenStars struct {
	// stars has each one's centre, then its leaves.
	stars [][]int32
	// at lists, for each vertex, the stars that have it.
	at    [][]int32
	value float64
}

func (f *frozenStars) set(stars [][]int32, vertices int) {
	f.stars, f.value, f.at = stars, 0, nil
	if len(stars) > 0 {
		f.at = make([][]int32, vertices)
	}
	for i, star := range stars {
		f.value += float64(len(star) - 2)
		for _, v := range star {
			f.at[v] = append(f.at[v], int32(i))
		}
	}
}

// smallest is the least number of leaves.
func (f *frozenStars) smallest() int {
	least := math.MaxInt
	for _, star := range f.stars {
		least = min(least, len(star)-1)
	}
	return least
}

// freezes needs the rows of an unweighted problem to be a packing of stars.
func (e *Engine) freezes(r spec.Row) bool {
	return e.p.IsUnweighted() && r.Side == 1 && r.Multiplier == e.Denominator && len(r.Vertices) > e.mostLeaves+1
}

// freeze takes the weight off the stars' edges, which keeps them out of new rows.
func (e *Engine) freeze(stars [][]int32) {
	e.frozen.set(stars, e.p.Vertices())
	for _, star := range stars {
		for _, leaf := range star[1:] {
			i := e.listedNumber(spec.NewPair(star[0], leaf))
			e.weights[i], e.centres[i] = 0, 0
		}
		e.work += lookUpWork * int64(len(star))
	}
}

// thaw makes rows of the frozen stars that are small enough by now.
func (e *Engine) thaw() {
	if e.frozen.smallest() > e.mostLeaves {
		return
	}
	var thawed []spec.Row
	e.frozen.stars = slices.DeleteFunc(slices.Clone(e.frozen.stars), func(star []int32) bool {
		if len(star) > e.mostLeaves+1 {
			return false
		}
		thawed = append(thawed, spec.Row{Multiplier: e.Denominator, Side: 1, Vertices: star})
		for _, leaf := range star[1:] {
			e.weights[e.listedNumber(spec.NewPair(star[0], leaf))] = 1
		}
		return true
	})
	e.add(thawed)
}

// overlapsFrozen reports whether two of the vertices are in one frozen star.
func (w *worker) overlapsFrozen(vertices []int32) bool {
	if w.e.frozen.at == nil {
		return false
	}
	w.frozen = w.frozen[:0]
	for _, v := range vertices {
		w.frozen = append(w.frozen, w.e.frozen.at[v]...)
	}
	slices.Sort(w.frozen)
	w.work += 8 * int64(len(w.frozen))
	return len(slices.Compact(w.frozen)) < len(w.frozen)
}
