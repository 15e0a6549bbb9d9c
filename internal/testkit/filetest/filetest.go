// Package filetest has what the tests of file readers share.
package filetest

import (
	"bytes"
	"compress/gzip"
	"errors"
	"testing"

	"github.com/klauspost/compress/zstd"
	"github.com/corrclust/corrclust/internal/files/textfile"
	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/unicode"
	"pgregory.net/rapid"
)

// Must is for setting a test up with calls that cannot fail.
func Must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// Gzipped compresses a text with gzip.
func Gzipped(text string) string {
	var packed bytes.Buffer
	w := gzip.NewWriter(&packed)
	Must(w.Write([]byte(text)))
	Must(0, w.Close())
	return packed.String()
}

// ZstdPacked compresses a text with zstd.
func ZstdPacked(text string) string {
	return string(Must(zstd.NewWriter(nil, zstd.WithEncoderConcurrency(1))).EncodeAll([]byte(text), nil))
}

// EncodedAs returns a function that saves a text in an encoding.
func EncodedAs(e encoding.Encoding) func(string) string {
	return func(text string) string { return Must(e.NewEncoder().String(text)) }
}

// UTF16 is the encoding that Windows calls Unicode.
var UTF16 = EncodedAs(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM))

// AwkwardID favours what a format must quote, escape or not mistake.
var AwkwardID = rapid.OneOf(
	rapid.StringMatching(`[-+0]?[0-9]{1,2}`),
	rapid.StringMatching(`'{0,2}[=@][ab]`),
	rapid.StringMatching(`[a"'\\,;|#% \t\r\n=\-\[{é\x{a0}\x{feff}\x1a]{1,4}`),
	rapid.SampledFrom([]string{"id", "cluster_id", "source", "target", "c", "p", "star", "sep=", "PAR1", "NaN", "a-__-b", "corrclust-certificate"}),
	rapid.StringMatching(`[^\x00]{1,3}`))

// CheckFault confirms that an error says which file it is about.
func CheckFault(t *testing.T, err error) {
	t.Helper()
	if fault, ok := errors.AsType[*textfile.Error](err); !ok || fault.File == "" {
		t.Fatalf("error %q names no file", err)
	}
}
