package graphfile

import (
	"fmt"
	"math"
	"strconv"

	"github.com/corrclust/corrclust/internal/core/grow"
	"github.com/corrclust/corrclust/internal/files/ids"
	"github.com/corrclust/corrclust/internal/files/table"
	"github.com/corrclust/corrclust/internal/files/textfile"
	"github.com/corrclust/corrclust/spec"
)

// sidePrefixes keep the two sides of a bipartite graph apart.
var sidePrefixes = [2]string{"left:", "right:"}

// builder gathers what a reader finds, and applies the rules that all formats share.
type builder struct {
	Options
	// listing has pairs of keys until it is finished.
	listing Listing
	ids     ids.Set
	// numbered vertices, from 1 on each side, exist without being in a pair.
	// They are made last, so that a false claim allocates nothing.
	numbered [2]int64
	scored   bool
	datasets bool // the ids start with the name of a dataset
	// claim is a count of pairs that a header gives, in a format where it may
	// mean rows or different pairs.
	claim *claim
	// file is being read, and its first row is at fileStart among the pairs.
	file      string
	fileStart int
	fields    *fieldKeeper
	scratch   []byte
}

type claim struct {
	line  int
	pairs int64
	// advice follows the message if the count is wrong.
	advice string
}

func (b *builder) noticef(format string, args ...any) {
	b.listing.Notices = append(b.listing.Notices, fmt.Sprintf(format, args...))
}

// key adds the id on one side of a pair.
func (b *builder) key(side int, id []byte) ids.Key {
	if b.Bipartite == table.Yes {
		b.scratch = append(append(b.scratch[:0], sidePrefixes[side]...), id...)
		id = b.scratch
	}
	return b.ids.Add(id)
}

func (b *builder) numberKey(side int, number int64) ids.Key {
	if b.Bipartite == table.Yes {
		var digits [20]byte
		return b.key(side, strconv.AppendInt(digits[:0], number, 10))
	}
	return b.ids.AddNumber(number)
}

// rows returns the number of pairs added.
func (b *builder) rows() int64 { return int64(len(b.listing.Pairs)) }

// add adds a pair. Its score counts only if b.scored is set.
func (b *builder) add(u, v ids.Key, score float64, line int) error {
	l := &b.listing
	if len(l.Pairs) >= MaxPairs || b.ids.Len() > MaxVertices {
		return checkSize(int64(b.ids.Len()), int64(len(l.Pairs)+1), line)
	}
	l.Pairs = grow.Append(l.Pairs, spec.Pair{U: u, V: v})
	if b.scored {
		b.addScore(score, line)
	}
	return nil
}

func (b *builder) addScore(score float64, line int) {
	l := &b.listing
	here := func() Place { return Place{Score: score, File: b.file, Line: line, Row: len(l.Pairs) - b.fileStart} }
	switch {
	case l.Least == nil:
		l.Scores, l.Least, l.Greatest = make([]float64, 0, cap(l.Pairs)), new(here()), new(here())
	case score < l.Least.Score:
		*l.Least = here()
	case score > l.Greatest.Score:
		*l.Greatest = here()
	}
	if math.IsInf(score, 0) && l.FirstInfinite == nil {
		l.FirstInfinite = new(here())
	}
	l.Scores = grow.Append(l.Scores, score)
}

func checkSize(vertices, pairs int64, line int) error {
	switch {
	case vertices > MaxVertices:
		return textfile.Errorf(line, "%d vertices are more than the limit of %d", vertices, MaxVertices)
	case pairs > MaxPairs:
		return textfile.Errorf(line, "%d pairs are more than the limit of %d", pairs, MaxPairs)
	}
	return nil
}

// finish numbers the ids, and checks what the header claims.
func (b *builder) finish() (*Listing, error) {
	if c := b.claim; c != nil && b.rows() < c.pairs {
		return nil, textfile.Errorf(c.line, "the header promises %s but the file has %d, so it may be truncated%s", textfile.Count(c.pairs, "pair"), b.rows(), c.advice)
	}
	for side, count := range b.numbered {
		for number := range count {
			b.numberKey(side, number+1)
		}
	}
	b.listing.IDs = b.ids.Table()
	if b.listing.IDs.Len() == 0 {
		b.noticef("the input has no records")
	}
	b.noticeLookalikes(b.listing.IDs)
	l := b.listing // a copy, which lets the builder be freed
	renumber(l.IDs, l.Pairs)
	if b.scored && l.Scores == nil {
		l.Scores = []float64{}
	}
	if b.fields != nil {
		l.Fields = b.fields.fields(l.IDs)
	}
	if c := b.claim; c != nil && c.pairs != b.rows() {
		g, err := l.Graph()
		if err != nil {
			return nil, err
		}
		if distinct := int64(g.Edges()); c.pairs < distinct || c.pairs > distinct+int64(l.Loops()) {
			return nil, textfile.Errorf(c.line, "the header promises %s but the file has %d%s", textfile.Count(c.pairs, "pair"), b.rows(), c.advice)
		}
	}
	return &l, nil
}

// Renumber turns pairs of keys into pairs of vertices, in place, and returns their graph.
func Renumber(names *ids.Table, pairs []spec.Pair) (*spec.Graph, error) {
	renumber(names, pairs)
	return spec.NewGraph(names.Len(), pairs)
}

func renumber(names *ids.Table, pairs []spec.Pair) {
	for i, p := range pairs {
		pairs[i] = spec.Pair{U: names.VertexOf(p.U), V: names.VertexOf(p.V)}
	}
}
