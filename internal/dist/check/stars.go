package check

import (
	"math/bits"
	"slices"

	"github.com/corrclust/corrclust/internal/dist/comm"
	"github.com/corrclust/corrclust/internal/dist/shard"
	"github.com/corrclust/corrclust/internal/files/resultfile"
	"github.com/corrclust/corrclust/spec"
)

// Stars is [spec.CheckCertificate] for stars that may be on any ranks. lines, unless
// nil, has the line of each star of the lists in turn.
//
// Each star goes to the owners of its members, and each pair is checked at its home.
func Stars(p *shard.Problem, denominator int64, lines []int, lists ...*shard.Stars) (bound int64, err error) {
	switch {
	case !p.HasUnitWeights():
		return 0, resultfile.Rejection("a certificate of version 1 is for the unweighted objective")
	case denominator <= 0:
		return 0, resultfile.Rejection("the denominator is not positive")
	}
	c := &starChecker{p: p, denominator: denominator}
	c.collect(lines, lists)
	if err := c.verdict(p.Names); err != nil {
		return 0, err
	}
	if comm.Sum(p.Comm, c.index()) > spec.MaxCertificateWork {
		return 0, spec.ErrCertificateTooLarge
	}
	for row := range p.Rows() {
		c.checkPairsAt(row)
	}
	if err := c.verdict(p.Names); err != nil {
		return 0, err
	}
	return shard.RoundUp(shard.Weight(p.Comm, lists...), denominator), nil
}

type starChecker struct {
	faults
	p           *shard.Problem
	denominator int64
	// blocks hold the stars with a member here. They are never copied to grow.
	blocks [][]int32
	// starsAt has the stars of each row, the largest first, from first[row] on.
	starsAt []place
	first   []int
	pairs   pairTable
}

// place is where a star starts.
type place struct{ block, offset int32 }

// star is laid out as it travels: these fields, and then the members in increasing order.
type star []int32

const (
	sizeField = iota
	centreField
	weightField // in two halves
	_
	lineField // likewise
	_
	fields
)

func (s star) centre() int32    { return s[centreField] }
func (s star) members() []int32 { return s[fields:] }
func (s star) weight() int64    { return s.wide(weightField) }
func (s star) line() int        { return int(s.wide(lineField)) }

func (s star) wide(field int) int64 { return int64(s[field])<<32 | int64(uint32(s[field+1])) }

func (c *starChecker) star(at place) star {
	s := c.blocks[at.block][at.offset:]
	return s[:fields+s[sizeField]]
}

// collect checks what a star must satisfy by itself, and sends it on.
func (c *starChecker) collect(lines []int, lists []*shard.Stars) {
	comm.SendLists(c.p.Comm, func(post func(int, int64, []int32)) {
		var s star
		for _, list := range lists {
			for given := range list.All() {
				var line int64
				if lines != nil {
					line, lines = int64(lines[0]), lines[1:]
				}
				s = append(s[:0], int32(1+len(given.Leaves)), given.Centre, int32(given.Weight>>32), int32(given.Weight), int32(line>>32), int32(line), given.Centre)
				s = append(s, given.Leaves...)
				if slices.Sort(s.members()); !c.isSound(s) {
					continue
				}
				last := -1
				for _, v := range s.members() {
					if owner := c.p.Owner(v); owner != last {
						post(owner, 0, s)
						last = owner
					}
				}
			}
		}
	}, func(_ int, _ int64, s []int32) {
		const blockSize = 1 << 16
		if last := len(c.blocks) - 1; last < 0 || cap(c.blocks[last])-len(c.blocks[last]) < len(s) {
			c.blocks = append(c.blocks, make([]int32, 0, max(len(s), blockSize)))
		}
		c.blocks[len(c.blocks)-1] = append(c.blocks[len(c.blocks)-1], s...)
	})
}

func (c *starChecker) isSound(s star) bool {
	members := s.members()
	switch {
	case s.weight() <= 0:
		c.add(s.line(), "the weight is not positive")
	case s.weight() > c.denominator:
		c.add(s.line(), "the weight exceeds the denominator")
	case len(members) < 3:
		c.add(s.line(), "a star needs two leaves or more")
	case !c.p.Has(members[0]) || !c.p.Has(members[len(members)-1]):
		c.add(s.line(), "no such vertex")
	default:
		for i := 1; i < len(members); i++ {
			if members[i] == members[i-1] {
				c.add(s.line(), "a vertex is repeated", members[i])
				return false
			}
		}
		return true
	}
	return false
}

