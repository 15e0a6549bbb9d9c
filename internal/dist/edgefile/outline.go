package edgefile

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"math"
	"regexp"
	"strconv"
	"strings"

	"github.com/corrclust/corrclust/internal/files/graphfile"
	"github.com/corrclust/corrclust/internal/files/table"
	"github.com/corrclust/corrclust/internal/files/textfile"
)

// scope ends the message about a file that one machine might well read.
const scope = "--mpi reads only .gr files and lists of two integers a line, without a header"

// The marks that start a comment.
const (
	listComments = "#%"
	paceComments = "cC#%"
)

// outline is what the top of a file says about the rest.
type outline struct {
	numbered  bool  // it is a .gr file
	commas    bool  // they separate the ids, in place of blanks
	skipLines int   // up to the header of a .gr file
	vertices  int64 // of a .gr file

	// first is the first row of a list, if firstLine is not 0. It may be a line of counts.
	first     [2]int64
	firstLine int

	// pairs is the count that claimLine promises, unless that is 0.
	pairs     int64
	claimLine int
}

func (o outline) commentMarks() string {
	if o.numbered {
		return paceComments
	}
	return listComments
}

var (
	paceHeader   = regexp.MustCompile(`^(?i:p\s+[a-z]+)\s+(\d{1,18})\s+(\d{1,18})$`)
	konectHeader = regexp.MustCompile(`^%\s*(sym|asym|bip)\s+[a-z]+$`)
)

// readOutline reads up to the first line that is not a comment.
func readOutline(whole *io.SectionReader, name string, format table.Format) (o outline, err error) {
	fromStart := func() io.Reader { return io.NewSectionReader(whole, 0, whole.Size()) }
	switch source, err := textfile.Open(fromStart()); {
	case err != nil:
		return o, err
	case source.Compressed:
		return o, errors.New("--mpi cannot split a compressed file among the ranks; unpack it first")
	case bytes.IndexByte(source.Head, 0) >= 0:
		return o, fmt.Errorf("this is not UTF-8 text; %s", scope)
	}
	if format == "" {
		if format, err = graphfile.Detect(table.Input{Reader: fromStart(), Name: name}); err != nil {
			return o, err
		}
	}
	lines, err := plainLines(fromStart())
	switch {
	case err != nil:
		return o, err
	case format == graphfile.PACE:
		return readPACEHeader(lines)
	case format == "" || format == table.EdgeList || format == table.CSV || format == table.TSV:
		return readListTop(lines, format)
	}
	return o, fmt.Errorf("the format is %s; %s", format, scope)
}

func readListTop(lines *textfile.Lines, format table.Format) (o outline, err error) {
	konect := false
	for lines.Next() {
		line := textfile.Trim(lines.Bytes())
		if !isBlankOrComment(line, listComments) {
			if remark := bytes.IndexAny(line, listComments); remark >= 0 {
				line = line[:remark]
			}
			o.commas = format == table.CSV || format == "" && bytes.IndexByte(line, ',') >= 0
			o.noteFirstRow(line, lines.Number())
			break
		}
		if kind := konectHeader.FindSubmatch(line); kind != nil {
			if konect = true; string(kind[1]) == "bip" {
				return o, textfile.Errorf(lines.Number(), "this KONECT network is bipartite, which --mpi does not support")
			}
		}
		if pairs, ok := graphfile.ArchiveClaim(line, konect); ok && o.claimLine == 0 {
			o.pairs, o.claimLine = pairs, lines.Number()
		}
	}
	return o, lines.Err()
}

func (o *outline) noteFirstRow(text []byte, line int) {
	if fields := o.split(nil, textfile.Trim(text)); len(fields) == 2 {
		u, okU := table.ParseCount(fields[0])
		v, okV := table.ParseCount(fields[1])
		if okU && okV {
			o.first, o.firstLine = [2]int64{u, v}, line
		}
	}
}

// checkFirstRow refuses what one machine refuses as a line of counts.
func (o outline) checkFirstRow(rows, vertices int64) error {
	if _, err := graphfile.CheckCountLine(o.first, o.firstLine, rows, vertices); o.firstLine > 0 && err != nil {
		return textfile.Errorf(o.firstLine, "this looks like the counts of vertices and edges; delete it, or move it down if it is a pair; %s", scope)
	}
	return nil
}

func readPACEHeader(lines *textfile.Lines) (o outline, err error) {
	var text []byte
	for isBlankOrComment(text, paceComments) && lines.Next() {
		text = textfile.Trim(lines.Bytes())
	}
	line, match := lines.Number(), paceHeader.FindSubmatch(text)
	if match == nil {
		return o, cmp.Or(lines.Err(), textfile.Errorf(line, `expected the header "p cep VERTICES EDGES"`))
	}
	o = outline{numbered: true, skipLines: line, vertices: number(match[1]), pairs: number(match[2]), claimLine: line}
	if o.vertices > math.MaxInt32 {
		return o, textfile.Errorf(line, "%d vertices are more than the limit of %d", o.vertices, math.MaxInt32)
	}
	return o, nil
}

func isBlankOrComment(line []byte, marks string) bool {
	return len(line) == 0 || strings.IndexByte(marks, line[0]) >= 0
}

// number parses up to 18 digits, which cannot fail.
func number(digits []byte) int64 {
	n, _ := strconv.ParseInt(string(digits), 10, 64)
	return n
}

// checkRows compares the rows of the whole file with its header.
func (o outline) checkRows(rows int64) error {
	switch {
	case rows < o.pairs:
		return textfile.Errorf(o.claimLine, "the header promises %d pairs but the file has %d, so it may be truncated", o.pairs, rows)
	case rows > o.pairs && o.numbered:
		return o.miscount(rows)
	}
	return nil
}

// checkPairs allows for an archive's header that counts repeated pairs once.
func (o outline) checkPairs(rows, loops, distinct int64) error {
	if o.claimLine > 0 && o.pairs != rows && (o.pairs < distinct || o.pairs > distinct+loops) {
		return o.miscount(rows)
	}
	return nil
}

func (o outline) miscount(rows int64) error {
	return textfile.Errorf(o.claimLine, "the header promises %d pairs but the file has %d", o.pairs, rows)
}
