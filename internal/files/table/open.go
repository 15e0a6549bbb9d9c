package table

import (
	"bytes"
	"io"
	"os"

	"github.com/corrclust/corrclust/internal/files/textfile"
)

// SampleLines is how many lines, besides comments and blanks, detection sees.
const SampleLines = 200

// Input is a file to read. Its name serves for messages.
type Input struct {
	io.Reader
	Name string
}

// Content is a Parquet table, or else text and a sample of its start.
type Content struct {
	Parquet *Table
	Lines   *textfile.Lines
	Sample  textfile.Sample
}

// size returns the size of a regular file, and 0 for any other reader.
func (in Input) size() int64 {
	if file, ok := in.Reader.(*os.File); ok {
		if info, err := file.Stat(); err == nil && info.Mode().IsRegular() {
			return info.Size()
		}
	}
	return 0
}

// ExpectedRows guesses the rows of a text from its size. Room for them spares
// the copying and fresh pages of a growing list, a third of the time of reading.
func ExpectedRows(in Input, sample textfile.Sample) int64 {
	const shortestRow, most = 10, 1 << 27 // early rows tend to be the short ones
	return min(in.size()/int64(max(sample.BytesPerLine()*9/10, shortestRow)), most)
}

func Open(in Input, format Format, encoding string) (c Content, err error) {
	source, err := textfile.Open(in)
	if err != nil {
		return c, err
	}
	if format == Parquet || format == "" && isParquet(source.Head) {
		c.Parquet, err = openParquet(in, source)
		return c, err
	}
	if c.Lines, err = source.Lines(encoding); err != nil {
		return c, err
	}
	c.Sample, err = c.Lines.Preview(SampleLines, func(line []byte) bool {
		line = textfile.Trim(line)
		return len(line) > 0 && !IsProse(line) && string(line) != "c" && !bytes.HasPrefix(line, []byte("c "))
	})
	return c, err
}

// FirstLine returns the first line of the text that is not blank.
func (c Content) FirstLine() []byte {
	for lines := c.Sample.Lines(); lines.Next(); {
		if line := textfile.Trim(lines.Bytes()); len(line) > 0 {
			return line
		}
	}
	return nil
}
