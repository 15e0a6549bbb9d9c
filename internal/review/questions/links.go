package questions

import (
	"math"
	"slices"

	"github.com/corrclust/corrclust/internal/review/explain"
)

// nearShare is the part of the way from the threshold to the worst score in which
// a split pair is a near miss: down to 0.1, for probabilities cut at 0.5. Some
// objectives weigh all the pairs below alike, and hopeless ones would crowd the list.
const nearShare = 0.8

// link is a pair, seen from a record that might move.
type link struct {
	from, to int32
	// strength is how far the score lies on the similar side of the threshold. It
	// is the weight, if there is no threshold.
	strength float64
}

// links chooses the pair that stands for a move.
type links struct {
	// strongest has the movers' best link with each cluster, and position the index
	// of a label in it, from 1.
	strongest []link
	position  []int32
	// weakest is their worst link inside their own cluster.
	weakest link
	// near is the least strength of a near miss.
	near float64
}

func (f *Finder) prepareLinks() {
	f.position = make([]int32, len(f.c))
	if !f.hasThreshold() {
		return
	}
	for _, score := range f.compared.Scores {
		if !math.IsInf(score, 0) {
			f.near = min(f.near, nearShare*f.strengthOf(score))
		}
	}
}

func (f *Finder) hasThreshold() bool {
	return f.in.Threshold != nil && !math.IsInf(*f.in.Threshold, 0) && f.compared.Scores != nil
}

func (f *Finder) strengthOf(score float64) float64 {
	if f.in.Distance {
		return *f.in.Threshold - score
	}
	return score - *f.in.Threshold
}

func (f *Finder) linkOf(from, to int32) link {
	if i, found := slices.BinarySearch(f.compared.Neighbors(from), to); found || !f.hasThreshold() {
		return f.linkAt(from, to, i)
	}
	return link{from, to, f.near}
}

// linkAt takes the index of to among the neighbours of from.
func (f *Finder) linkAt(from, to int32, i int) link {
	if f.hasThreshold() {
		return link{from, to, f.strengthOf(f.compared.Scores[int(f.compared.FirstArc(from))+i])}
	}
	return link{from, to, float64(f.in.Problem.Weight(from, to))}
}

// findLinks takes a group or a whole cluster. Its findings last until forgetLinks.
func (f *Finder) findLinks(movers []int32) {
	own, leader := f.c[movers[0]], f.Group(movers[0])[0]
	whole := len(movers) == len(f.Members(own))
	f.weakest = link{strength: math.Inf(1)}
	for _, from := range movers {
		for i, to := range f.compared.Neighbors(from) {
			label := f.c[to]
			if label == own && (whole || f.Group(to)[0] == leader) || f.in.Problem.SameSource(from, to) {
				continue
			}
			l := f.linkAt(from, to, i)
			if label == own && l.strength < f.weakest.strength {
				f.weakest = l
			}
			if f.position[label] == 0 {
				f.strongest = append(f.strongest, l)
				f.position[label] = int32(len(f.strongest))
			} else if best := &f.strongest[f.position[label]-1]; l.strength > best.strength {
				*best = l
			}
		}
	}
}

func (f *Finder) forgetLinks() {
	for _, l := range f.strongest {
		f.position[f.c[l.to]] = 0
	}
	f.strongest = f.strongest[:0]
}

// linkWith returns the pair that speaks most for a move, if any speaks for it at
// all. For leaving, where no pair may, it is the one that holds the movers most.
func (f *Finder) linkWith(label, own int32) (l link, found bool) {
	leaving := label == explain.Alone
	if leaving && f.weakest.strength < 0 {
		return f.weakest, true
	}
	if leaving {
		label = own
	}
	if f.position[label] == 0 {
		return l, false
	}
	l = f.strongest[f.position[label]-1]
	return l, leaving || l.strength >= f.near || f.in.Problem.Weight(l.from, l.to) > 0
}
