package check

import (
	"bytes"
	"cmp"
	"errors"
	"math/big"
	"slices"

	"github.com/corrclust/corrclust/internal/dist/comm"
	"github.com/corrclust/corrclust/internal/dist/shard"
	"github.com/corrclust/corrclust/internal/files/ids"
	"github.com/corrclust/corrclust/internal/files/resultfile"
	"github.com/corrclust/corrclust/internal/files/table"
	"github.com/corrclust/corrclust/internal/files/textfile"
	"github.com/corrclust/corrclust/spec"
)

// Limits say how a certificate is shared out.
type Limits struct {
	// BlockBytes is about the size of the pieces of the file that the ranks get in turn.
	BlockBytes int
	// Load is the most vertices and listed pairs that a piece of a proof may span.
	Load int64
}

// Certificate has rank 0 deal out a file of either version, and returns the bound that
// it proves. On rank 0, head has the version and the notes, if they could be read.
// The other ranks use only the name of in.
func Certificate(p *shard.Problem, in table.Input, limits Limits) (head *resultfile.Certificate, bound int64, err error) {
	r := &certificateReader{p: p, name: in.Name, limits: limits, head: new(resultfile.Certificate)}
	if err = r.deal(in); err == nil {
		err = r.read()
	}
	switch {
	case err != nil:
	case comm.Any(p.Comm, r.head.Version == 1):
		bound, err = Stars(p, slices.Max(comm.Gather(p.Comm, r.denominator)), r.lines, &r.stars)
	default:
		bound, err = r.checkProof()
	}
	return r.head, bound, textfile.InFile(in.Name, err)
}

type certificateReader struct {
	p      *shard.Problem
	name   string
	limits Limits
	head   *resultfile.Certificate
	blocks []block

	// These are for version 1.
	denominator int64
	stars       shard.Stars
	lines       []int
}

// block is a piece of the file. For version 2, it keeps the vertices that it names.
type block struct {
	resultfile.Block
	vertices []int32
}

func (r *certificateReader) deal(in table.Input) (err error) {
	c := r.p.Comm
	comm.SendLists(c, func(post func(int, int64, []byte)) {
		if c.Rank() > 0 {
			return
		}
		turn := 0
		err = resultfile.CutCertificate(in, r.limits.BlockBytes, func(b resultfile.Block) {
			post(turn, int64(b.LinesBefore), b.Text)
			turn = (turn + 1) % c.Size()
		})
	}, func(_ int, lines int64, text []byte) {
		r.blocks = append(r.blocks, block{Block: resultfile.Block{Text: bytes.Clone(text), LinesBefore: int(lines)}})
	})
	return Agree(c, err)
}

// read parses the blocks, one on each rank at a time.
func (r *certificateReader) read() error {
	for i := 0; comm.Any(r.p.Comm, i < len(r.blocks)); i++ {
		var err error
		if i < len(r.blocks) {
			err = r.readBlock(&r.blocks[i], i == 0)
		} else {
			r.p.Find(new(ids.Set).Table())
		}
		if err := Agree(r.p.Comm, err); err != nil {
			return err
		}
	}
	return nil
}

func (r *certificateReader) readBlock(b *block, first bool) error {
	named := b.IDs()
	vertices := r.p.Find(named)
	if slices.Contains(vertices, shard.Unknown) { // the reader will say where
		var known ids.Set
		for i, v := range vertices {
			if v != shard.Unknown {
				known.Add([]byte(named.ID(int32(i))))
			}
		}
		named, vertices = known.Table(), slices.DeleteFunc(vertices, func(v int32) bool { return v == shard.Unknown })
	}
	c, err := b.Read(r.name, named)
	if first {
		r.head.Version, r.head.Notes = c.Version, c.Notes
	}
	if err != nil || c.Version == 2 {
		b.vertices = vertices
		return err
	}
	stars, lines := c.Stars()
	start := len(r.stars.Members)
	for _, s := range stars.Stars {
		r.stars.Add(s)
	}
	for i, v := range r.stars.Members[start:] {
		r.stars.Members[start+i] = vertices[v]
	}
	r.denominator, r.lines, b.Text = stars.Denominator, append(r.lines, lines...), nil
	return nil
}

