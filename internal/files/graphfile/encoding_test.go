package graphfile

import (
	"strings"
	"testing"

	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"

	"github.com/corrclust/corrclust/internal/testkit/filetest"
)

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
		"byte-order mark": filetest.EncodedAs(unicode.UTF8BOM),
		"UTF-16":          filetest.UTF16,
		"bare UTF-16BE":   filetest.EncodedAs(unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)),
		"UTF-32":          filetest.EncodedAs(utf32.UTF32(utf32.LittleEndian, utf32.UseBOM)),
		"Windows-1252":    filetest.EncodedAs(charmap.Windows1252),
		"gzip":            filetest.Gzipped,
		"gzip in parts":   func(text string) string { return filetest.Gzipped(text[:9]) + filetest.Gzipped(text[9:]) },
		"zstd":            filetest.ZstdPacked,
		"UTF-16 in gzip":  func(text string) string { return filetest.Gzipped(filetest.UTF16(text)) },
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
		{name: "gzip", text: cut(filetest.Gzipped(text), 2000), want: "truncated"},
		{name: "gzip trailer", text: cut(filetest.Gzipped(text), 1), want: "line 2001: the file is truncated"},
		{name: "small gzip", text: cut(filetest.Gzipped("1 2\n"), 1), want: "truncated"},
		{name: "zstd", text: cut(filetest.ZstdPacked(text), 9), want: "truncated"},
		{name: "UTF-16", text: cut(filetest.UTF16(text), 3), want: "line 2000: the text is damaged or truncated"},
	})
}
