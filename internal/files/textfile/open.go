package textfile

import (
	"bufio"
	"bytes"
	"errors"
	"io"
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

func refuseArchive(head []byte) error {
	switch {
	case hasPrefix(head, "\xd0\xcf\x11\xe0"):
		return errors.New("this is an old (.xls) or encrypted workbook; save the sheet as .xlsx or CSV")
	case hasPrefix(head, "\xfd7zXZ\x00"):
		return errors.New("this is compressed with xz; unpack it first")
	case len(head) > 263 && hasPrefix(head[257:], "ustar") && bytes.IndexByte(head, 0) >= 0:
		return errors.New("this is a tar archive; unpack it and name the file inside")
	}
	return nil
}

func hasPrefix(b []byte, prefix string) bool { return bytes.HasPrefix(b, []byte(prefix)) }

func readFailure(line int, err error) error {
	if isWindowTooLong(err) {
		return Errorf(line, "this zstd file has a longer window than there is memory for; unpack it first, with zstd -d --long=31")
	}
	if errors.Is(err, io.ErrUnexpectedEOF) {
		return Errorf(line, "the file is truncated: %w", err)
	}
	return Errorf(line, "cannot read: %w", err)
}
