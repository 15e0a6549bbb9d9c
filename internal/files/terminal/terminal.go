// Package terminal keeps text from files from giving orders to a terminal.
package terminal

import (
	"io"
	"os"
	"strconv"
	"sync"
	"unicode"
	"unicode/utf8"

	"golang.org/x/term"
)

// Guard returns f itself, or [Escaping] of it if it is a terminal.
func Guard(f *os.File) io.Writer {
	isTerminal := false
	// Fd would take the file out of non-blocking mode.
	if raw, err := f.SyscallConn(); err == nil {
		_ = raw.Control(func(fd uintptr) { isTerminal = term.IsTerminal(int(fd)) }) // a closed file is no terminal
	}
	if isTerminal {
		return Escaping(f)
	}
	return f
}

// Escaping returns a writer that spells out, as Go's escapes, the bytes that are
// not UTF-8 and the characters that control a terminal or the direction of text.
// Tabs and line feeds pass.
func Escaping(w io.Writer) io.Writer { return &escaper{w: w} }

type escaper struct {
	mu sync.Mutex
	w  io.Writer
	// unfinished is the start of a character that the next write completes.
	unfinished []byte
}

func (e *escaper) Write(p []byte) (int, error) {
	e.mu.Lock()
	defer e.mu.Unlock()
	text, safe := append(e.unfinished, p...), make([]byte, 0, len(p)) //nolint:gocritic // unfinished is set below
	for utf8.FullRune(text) {
		r, size := utf8.DecodeRune(text)
		if r == utf8.RuneError && size == 1 || isOrder(r) {
			quoted := strconv.Quote(string(text[:size]))
			safe = append(safe, quoted[1:len(quoted)-1]...)
		} else {
			safe = append(safe, text[:size]...)
		}
		text = text[size:]
	}
	e.unfinished = text
	if _, err := e.w.Write(safe); err != nil {
		return 0, err
	}
	return len(p), nil
}

func isOrder(r rune) bool {
	return unicode.IsControl(r) && r != '\t' && r != '\n' || unicode.Is(unicode.Bidi_Control, r)
}