// checkProof brings each block the problem among its vertices, and lets package spec
// check it. Blocks are whole parts, so they share no vertex and their bounds add up.
func (r *certificateReader) checkProof() (int64, error) {
	places, err := r.claimVertices()
	if err != nil {
		return 0, err
	}
	pieces := r.p.Deal(places)
	gain := new(big.Int)
	for _, b := range r.blocks {
		if len(b.vertices) == 0 { // it can hold only rows without vertices
			_, blockErr := r.checkBlock(b, spec.Terms{})
			err = cmp.Or(err, blockErr)
			continue
		}
		own, blockErr := r.checkBlock(b, pieces[0].Terms())
		pieces[0].Release()
		gain, err, pieces = gain.Add(gain, big.NewInt(own)), cmp.Or(err, blockErr), pieces[1:]
	}
	if err := Agree(r.p.Comm, err); err != nil {
		return 0, err
	}
	bound := comm.SumBig(r.p.Comm, gain)
	if bound.Add(bound, big.NewInt(forcedCost(r.p))); bound.Sign() < 0 {
		return 0, nil
	}
	return bound.Int64(), nil
}

// claimVertices gives each row the place of the one block that names it.
func (r *certificateReader) claimVertices() ([]shard.Place, error) {
	p, c := r.p, r.p.Comm
	type claim struct {
		shard.Place
		vertex int32
	}
	var f faults
	places := slices.Repeat([]shard.Place{shard.Nowhere}, int(p.Rows()))
	comm.Send(c, func(post func(int, claim)) {
		for i, b := range r.blocks {
			for _, v := range b.vertices {
				post(p.Owner(v), claim{shard.Place{Piece: int32(i*c.Size() + c.Rank()), Rank: int32(c.Rank())}, v})
			}
		}
	}, func(m claim) {
		if places[p.Row(m.vertex)] != shard.Nowhere {
			f.add(0, "a vertex is outside its part, or in two parts", m.vertex)
		}
		places[p.Row(m.vertex)] = m.Place
	})
	if err := f.verdict(p.Names); err != nil {
		return nil, err
	}
	pieceOf := make([]int32, len(places))
	for row, place := range places {
		pieceOf[row] = place.Piece
	}
	type load struct {
		block  int32
		amount int64
	}
	loads, shares := make([]int64, len(r.blocks)), map[int32]int64{}
	for row, amount := range p.Loads(pieceOf) {
		shares[pieceOf[row]] += amount
	}
	delete(shares, shard.Nowhere.Piece)
	comm.Send(c, func(post func(int, load)) {
		for piece, amount := range shares {
			post(int(piece)%c.Size(), load{piece / int32(c.Size()), amount})
		}
	}, func(l load) { loads[l.block] += l.amount })
	var err error
	if i := slices.IndexFunc(loads, func(amount int64) bool { return amount > r.limits.Load }); i >= 0 {
		err = textfile.Errorf(r.blocks[i].LinesBefore+2, "from here on, a part of the proof spans %d records and pairs, and one rank takes %d; raise --component-limit if it has the memory",
			loads[i], r.limits.Load)
	}
	return places, Agree(c, err)
}

// checkBlock returns what a block proves beyond the cost of the fixed pairs. That may
// be negative, and counts against the other blocks then.
func (r *certificateReader) checkBlock(b block, t spec.Terms) (gain int64, err error) {
	names := b.IDs()
	c, err := b.Read(r.name, names)
	if err != nil {
		return 0, err
	}
	bounds := func() (proved, forced int64, err error) {
		p, err := spec.NewProblem(t)
		if contradiction, ok := errors.AsType[*spec.Contradiction](err); ok {
			return 0, 0, errors.New(contradiction.Describe(names.Quoted))
		} else if err != nil {
			return 0, 0, err
		}
		if forced, err = spec.CheckProof(p, spec.Proof{Denominator: 1}); err == nil {
			proved, err = c.Check(p)
		}
		return proved, forced, err
	}
	proved, forced, err := bounds()
	if err != nil || proved > 0 {
		return proved - forced, err
	}
	// The checker says 0 for anything less. A costly fixed pair on the side lifts the value above that.
	room := int64(spec.MaxWeight)
	for _, pair := range t.Listed {
		room -= max(pair.Weight, -pair.Weight)
	}
	u, v := int32(t.Vertices), int32(t.Vertices+1)
	t.Vertices, t.Sizes, t.Sources = t.Vertices+2, append(t.Sizes, 0, 0), append(t.Sources, -1, -1)
	t.Listed, t.Together = append(t.Listed, spec.WeightedPair{U: u, V: v, Weight: -room}), append(t.Together, spec.Pair{U: u, V: v})
	if proved, forced, err = bounds(); err == nil && proved == 0 {
		return -2 * spec.MaxWeight, nil // no other blocks make up for that
	}
	return proved - forced, err
}
