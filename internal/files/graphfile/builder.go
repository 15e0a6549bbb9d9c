package graphfile

import (
	"errors"
	"fmt"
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
	ids ids.Set
	// numbered vertices, from 1 on each side, exist without being in a pair.
	// They are made last, so that a false claim allocates nothing.
	numbered [2]int64
	pairs    []spec.Pair // of keys, without loops
	loops    int
	// grades is parallel to pairs if they have scores.
	grades      []grade
	scored      bool
	outsideUnit bool // a score is not in [0, 1]
	datasets    bool // the ids start with the name of a dataset
	// claim is a count of pairs that a header gives, in a format where it may
	// mean rows or different pairs.
	claim   *claim
	notices []string
	scratch []byte
}

type claim struct {
	line  int
	pairs int64
	// advice follows the message if the count is wrong.
	advice string
}

// grade records the rules that a score passes. Which default rule applies is
// only known after the last score.
type grade uint8

const (
	aboveZero grade = 1 << iota
	atLeastHalf
	atLeastThreshold
)

func (b *builder) noticef(format string, args ...any) {
	b.notices = append(b.notices, fmt.Sprintf(format, args...))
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
func (b *builder) rows() int64 { return int64(len(b.pairs) + b.loops) }

// add adds a pair. Its score counts only if b.scored is set.
func (b *builder) add(u, v ids.Key, score float64, line int) error {
	if len(b.pairs) >= MaxPairs || b.ids.Len() > MaxVertices {
		return checkSize(int64(b.ids.Len()), int64(len(b.pairs)+1), line)
	}
	b.outsideUnit = b.outsideUnit || score < 0 || score > 1
	if u == v {
		b.loops++
		return nil
	}
	b.pairs = grow.Append(b.pairs, spec.Pair{U: u, V: v})
	if b.scored {
		b.grades = grow.Append(b.grades, b.grade(score))
	}
	return nil
}

func (b *builder) grade(score float64) (g grade) {
	if score > 0 {
		g |= aboveZero
	}
	if score >= 0.5 {
		g |= atLeastHalf
	}
	if b.Threshold != nil && score >= *b.Threshold {
		g |= atLeastThreshold
	}
	return g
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

func (b *builder) graph() (*Graph, error) {
	if b.Threshold != nil && !b.scored && b.rows() > 0 {
		return nil, errors.New("--threshold is given, but the pairs have no scores; in a table, name the score column with --columns")
	}
	if c := b.claim; c != nil && b.rows() < c.pairs {
		return nil, textfile.Errorf(c.line, "the header promises %s but the file has %d, so it may be truncated%s", textfile.Count(c.pairs, "pair"), b.rows(), c.advice)
	}
	for side, count := range b.numbered {
		for number := range count {
			b.numberKey(side, number+1)
		}
	}
	names := b.ids.Table()
	g, err := Renumber(names, b.pairs)
	if err != nil {
		return nil, err
	}
	distinct := int64(g.Edges())
	if c := b.claim; c != nil && c.pairs != b.rows() && (c.pairs < distinct || c.pairs > distinct+int64(b.loops)) {
		return nil, textfile.Errorf(c.line, "the header promises %s but the file has %d%s", textfile.Count(c.pairs, "pair"), b.rows(), c.advice)
	}
	if repeats := len(b.pairs) - g.Edges(); repeats > 0 && b.scored {
		b.noticef("merged %s; the highest score counts", textfile.Count(repeats, "repeated or reversed pair"))
	} else if repeats > 0 {
		b.noticef("merged %s", textfile.Count(repeats, "repeated or reversed pair"))
	}
	if b.loops > 0 {
		b.noticef("dropped %s", textfile.Count(b.loops, "self-loop"))
	}
	if b.scored {
		if g, err = b.keepSimilar(g); err != nil {
			return nil, err
		}
	}
	if names.Len() == 0 {
		b.noticef("the input has no records")
	}
	b.noticeLookalikes(names)
	return &Graph{Graph: g, IDs: names, Notices: b.notices}, nil
}

// Renumber turns pairs of keys into pairs of vertices, in place, and returns their graph.
func Renumber(names *ids.Table, pairs []spec.Pair) (*spec.Graph, error) {
	for i, p := range pairs {
		pairs[i] = spec.Pair{U: names.VertexOf(p.U), V: names.VertexOf(p.V)}
	}
	return spec.NewGraph(names.Len(), pairs)
}

// keepSimilar returns the graph of the pairs whose score is high enough.
func (b *builder) keepSimilar(all *spec.Graph) (g *spec.Graph, err error) {
	needed, rule := atLeastHalf, "score >= 0.5, as all scores lie in [0, 1] (--threshold changes this)"
	if b.Threshold != nil {
		needed, rule = atLeastThreshold, fmt.Sprintf("score >= %v (--threshold)", *b.Threshold)
	} else if b.outsideUnit {
		needed, rule = aboveZero, "score > 0, as not all scores lie in [0, 1] (--threshold changes this)"
	}
	similar := b.pairs[:0]
	for i, p := range b.pairs {
		if b.grades[i]&needed != 0 {
			similar = append(similar, p)
		}
	}
	if g = all; len(similar) < len(b.pairs) {
		if g, err = spec.NewGraph(all.Vertices(), similar); err != nil {
			return nil, err
		}
	}
	b.noticef("%d of %d pairs are similar: %s", g.Edges(), all.Edges(), rule)
	b.noticef("the objective is unweighted: a score only decides whether a pair is similar")
	return g, nil
}
