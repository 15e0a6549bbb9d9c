// Package edgefile reads a graph on many ranks at once, each its own byte range.
//
// It takes the plainest of the files that package graphfile reads, and reads them
// the same way: a .gr file, or a list with two integer ids on each line. It
// refuses everything else.
package edgefile

import (
	"bufio"
	"cmp"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"slices"

	"github.com/corrclust/corrclust/internal/dist/comm"
	"github.com/corrclust/corrclust/internal/dist/mpc"
	"github.com/corrclust/corrclust/internal/files/table"
	"github.com/corrclust/corrclust/internal/files/textfile"
)

// Read returns this rank's share of the graph at path, which every rank must see.
// An empty format is detected. Read is collective, and all ranks return the same
// error, whatever their number.
func Read(c *comm.Comm, path string, format table.Format) (*mpc.Graph, error) {
	agree := func(err error) error { return comm.Agree(c, textfile.InFile(path, err)) }
	file, size, err := open(path)
	if err == nil {
		defer file.Close() //nolint:errcheck // it is only read
	} else if c.Rank() > 0 {
		err = fmt.Errorf("%w on rank %d; every rank must see the file", err, c.Rank())
	}
	if err := agree(err); err != nil {
		return nil, err
	}
	if sizes := comm.Gather(c, size); slices.Min(sizes) != slices.Max(sizes) {
		return nil, textfile.InFile(path, errors.New("the ranks see files of different sizes under this name"))
	}
	whole := io.NewSectionReader(file, 0, size)
	top, err := readOutline(whole, path, format)
	if err := agree(err); err != nil {
		return nil, err
	}
	p, err := readShare(c, whole, top)
	if err := agree(err); err != nil {
		return nil, err
	}
	rows, loops := comm.Sum(c, len(p.edges)), comm.Sum(c, p.loops)
	if err := top.checkRows(rows); err != nil {
		return nil, textfile.InFile(path, err)
	}
	g, err := mpc.Distribute(c, withVertices(c, p.edges, top.vertices))
	if err == nil {
		err = cmp.Or(top.checkFirstRow(rows, g.Vertices()), top.checkPairs(rows, loops, g.Edges()))
	}
	return g, textfile.InFile(path, err)
}

func open(path string) (*os.File, int64, error) {
	info, err := os.Stat(path) // before opening, which would wait on a pipe
	if err == nil && !info.Mode().IsRegular() {
		return nil, 0, errors.New("--mpi needs a regular file, so that each rank can read its own part")
	}
	var file *os.File
	if err == nil {
		file, err = os.Open(path)
	}
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		return nil, 0, pathErr.Err
	}
	return file, info.Size(), err
}

// readShare parses the lines that start in this rank's range of bytes.
func readShare(c *comm.Comm, whole *io.SectionReader, top outline) (*parser, error) {
	p := &parser{outline: top}
	lines, err := p.parseRange(whole, int64(c.Rank()), int64(c.Size()))
	// If this fault is the first, the ranks before have counted all their lines.
	counts := comm.Gather(c, lines)
	if fault, ok := errors.AsType[*textfile.Error](err); ok && fault.Line > 0 {
		fault.Line += top.skipLines
		for _, count := range counts[:c.Rank()] {
			fault.Line += count
		}
	}
	return p, err
}

// parseRange reads one of several equal parts of the rows, and counts its lines.
func (p *parser) parseRange(whole *io.SectionReader, part, parts int64) (lines int, err error) {
	body, err := skipLines(whole, 0, p.skipLines)
	if err != nil {
		return 0, err
	}
	var bounds [2]int64
	for i := range bounds {
		bounds[i] = body + (whole.Size()-body)*(part+int64(i))/parts
		if bounds[i] > body { // move on to the start of a line
			if bounds[i], err = skipLines(whole, bounds[i]-1, 1); err != nil {
				return 0, err
			}
		}
	}
	return p.parse(io.NewSectionReader(whole, bounds[0], bounds[1]-bounds[0]))
}

// skipLines returns the offset after the next count line endings, or the file's size.
func skipLines(whole *io.SectionReader, offset int64, count int) (int64, error) {
	r := bufio.NewReader(io.NewSectionReader(whole, offset, whole.Size()-offset))
	for ; count > 0 && offset < whole.Size(); offset++ {
		c, err := r.ReadByte()
		if err != nil {
			return 0, fmt.Errorf("cannot read: %w", err)
		}
		if next, _ := r.Peek(1); c == '\n' || c == '\r' && string(next) != "\n" {
			count--
		}
	}
	return offset, nil
}

// withVertices declares this rank's part of the vertices 1 to n, as loops.
func withVertices(c *comm.Comm, edges []mpc.Edge, n int64) []mpc.Edge {
	rank, size := int64(c.Rank()), int64(c.Size())
	first, last := n*rank/size+1, n*(rank+1)/size
	edges = slices.Grow(edges, int(last+1-first))
	for v := first; v <= last; v++ {
		edges = append(edges, mpc.Edge{v, v})
	}
	return edges
}
