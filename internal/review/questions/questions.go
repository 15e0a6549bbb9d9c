// Package questions finds the pairs that a person should judge first: those that
// the cheapest moves would join or split.
package questions

import (
	"cmp"
	"slices"

	"github.com/corrclust/corrclust/internal/objective"
	"github.com/corrclust/corrclust/internal/review/explain"
	"github.com/corrclust/corrclust/internal/review/overruled"
	"github.com/corrclust/corrclust/spec"
)

// Move is a way to reverse the decision on a pair. Each obeys the constraints.
type Move string

// The moves of a record, which takes along those that must stay with it.
const (
	// Leave goes to a cluster of its own, and Join to that of Target.
	Leave Move = "leave"
	Join  Move = "join"
	// Merge takes the record's whole cluster to that of Target.
	Merge Move = "merge"
	// Divide takes the Part of its cluster that has the record to a new cluster.
	Divide Move = "divide"
	// Oust takes the place of Target, which is left alone, and Swap trades places with it.
	Oust Move = "oust"
	Swap Move = "swap"
)

// Question asks whether two records are the same.
type Question struct {
	Record, Other int32
	// Move reverses the clustering's answer, and changes its cost by Change.
	Move   Move
	Target int32
	Part   Part
	Change int64
	// support is how far the pair's own score backs that answer.
	support float64
}

// Pair returns the two records in order.
func (q Question) Pair() spec.Pair { return spec.NewPair(q.Record, q.Other) }

func compare(a, b Question) int {
	return cmp.Or(cmp.Compare(a.Change, b.Change), cmp.Compare(a.support, b.support), a.Pair().Compare(b.Pair()),
		cmp.Compare(a.Move, b.Move), cmp.Compare(b.Record, a.Record))
}

// Finder looks for questions on a clustering that obeys its problem.
type Finder struct {
	*explain.Prices
	in       *objective.Instance
	c        spec.Clustering
	compared explain.Compared
	links
	// between is scratch space for the weights between the parts of a cluster.
	between [mostDivided][mostDivided]int64
}

// NewFinder needs an instance that has kept its scores, if it had any.
func NewFinder(in *objective.Instance, c spec.Clustering) (*Finder, error) {
	compared, err := explain.NewCompared(in)
	if err != nil {
		return nil, err
	}
	f := &Finder{Prices: explain.NewPrices(in.Problem, c, compared.Graph), in: in, c: c, compared: compared}
	f.prepareLinks()
	return f, nil
}

// Closest returns at most so many questions, each on another pair, the cheapest
// move first. A record or a cluster asks about one pair for its best move, since
// one answer settles many pairs. Other overruled pairs fill what room is left.
func (f *Finder) Closest(most int) []Question {
	list := shortlist{most: most}
	for v := range int32(len(f.c)) {
		group, cluster := f.Group(v), f.Members(f.c[v])
		if group[0] == v {
			f.askForBestMove(&list, group, Join)
		}
		if cluster[0] == v && len(cluster) > len(group) {
			f.askForBestMove(&list, cluster, Merge)
			f.askForDivision(&list, cluster)
		}
	}
	list.settle()

	asked := map[spec.Pair]bool{}
	for _, q := range list.questions {
		asked[q.Pair()] = true
	}
	tries := most
	for pair := range overruled.NewList(f.in, f.c).All() {
		if len(list.questions) == most || tries == 0 {
			break
		}
		if !asked[pair.Pair] {
			list.questions, tries = append(list.questions, f.cheapestReversal(pair.Pair)...), tries-1
		}
	}
	list.settle()
	return list.questions
}

func (f *Finder) askForBestMove(list *shortlist, movers []int32, join Move) {
	choices := f.Choices(movers)
	f.findLinks(movers)
	defer f.forgetLinks()
	for _, place := range choices.Alternatives {
		if link, found := f.linkWith(place.Label, choices.Current.Label); found {
			list.add(f.question(link, join, place, choices.Current))
			break
		}
	}
	for _, place := range choices.Barred {
		if link, found := f.linkWith(place.Label, choices.Current.Label); found && len(movers) == 1 {
			if exchange, allowed := f.Exchange(movers[0], place.Obstacle); allowed {
				q := f.question(link, Oust, place.Place, choices.Current)
				if q.Target, q.Change = place.Rival, exchange.Change; exchange.Swap {
					q.Move = Swap
				}
				list.add(q)
			}
		}
	}
}

// cheapestReversal returns one question, or none if no record of the pair can reverse it.
func (f *Finder) cheapestReversal(pair spec.Pair) []Question {
	var found []Question
	for _, l := range [2]link{f.linkOf(pair.U, pair.V), f.linkOf(pair.V, pair.U)} {
		if slices.Contains(f.Group(l.from), l.to) {
			return nil
		}
		choices := f.Choices(f.Group(l.from))
		for _, place := range choices.Alternatives {
			if f.c[l.to] == place.Label || f.c[l.to] == choices.Current.Label {
				found = append(found, f.question(l, Join, place, choices.Current))
				break
			}
		}
	}
	slices.SortFunc(found, compare)
	return found[:min(len(found), 1)]
}

func (f *Finder) question(l link, join Move, to, current explain.Place) Question {
	q := Question{Record: l.from, Other: l.to, Move: Leave, Target: l.from, Change: to.Cost - current.Cost, support: l.strength}
	if to.Label != explain.Alone {
		q.Move, q.Target = join, f.Members(to.Label)[0]
	}
	if f.c[l.from] != f.c[l.to] {
		q.support = -q.support
	}
	return q
}

// shortlist keeps the first of many questions.
type shortlist struct {
	most      int
	questions []Question
	// last is the last of them, once there are enough.
	last *Question
}

func (s *shortlist) isTooDear(change int64) bool { return s.last != nil && change > s.last.Change }

func (s *shortlist) add(q Question) {
	if s.last != nil && compare(q, *s.last) > 0 {
		return
	}
	if s.questions = append(s.questions, q); len(s.questions) > 2*s.most {
		s.settle()
	}
}

// settle sorts the questions, and drops the repeated pairs and the excess.
func (s *shortlist) settle() {
	slices.SortFunc(s.questions, compare)
	seen := map[spec.Pair]bool{}
	s.questions = slices.DeleteFunc(s.questions, func(q Question) bool {
		if len(seen) == s.most || seen[q.Pair()] {
			return true
		}
		seen[q.Pair()] = true
		return false
	})
	if s.most > 0 && len(s.questions) == s.most {
		s.last = new(s.questions[s.most-1])
	}
}
