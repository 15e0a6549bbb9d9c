package textfile

import (
	"bufio"
	"compress/bzip2"
	"errors"
	"io"
	"regexp"

	"github.com/klauspost/compress/gzip"
	"github.com/klauspost/compress/zstd"

	"github.com/corrclust/corrclust/internal/core/memory"
)

var bzip2Magic = regexp.MustCompile(`^BZh[1-9]1AY&SY`)

// decompressor returns nil for content that is not compressed.
func decompressor(r *bufio.Reader, head []byte) (io.Reader, error) {
	skippableFrame := len(head) > 3 && head[0]&0xf0 == 0x50 && string(head[1:4]) == "\x2a\x4d\x18"
	switch {
	case hasPrefix(head, "\x1f\x8b"):
		g := &paddedGzip{packed: r}
		return g, g.nextMember()
	case hasPrefix(head, "\x28\xb5\x2f\xfd") || skippableFrame:
		// Without concurrency the decoder starts no goroutine and needs no Close.
		return zstd.NewReader(r, zstd.WithDecoderConcurrency(1), zstd.WithDecoderMaxWindow(longestWindow()))
	case bzip2Magic.Match(head):
		return bzip2.NewReader(r), nil
	}
	return nil, nil
}

// longestWindow returns the zstd window to allow, up to the 2 GiB of --long=31.
// The decoder allocates a window whole, and Go cannot recover if that fails.
func longestWindow() uint64 {
	const least, most, spare = 1 << 27, 1 << 31, 1 << 28
	window := int64(most)
	for window > least && memory.Check(window+spare) != nil {
		window /= 2
	}
	return uint64(window)
}

func isWindowTooLong(err error) bool {
	return errors.Is(err, zstd.ErrWindowSizeExceeded) || errors.Is(err, zstd.ErrDecoderSizeExceeded)
}

// paddedGzip reads gzip members, and skips the zeros with which tar, dd and
// tapes fill a block after one.
type paddedGzip struct {
	packed *bufio.Reader
	member gzip.Reader
	err    error
}

func (g *paddedGzip) Read(p []byte) (n int, err error) {
	for n == 0 && len(p) > 0 && g.err == nil {
		if n, g.err = g.member.Read(p); errors.Is(g.err, io.EOF) {
			g.err = g.nextMember()
		}
	}
	return n, g.err
}

func (g *paddedGzip) nextMember() error {
	for c := byte(0); c == 0; {
		var err error
		if c, err = g.packed.ReadByte(); err != nil {
			return err
		}
	}
	_ = g.packed.UnreadByte() // it cannot fail right after ReadByte
	err := g.member.Reset(g.packed)
	if errors.Is(err, io.EOF) { // within a header
		return io.ErrUnexpectedEOF
	}
	g.member.Multistream(false)
	return err
}
