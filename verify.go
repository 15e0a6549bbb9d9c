package corrclust

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/corrclust/corrclust/internal/files/resultfile"
	"github.com/corrclust/corrclust/internal/files/table"
	"github.com/corrclust/corrclust/spec"
)

// Cost scores clusters from any source. Unless they hold every record exactly
// once and obey the constraints, the error is an [*InputError] that wraps [ErrRejected].
func (g *Graph[T]) Cost(clusters [][]T) (int64, error) {
	c, err := g.label(clusters, false)
	if err != nil {
		return 0, err
	}
	cost, err := g.instance().Cost(c)
	if err != nil {
		return 0, &InputError{Err: err}
	}
	return cost, nil
}

// WriteProof writes the Proof of a result for this graph or, if it has none, its
// Certificate, in the file format that the command verifies.
func (g *Graph[T]) WriteProof(w io.Writer, r Result[T]) error {
	if r.Proof == nil {
		return g.WriteCertificate(w, r.Certificate)
	}
	bound, err := spec.CheckProof(g.Problem(), *r.Proof)
	if _, wrong := errors.AsType[*spec.Violation](err); wrong {
		err = resultfile.Rejection(err.Error())
	}
	if err != nil {
		return &InputError{Err: err}
	}
	return g.instance().WriteProof(bufio.NewWriter(w), *r.Proof, bound)
}

// WriteCertificate writes a certificate of version 1 for this graph, such as that
// of a [Result] without a Proof, in the file format that the command verifies.
func (g *Graph[T]) WriteCertificate(w io.Writer, c spec.Certificate) error {
	if c.Denominator == 0 && len(c.Stars) == 0 {
		return &InputError{Err: resultfile.Rejection("the certificate is empty; write a result that has a Proof with WriteProof")}
	}
	named := g.instance()
	unknown := func(v int32) bool { return !named.Has(v) }
	for i, star := range c.Stars {
		if unknown(star.Centre) || slices.ContainsFunc(star.Leaves, unknown) {
			return &InputError{Err: resultfile.Rejection(fmt.Sprintf("star %d has a vertex that is not in the graph", i+1))}
		}
	}
	return resultfile.WriteCertificate(bufio.NewWriter(w), named.IDs, c)
}

// VerifyCertificate reads a certificate file of either version, and returns the lower
// bound that it proves for this graph. Any error is an [*InputError]; for a certificate
// that is wrong, not just unreadable, it wraps [ErrRejected].
func (g *Graph[T]) VerifyCertificate(r io.Reader) (lowerBound int64, err error) {
	lowerBound, _, err = g.instance().VerifyCertificate(table.Input{Reader: r})
	return lowerBound, publicError(err)
}
