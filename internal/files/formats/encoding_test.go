package formats

import (
	"bytes"
	"compress/gzip"
	"strings"
	"testing"

	"github.com/klauspost/compress/zstd"
	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

// must is for setting a test up with calls that cannot fail.
func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func gzipped(text string) string {
	var packed bytes.Buffer
	w := gzip.NewWriter(&packed)
	must(w.Write([]byte(text)))
	must(0, w.Close())
	return packed.String()
}

func zstdPacked(text string) string {
	return string(must(zstd.NewWriter(nil, zstd.WithEncoderConcurrency(1))).EncodeAll([]byte(text), nil))
}

func encodedAs(e encoding.Encoding) func(string) string {
	return func(text string) string { return must(e.NewEncoder().String(text)) }
}

var utf16 = encodedAs(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM))

func TestSavingDoesNotChangeTheGraph(t *testing.T) {
	const pairs = "1 Zoë é | 1~Zoë Zoë~é"
	files := []reading{
		{name: "CSV", text: "id_l,id_r,score\nZoë,é,0.9\n1,Zoë,0.8\n1,é,0.2\n", want: pairs},
		{name: "TSV", text: "source\ttarget\nZoë\té\n1\tZoë\n", want: pairs},
		{name: "edge list", text: "# café\nZoë é\n1 Zoë\n", want: pairs},
		{name: "PACE", text: "c café\np cep 4 2\n1 2\n2 3\n", want: path3And4},
		{name: "DIMACS", text: "p edge 4 2\ne 1 2\ne 2 3\n", want: path3And4},
		{name: "METIS", text: "4 2\n2\n1 3\n2\n\n", want: path3And4},
		{name: "matrix", text: coordinate + "pattern general\n4 4 2\n1 2\n2 3\n", want: path3And4},
	}
	var saved []reading
	for way, save := range map[string]func(string) string{
		"CRLF":            strings.NewReplacer("\n", "\r\n").Replace,
		"CR":              strings.NewReplacer("\n", "\r").Replace,
		"trailing spaces": strings.NewReplacer("\n", " \n").Replace,
		"byte-order mark": encodedAs(unicode.UTF8BOM),
		"UTF-16":          utf16,
		"bare UTF-16BE":   encodedAs(unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)),
		"UTF-32":          encodedAs(utf32.UTF32(utf32.LittleEndian, utf32.UseBOM)),
		"Windows-1252":    encodedAs(charmap.Windows1252),
		"gzip":            gzipped,
		"gzip in parts":   func(text string) string { return gzipped(text[:9]) + gzipped(text[9:]) },
		"zstd":            zstdPacked,
		"UTF-16 in gzip":  func(text string) string { return gzipped(utf16(text)) },
	} {
		for _, file := range files {
			saved = append(saved, reading{name: file.name + "/" + way, text: save(file.text), want: file.want})
		}
	}
	testAccepted(t, saved)
}

func TestTruncatedStreams(t *testing.T) {
	text := repeatRows("%d %d\n", 2000)
	cut := func(text string, bytes int) string { return text[:len(text)-bytes] }
	testRefused(t, []reading{
		{name: "gzip", text: cut(gzipped(text), 2000), want: "truncated"},
		{name: "gzip trailer", text: cut(gzipped(text), 1), want: "line 2001: the file is truncated"},
		{name: "small gzip", text: cut(gzipped("1 2\n"), 1), want: "truncated"},
		{name: "zstd", text: cut(zstdPacked(text), 9), want: "truncated"},
		{name: "UTF-16", text: cut(utf16(text), 3), want: "line 2000: the text is damaged or truncated"},
	})
}
