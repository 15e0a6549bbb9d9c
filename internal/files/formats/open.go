package formats

import (
	"bytes"
	"io"
	"os"

	"github.com/corrclust/corrclust/internal/files/textfile"
)

// sampleLines is how many lines, besides comments and blanks, detection sees.
const sampleLines = 200

// Input is a file to read. Its name serves for messages.
type Input struct {
	io.Reader
	Name string
}

// content is a Parquet table, or else text and a sample of its start.
type content struct {
	parquet *table
	lines   *textfile.Lines
	sample  textfile.Sample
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

// expectedRows guesses the rows of a text from its size. Room for them spares
// the copying and fresh pages of a growing list, a third of the time of reading.
func expectedRows(in Input, sample textfile.Sample) int64 {
	const shortestRow, most = 10, 1 << 27 // early rows tend to be the short ones
	return min(in.size()/int64(max(sample.BytesPerLine()*9/10, shortestRow)), most)
}

func open(in Input, format Format, encoding string) (c content, err error) {
	source, err := textfile.Open(in)
	if err != nil {
		return c, err
	}
	if format == Parquet || format == "" && isParquet(source.Head) {
		c.parquet, err = openParquet(in, source)
		return c, err
	}
	if c.lines, err = source.Lines(encoding); err != nil {
		return c, err
	}
	c.sample, err = c.lines.Preview(sampleLines, func(line []byte) bool {
		line = textfile.Trim(line)
		return len(line) > 0 && !isProse(line) && string(line) != "c" && !bytes.HasPrefix(line, []byte("c "))
	})
	return c, err
}