// index lists the stars of each row, and returns the work that lies ahead, as spec counts it.
func (c *starChecker) index() (work int64) {
	eachMember := func(visit func(row int32, at place)) {
		for block, content := range c.blocks {
			for at := (place{int32(block), 0}); int(at.offset) < len(content); at.offset += int32(len(c.star(at))) {
				for _, v := range c.star(at).members() {
					if row := c.p.Row(v); row >= 0 && row < c.p.Rows() {
						visit(row, at)
					}
				}
			}
		}
	}
	// Stars are counted two places ahead, so that filling leaves each start in place.
	c.first = make([]int, c.p.Rows()+2)
	eachMember(func(row int32, _ place) { c.first[row+2]++ })
	for row := range c.p.Rows() {
		c.first[row+2] += c.first[row+1]
	}
	c.starsAt = make([]place, c.first[c.p.Rows()+1])
	eachMember(func(row int32, at place) {
		c.starsAt[c.first[row+1]] = at
		c.first[row+1]++
	})
	for row := range c.p.Rows() {
		stars := c.starsAt[c.first[row]:c.first[row+1]]
		for i := 1; i < len(stars); i++ {
			if len(c.star(stars[i])) > len(c.star(stars[0])) {
				stars[0], stars[i] = stars[i], stars[0]
			}
			work = min(work+int64(len(c.star(stars[i]).members())), spec.MaxCertificateWork+1)
		}
	}
	return work
}

// checkPairsAt checks the pairs that are at home at a row. Its largest star is walked
// only where that is cheaper than searching it, so it may be of any size.
func (c *starChecker) checkPairsAt(row int32) {
	u, stars := c.p.Vertex(row), c.starsAt[c.first[row]:c.first[row+1]]
	if len(stars) == 0 {
		return
	}
	atHome := func(v int32) bool { return v != u && shard.NewPair(u, v).Home == u }
	most := len(c.p.Away(row))
	for _, at := range stars[1:] {
		most += len(c.star(at).members())
	}
	c.pairs.reset(min(most, int(c.p.Vertices())))
	for _, v := range c.p.Away(row) {
		c.pairs.add(v).similar = true
	}
	for _, at := range stars {
		// These are the pairs of u that must be similar.
		s := c.star(at)
		others := s[centreField : centreField+1]
		if s.centre() == u {
			others = s.members()
		}
		for _, v := range others {
			if atHome(v) && !c.pairs.find(v).similar {
				c.add(s.line(), "a centre and its leaf are not similar", s.centre(), u+v-s.centre())
			}
		}
	}
	for _, at := range stars[1:] {
		s := c.star(at)
		for _, v := range s.members() {
			if atHome(v) {
				c.charge(s, u, c.pairs.add(v))
			}
		}
	}
	// A pair that only the largest star has is dissimilar, and within the denominator.
	largest := c.star(stars[0])
	if len(largest) <= len(c.pairs.slots) {
		for _, v := range largest.members() {
			if pair := c.pairs.find(v); pair.used {
				c.charge(largest, u, pair)
			}
		}
		return
	}
	for i := range c.pairs.slots {
		if pair := &c.pairs.slots[i]; pair.used {
			if _, found := slices.BinarySearch(largest.members(), pair.other); found {
				c.charge(largest, u, pair)
			}
		}
	}
}

func (c *starChecker) charge(s star, u int32, pair *pairState) {
	switch v := pair.other; {
	case pair.similar && u != s.centre() && v != s.centre():
		c.add(s.line(), "two leaves are similar", min(u, v), max(u, v))
	case s.weight() > c.denominator-pair.load: // the sum itself could overflow
		c.add(s.line(), "the weights on a pair exceed the denominator", min(u, v), max(u, v))
	default:
		pair.load += s.weight()
	}
}

// pairTable is an open hash table of the pairs of one vertex.
type pairTable struct{ slots []pairState }

type pairState struct {
	load          int64
	other         int32
	used, similar bool
}

// reset empties the table, and makes room for so many pairs.
func (t *pairTable) reset(most int) {
	size := 1 << bits.Len(uint(most+most/4))
	t.slots = slices.Grow(t.slots[:0], size)[:size]
	clear(t.slots)
}

// find returns the slot of a pair, which is unused if the table lacks it.
func (t *pairTable) find(other int32) *pairState {
	for i := uint64(other) * 0x9e3779b97f4a7c15 >> 32; ; i++ {
		if slot := &t.slots[i&uint64(len(t.slots)-1)]; !slot.used || slot.other == other {
			return slot
		}
	}
}

func (t *pairTable) add(other int32) *pairState {
	slot := t.find(other)
	slot.other, slot.used = other, true
	return slot
}
