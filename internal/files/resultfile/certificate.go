package resultfile

import (
	"bufio"
	"bytes"
	"errors"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/corrclust/corrclust/internal/core/grow"
	"github.com/corrclust/corrclust/internal/core/pool"
	"github.com/corrclust/corrclust/internal/files/graphfile"
	"github.com/corrclust/corrclust/internal/files/ids"
	"github.com/corrclust/corrclust/internal/files/table"
	"github.com/corrclust/corrclust/internal/files/textfile"
	"github.com/corrclust/corrclust/spec"
)

const (
	certificateMagic   = "corrclust-certificate"
	certificateVersion = "1"
	starKeyword        = "star"
	// In an id, each byte of escapedBytes is written as a backslash and its letter.
	escapedBytes  = "\t\n\r\\"
	escapeLetters = `tnr\`
)

// CertificateHeader returns the first line of a certificate.
func CertificateHeader(denominator int64) string {
	return certificateMagic + "\t" + certificateVersion + "\t" + strconv.FormatInt(denominator, 10) + "\n"
}

// AppendStarStart appends what a row of a certificate has before its ids, each
// of which follows a tab.
func AppendStarStart(row []byte, weight int64) []byte {
	return strconv.AppendInt(append(row, starKeyword+"\t"...), weight, 10)
}

// WriteCertificate writes version 1 of the certificate format.
func WriteCertificate(w *bufio.Writer, names *ids.Table, c spec.Certificate) error {
	w.WriteString(CertificateHeader(c.Denominator))
	// The cores spell out a few blocks of rows at a time.
	const starsPerBlock, blocksAtOnce = 1024, 16
	workers, blocks := pool.New(0), make([][]byte, blocksAtOnce)
	for stars := range slices.Chunk(c.Stars, starsPerBlock*blocksAtOnce) {
		workers.Ranges(len(stars), starsPerBlock, func(_, from, to int) {
			blocks[from/starsPerBlock] = appendStars(blocks[from/starsPerBlock][:0], names, stars[from:to])
		})
		for _, block := range blocks[:(len(stars)+starsPerBlock-1)/starsPerBlock] {
			w.Write(block)
		}
	}
	return w.Flush()
}

func appendStars(rows []byte, names *ids.Table, stars []spec.Star) []byte {
	for _, star := range stars {
		rows = appendEscaped(append(AppendStarStart(rows, star.Weight), '\t'), names, star.Centre)
		for _, leaf := range star.Leaves {
			rows = appendEscaped(append(rows, '\t'), names, leaf)
		}
		rows = append(rows, '\n')
	}
	return rows
}

func appendEscaped(row []byte, names *ids.Table, v int32) []byte {
	if names.IsNumber(v) {
		return names.Append(row, v)
	}
	for _, c := range []byte(names.ID(v)) {
		if i := strings.IndexByte(escapedBytes, c); i >= 0 {
			row, c = append(row, '\\'), escapeLetters[i]
		}
		row = append(row, c)
	}
	return row
}

// VerifyCertificate reads a certificate, and returns the bound that it proves for g.
func VerifyCertificate(in table.Input, g *graphfile.Graph) (int64, error) {
	c := certificateReader{names: g.IDs}
	if err := c.read(in); err != nil {
		return 0, textfile.InFile(in.Name, err)
	}
	bound, err := spec.CheckCertificate(g.Graph, c.Certificate)
	if violation, ok := errors.AsType[*spec.Violation](err); ok {
		line := 0
		if violation.Row > 0 {
			line = c.lines[violation.Row-1]
		}
		err = rejectf(line, "%s", violation.Describe(g.IDs.Quoted))
	}
	return bound, textfile.InFile(in.Name, err)
}

type certificateReader struct {
	spec.Certificate
	names  *ids.Table
	lines  []int   // of each star
	leaves []int32 // a block that the leaves of many stars share
	id     []byte
}

func (c *certificateReader) read(r io.Reader) error {
	source, err := textfile.Open(r)
	if err != nil {
		return err
	}
	lines, err := source.Lines("")
	if err != nil {
		return err
	}
	for lines.Next() {
		switch line := lines.Bytes(); {
		case len(line) == 0:
		case c.Denominator == 0:
			err = c.readHeader(string(line), lines.Number())
		default:
			err = c.readStar(line, lines.Number())
		}
		if err != nil {
			return err
		}
	}
	if lines.Err() == nil && c.Denominator == 0 {
		return errors.New("not a certificate: the file is empty")
	}
	return lines.Err()
}

func (c *certificateReader) readHeader(text string, line int) error {
	fields := strings.SplitN(text, "\t", 3)
	if len(fields) != 3 || fields[0] != certificateMagic {
		return textfile.Errorf(line, "not a certificate: it must start with %s, a version and a denominator, with tabs between", certificateMagic)
	}
	if fields[1] != certificateVersion {
		return textfile.Errorf(line, "this corrclust reads certificates of version %s, not %s", certificateVersion, textfile.Excerpt(fields[1]))
	}
	var ok bool
	if c.Denominator, ok = table.ParseCount([]byte(fields[2])); !ok || c.Denominator == 0 {
		return rejectf(line, "the denominator %s is not a positive integer below 2^63", textfile.Excerpt(fields[2]))
	}
	return nil
}

func (c *certificateReader) readStar(text []byte, line int) error {
	keyword, text := cutTab(text)
	weightText, text := cutTab(text)
	if string(keyword) != starKeyword || text == nil {
		return rejectf(line, "a row must be %s, a weight, a centre and its leaves, with tabs between", starKeyword)
	}
	weight, ok := table.ParseCount(weightText)
	if !ok {
		return rejectf(line, "the weight %s is not a positive integer below 2^63", textfile.Excerpt(weightText))
	}
	if members := bytes.Count(text, []byte{'\t'}) + 1; members > cap(c.leaves)-len(c.leaves) {
		c.leaves = make([]int32, 0, max(members, 1<<14))
	}
	first := len(c.leaves)
	for text != nil {
		var field []byte
		field, text = cutTab(text)
		id, ok := c.unescape(field)
		if !ok {
			return rejectf(line, `in the id %s, a backslash is not followed by t, n, r or \`, textfile.Excerpt(field))
		}
		v, ok := c.names.Find(id)
		if !ok {
			return unknownVertex(id, line)
		}
		c.leaves = append(c.leaves, v)
	}
	c.Stars = grow.Append(c.Stars, spec.Star{Weight: weight, Centre: c.leaves[first], Leaves: slices.Clip(c.leaves[first+1:])})
	c.lines = grow.Append(c.lines, line)
	return nil
}

// cutTab splits off a field; rest is nil after the last.
func cutTab(text []byte) (field, rest []byte) {
	for i, c := range text {
		if c == '\t' {
			return text[:i], text[i+1:]
		}
	}
	return text, nil
}

func (c *certificateReader) unescape(field []byte) ([]byte, bool) {
	if bytes.IndexByte(field, '\\') < 0 {
		return field, true
	}
	c.id = c.id[:0]
	for i := 0; i < len(field); i++ {
		b := field[i]
		if b == '\\' {
			if i++; i == len(field) || strings.IndexByte(escapeLetters, field[i]) < 0 {
				return nil, false
			}
			b = escapedBytes[strings.IndexByte(escapeLetters, field[i])]
		}
		c.id = append(c.id, b)
	}
	return c.id, true
}
