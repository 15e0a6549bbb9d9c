// Package check is the checkers of package spec, for answers that are shared among
// the ranks. It reads only the problem and the answer, and imports no solver.
//
// Its functions are collective, and all ranks return the same verdict.
package check

import (
	"errors"
	"math"
	"slices"

	"github.com/corrclust/corrclust/internal/dist/comm"
	"github.com/corrclust/corrclust/internal/dist/shard"
	"github.com/corrclust/corrclust/internal/files/resultfile"
	"github.com/corrclust/corrclust/internal/files/textfile"
	"github.com/corrclust/corrclust/spec"
)

// Agree is [comm.Agree] for faults in a file: the earliest line wins, and a rejection stays one.
func Agree(c *comm.Comm, err error) error {
	type summary struct {
		line     int
		rejected bool
	}
	own := summary{math.MaxInt, errors.Is(err, resultfile.ErrRejected)}
	var texts []string
	if fault, ok := errors.AsType[*textfile.Error](err); ok {
		own.line, texts = fault.Line, []string{fault.File, fault.Err.Error()}
	} else if err != nil {
		own.line, texts = 0, []string{"", err.Error()}
	}
	all, first := comm.Gather(c, own), 0
	for rank, s := range all {
		if s.line < all[first].line {
			first = rank
		}
	}
	if all[first].line == math.MaxInt {
		return nil
	}
	if c.Rank() != first {
		texts = nil
	}
	texts = comm.Peers{Comm: c}.ConcatTexts(texts)
	if err = errors.New(texts[1]); all[first].rejected {
		err = resultfile.Rejection(texts[1])
	}
	return &textfile.Error{File: texts[0], Line: all[first].line, Err: err}
}

// faults keeps the earliest broken rule that a rank has found.
type faults struct {
	first *spec.Violation
	line  int
}

func (f *faults) add(line int, rule string, witness ...int32) {
	if f.first == nil || line < f.line || line == f.line && slices.Compare(witness, f.first.Witness) < 0 {
		f.first, f.line = &spec.Violation{Rule: rule, Witness: witness}, line
	}
}

// verdict returns the earliest of all ranks as a rejection, in the user's ids.
func (f *faults) verdict(names *shard.Names) error {
	if !comm.Any(names.Comm, f.first != nil) {
		return nil
	}
	if f.first == nil {
		names.Quoter()
		return Agree(names.Comm, nil)
	}
	reason := f.first.Describe(names.Quoter(f.first.Witness...))
	return Agree(names.Comm, &textfile.Error{Line: f.line, Err: resultfile.Rejection(reason)})
}
