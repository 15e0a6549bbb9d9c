package textfile

import (
	"errors"
	"io"
)

// ErrOpenQuote is the cause for a text that ends inside a quoted field.
var ErrOpenQuote = errors.New("a quote is never closed; the file may be truncated")

// Decoded reports whether the lines are other bytes than those of their source.
func (l *Lines) Decoded() bool { return l.decoded }

// Jump drops what is left, and goes on with some whole lines of the same text,
// which has so many before them.
func (l *Lines) Jump(lines io.Reader, before int) {
	*l = Lines{r: lines, encodingKnown: l.encodingKnown, number: before}
}
