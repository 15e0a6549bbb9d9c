package textfile

import (
	"bufio"
	"bytes"
	"compress/bzip2"
	"errors"
	"fmt"
	"io"
	"regexp"

	"github.com/klauspost/compress/gzip"
	"github.com/klauspost/compress/zstd"
	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

// Source is the content of a file, decompressed.
type Source struct {
	*bufio.Reader
	// Head is the start of the content, for telling formats apart.
	Head []byte
	// Compressed is set if the content is not the bytes of the file.
	Compressed bool
}

const (
	headBytes = 512
	// maxLayers allows a compressed download of a compressed file.
	maxLayers = 2
)

// Open undoes gzip, zstd and bzip2, which it knows by their first bytes.
func Open(r io.Reader) (*Source, error) {
	for layer := 0; layer <= maxLayers; layer++ {
		buffered := bufio.NewReader(r)
		head, err := buffered.Peek(headBytes)
		if err != nil && !errors.Is(err, io.EOF) {
			return nil, readFailure(0, err)
		}
		if r, err = decompressor(buffered, head); err != nil {
			return nil, readFailure(0, err)
		}
		if r == nil {
			return &Source{buffered, bytes.Clone(head), layer > 0}, refuseArchive(head)
		}
	}
	return nil, errors.New("the file is compressed over and over; unpack it first")
}

var bzip2Magic = regexp.MustCompile(`^BZh[1-9]1AY&SY`)

// decompressor returns nil for content that is not compressed.
func decompressor(r io.Reader, head []byte) (io.Reader, error) {
	skippableFrame := len(head) > 3 && head[0]&0xf0 == 0x50 && string(head[1:4]) == "\x2a\x4d\x18"
	switch {
	case hasPrefix(head, "\x1f\x8b"):
		return gzip.NewReader(r)
	case hasPrefix(head, "\x28\xb5\x2f\xfd") || skippableFrame:
		// Without concurrency the decoder starts no goroutine and needs no Close.
		return zstd.NewReader(r, zstd.WithDecoderConcurrency(1))
	case bzip2Magic.Match(head):
		return bzip2.NewReader(r), nil
	}
	return nil, nil
}

func refuseArchive(head []byte) error {
	switch {
	case hasPrefix(head, "PK\x03\x04"):
		return errors.New("this is a zip archive or a workbook; unpack it, or save the sheet as CSV")
	case hasPrefix(head, "\xd0\xcf\x11\xe0"):
		return errors.New("this is a workbook; save the sheet as CSV")
	case hasPrefix(head, "\xfd7zXZ\x00"):
		return errors.New("this is compressed with xz; unpack it first")
	case len(head) > 263 && hasPrefix(head[257:], "ustar") && bytes.IndexByte(head, 0) >= 0:
		return errors.New("this is a tar archive; unpack it and name the file inside")
	}
	return nil
}

func hasPrefix(b []byte, prefix string) bool { return bytes.HasPrefix(b, []byte(prefix)) }

func readFailure(line int, err error) error {
	if errors.Is(err, io.ErrUnexpectedEOF) {
		return Errorf(line, "the file is truncated: %w", err)
	}
	return Errorf(line, "cannot read: %w", err)
}

// IsEncoding reports whether name is empty or names a known encoding.
func IsEncoding(name string) bool {
	_, err := namedEncoding(name)
	return err == nil
}

// windowsCodePages holds the names that Windows uses and the web does not.
var windowsCodePages = map[string]string{
	"cp932": "shift_jis", "cp936": "gbk", "cp949": "euc-kr", "cp950": "big5", "latin-1": "latin1",
}

func namedEncoding(name string) (encoding.Encoding, error) {
	if name == "" {
		return nil, nil
	}
	if alias, ok := windowsCodePages[name]; ok {
		name = alias
	}
	named, err := htmlindex.Get(name)
	if err != nil || named == encoding.Replacement {
		return nil, fmt.Errorf("unknown encoding %q", name)
	}
	return named, nil
}

// markedEncoding returns the encoding that the first bytes give away, if any.
func markedEncoding(head []byte) encoding.Encoding {
	switch {
	case hasPrefix(head, byteOrderMark):
		return unicode.UTF8
	case hasPrefix(head, "\xff\xfe\x00\x00"):
		return utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM)
	case hasPrefix(head, "\x00\x00\xfe\xff"):
		return utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM)
	}
	// In UTF-16 without a mark, every other byte of the ASCII characters is zero.
	var zeros [2]int
	for i, c := range head {
		if c == 0 {
			zeros[i%2]++
		}
	}
	switch {
	case hasPrefix(head, "\xff\xfe") || zeros[1] > len(head)/8+4*zeros[0]:
		return unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)
	case hasPrefix(head, "\xfe\xff") || zeros[0] > len(head)/8+4*zeros[1]:
		return unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)
	}
	return nil
}

// Lines decodes the content as text. A byte-order mark decides the encoding,
// or else encodingName. If that is empty too, the text is UTF-8, and
// [Scanner] falls back on Windows-1252.
func (s *Source) Lines(encodingName string) (*Lines, error) {
	chosen, err := namedEncoding(encodingName)
	if err != nil {
		return nil, err
	}
	if marked := markedEncoding(s.Head); marked != nil {
		chosen = marked
	}
	lines := &Lines{r: s.Reader, encodingKnown: chosen != nil}
	if chosen != nil && chosen != unicode.UTF8 {
		lines.r, lines.decoded = chosen.NewDecoder().Reader(s.Reader), true
	}
	return lines, nil
}
