package corrclust

import (
	"bufio"
	"fmt"
	"io"
	"slices"
	"strconv"

	"github.com/corrclust/corrclust/internal/files/resultfile"
	"github.com/corrclust/corrclust/internal/files/table"
	"github.com/corrclust/corrclust/internal/objective"
	"github.com/corrclust/corrclust/spec"
)

// Cost scores clusters from any source. Unless they hold every record exactly
// once, the error is an [*InputError] that wraps [ErrRejected].
func (g *Graph[T]) Cost(clusters [][]T) (int64, error) {
	const unassigned = -1
	reject := func(id T, fault string) error {
		return &InputError{Err: resultfile.Rejection(strconv.Quote(string(appendID(nil, id))) + " " + fault)}
	}
	c := slices.Repeat(spec.Clustering{unassigned}, g.Spec().Vertices())
	for _, cluster := range clusters {
		label := int32(unassigned)
		for _, id := range cluster {
			v, ok := g.Vertex(id)
			switch {
			case !ok:
				return 0, reject(id, "is not in the graph")
			case c[v] != unassigned:
				return 0, reject(id, "is repeated")
			case label == unassigned:
				label = v
			}
			c[v] = label
		}
	}
	if v := slices.Index(c, unassigned); v >= 0 {
		return 0, reject(g.ID(int32(v)), "is omitted")
	}
	return spec.Cost(g.Spec(), c)
}

// WriteCertificate writes a certificate for this graph, such as that of a
// [Result], in the file format that the command verifies.
func (g *Graph[T]) WriteCertificate(w io.Writer, c spec.Certificate) error {
	named := g.graph()
	unknown := func(v int32) bool { return !named.Has(v) }
	for i, star := range c.Stars {
		if unknown(star.Centre) || slices.ContainsFunc(star.Leaves, unknown) {
			return &InputError{Err: resultfile.Rejection(fmt.Sprintf("star %d has a vertex that is not in the graph", i+1))}
		}
	}
	return resultfile.WriteCertificate(bufio.NewWriter(w), named.IDs, c)
}

// VerifyCertificate reads a certificate file, and returns the lower bound that
// it proves for this graph. Any error is an [*InputError]; for a certificate
// that is wrong, not just unreadable, it wraps [ErrRejected].
func (g *Graph[T]) VerifyCertificate(r io.Reader) (lowerBound int64, err error) {
	lowerBound, _, err = objective.Plain(g.graph()).VerifyCertificate(table.Input{Reader: r})
	return lowerBound, publicError(err)
}
