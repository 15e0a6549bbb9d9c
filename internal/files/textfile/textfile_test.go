package textfile_test

import (
	"encoding/csv"
	"errors"
	"io"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/google/go-cmp/cmp"
	"pgregory.net/rapid"

	"github.com/corrclust/corrclust/fuzz"
	"github.com/corrclust/corrclust/internal/files/textfile"
)

// rows splits a text after a preview, which must consume nothing.
func rows(r io.Reader, separator byte) ([][]string, error) {
	source, err := textfile.Open(r)
	if err != nil {
		return nil, err
	}
	lines, err := source.Lines("")
	if err != nil {
		return nil, err
	}
	if _, err := lines.Preview(2, func([]byte) bool { return true }); err != nil {
		return nil, err
	}
	var all [][]string
	for s := (textfile.Scanner{Lines: lines, Separator: separator}); s.Next(); {
		if err := s.Split(); err != nil {
			return nil, err
		}
		row := []string{}
		for _, field := range s.Fields {
			row = append(row, string(field))
		}
		all = append(all, row)
	}
	return all, lines.Err()
}

func TestScanner(t *testing.T) {
	long := strings.Repeat("x", 200_000)
	for _, c := range []struct {
		text      string
		separator byte
		want      [][]string
	}{
		{"a\nb\r\nc\rd", ',', [][]string{{"a"}, {"b"}, {"c"}, {"d"}}},
		{"a\r", ',', [][]string{{"a"}}},
		{"\ufeffa\n\x1a", ',', [][]string{{"a"}}},
		{" a ,\u00a0b\u00a0, \" c \" ,", ',', [][]string{{"a", "b", " c ", ""}}},
		{"5\" disk,\"a\"\"b\"", ',', [][]string{{`5" disk`, `a"b`}}},
		{"\"a\r\nb\",c\n", ',', [][]string{{"a\r\nb", "c"}}},
		{"\t\"a\"\t\tb", '\t', [][]string{{"", "a", "", "b"}}},
		{"  a \t \"b c\"  d \n\n", textfile.Spaces, [][]string{{"a", "b c", "d"}, {}}},
		{"caf\xe9,café", ',', [][]string{{"café", "café"}}},
		{long + "\r\n" + long + "\r\nb", ',', [][]string{{long}, {long}, {"b"}}},
	} {
		for _, r := range []io.Reader{strings.NewReader(c.text), iotest.OneByteReader(strings.NewReader(c.text))} {
			got, err := rows(r, c.separator)
			if diff := cmp.Diff(c.want, got); err != nil || diff != "" {
				t.Errorf("%s: error %v, rows (-want +got):\n%s", textfile.Excerpt(c.text), err, diff)
			}
		}
	}
}

func TestScannerReadsWhatEncodingCSVWrites(t *testing.T) {
	field := rapid.StringMatching(`([a-cé",;\n\r ]{0,4}[a-c",])?`)
	fuzz.Check(t, func(t *rapid.T) {
		want := rapid.SliceOfN(rapid.SliceOfN(field, 2, 4), 1, 6).Draw(t, "rows")
		var text strings.Builder
		w := csv.NewWriter(&text)
		w.Comma = rapid.SampledFrom([]rune(",;\t")).Draw(t, "separator")
		if err := w.WriteAll(want); err != nil {
			t.Fatal(err)
		}
		got, err := rows(strings.NewReader(text.String()), byte(w.Comma))
		if diff := cmp.Diff(want, got); err != nil || diff != "" {
			t.Fatalf("error %v, rows (-want +got):\n%s", err, diff)
		}
	})
}

func TestReadFailureKeepsItsCauseAndLine(t *testing.T) {
	cause := errors.New("cable pulled")
	_, err := rows(io.MultiReader(strings.NewReader(strings.Repeat("a,b\n", 1000)+"a,"), iotest.ErrReader(cause)), ',')
	if fault, ok := errors.AsType[*textfile.Error](err); !ok || fault.Line != 1001 || !errors.Is(err, cause) {
		t.Errorf("error %v", err)
	}
}

type endless struct{}

func (endless) Read(p []byte) (int, error) {
	for i := range p {
		p[i] = 'x'
	}
	return len(p), nil
}

func TestEndlessLineIsRefused(t *testing.T) {
	if testing.Short() {
		t.Skip("reads up to the limit")
	}
	if _, err := rows(endless{}, ','); err == nil || !strings.Contains(err.Error(), "line 1: the line is longer than the limit") {
		t.Errorf("error %v", err)
	}
}
