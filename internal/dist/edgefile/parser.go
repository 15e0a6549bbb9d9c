package edgefile

import (
	"bufio"
	"bytes"
	"io"
	"strconv"

	"github.com/corrclust/corrclust/internal/dist/mpc"
	"github.com/corrclust/corrclust/internal/files/textfile"
)

// parser collects the rows of one range of a file.
type parser struct {
	outline
	edges []mpc.Edge
	loops int
}

// parse numbers the lines from the start of r, in its errors too.
func (p *parser) parse(r io.Reader) (lineCount int, err error) {
	lines, err := plainLines(r)
	if err != nil {
		return 0, err
	}
	var fields [][]byte
	for lines.Next() {
		line := textfile.Trim(lines.Bytes())
		if isBlankOrComment(line, p.commentMarks()) {
			continue
		}
		if fields = p.split(fields[:0], line); len(fields) != 2 {
			return 0, textfile.Errorf(lines.Number(), "expected two ids, but found %s; %s", textfile.Excerpt(line), scope)
		}
		var edge mpc.Edge
		for i, field := range fields {
			if edge[i], err = p.parseID(field, lines.Number()); err != nil {
				return 0, err
			}
		}
		if p.edges = append(p.edges, edge); edge[0] == edge[1] {
			p.loops++
		}
	}
	return lines.Number(), lines.Err()
}

// plainLines reads lines without guessing at compression or encoding, which
// cannot be told from the middle of a file.
func plainLines(r io.Reader) (*textfile.Lines, error) {
	source := textfile.Source{Reader: bufio.NewReader(r)}
	return source.Lines("")
}

func (o outline) split(fields [][]byte, line []byte) [][]byte {
	if o.commas {
		for field := range bytes.SplitSeq(line, []byte{','}) {
			fields = append(fields, textfile.Trim(field))
		}
		return fields
	}
	fields = textfile.AppendWords(fields, line)
	if len(fields) > 2 && !o.numbered && isBlankOrComment(fields[2], listComments) {
		return fields[:2]
	}
	return fields
}

func (p *parser) parseID(field []byte, line int) (int64, error) {
	id, err := strconv.ParseInt(string(field), 10, 64)
	if p.numbered {
		if err != nil || field[0] == '+' || id < 1 || id > p.vertices {
			return 0, textfile.Errorf(line, "vertex %s is out of range: the header allows the numbers 1 to %d", textfile.Excerpt(field), p.vertices)
		}
		return id, nil
	}
	// In a list 007 and 7 are two ids, and only one of them can be kept as a number.
	var printed [20]byte
	if err != nil || !bytes.Equal(strconv.AppendInt(printed[:0], id, 10), field) {
		return 0, textfile.Errorf(line, "the id %s is not a 64-bit integer without a plus sign or leading zeros; %s", textfile.Excerpt(field), scope)
	}
	return id, nil
}
