package graphfile

import (
	"bytes"
	"encoding/binary"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/parquet-go/parquet-go"
	"github.com/parquet-go/parquet-go/compress"
	"github.com/parquet-go/parquet-go/encoding/thrift"
	"github.com/parquet-go/parquet-go/format"

	"github.com/corrclust/corrclust/internal/testkit/filetest"
)

func asParquet[Row any](rows ...Row) string {
	var file bytes.Buffer
	filetest.Must(0, parquet.Write(&file, rows, parquet.MaxRowsPerRowGroup(2)))
	return file.String()
}

type splinkRow struct {
	Weight  float64  `parquet:"match_weight,zstd"`
	Left    int64    `parquet:"unique_id_l,snappy"`
	Right   *int32   `parquet:"unique_id_r,optional"`
	Tokens  []string `parquet:"tokens_l,list"`
	Surname string   `parquet:"surname_l,dict"`
}

type scoredRow[ID, Score any] struct {
	Source ID    `parquet:"source"`
	Target ID    `parquet:"target"`
	Score  Score `parquet:"score"`
}

type labelledRow struct {
	Source int    `parquet:"source"`
	Target int    `parquet:"target"`
	Status string `parquet:"status"`
}

var splinkParquet = asParquet(
	splinkRow{3, 1, new(int32(2)), []string{"a", "b"}, "x"}, splinkRow{0.6, 2, new(int32(3)), nil, "x"}, splinkRow{-4, 1, new(int32(3)), nil, "y"})

func TestParquet(t *testing.T) {
	type typed struct {
		Source [16]byte `parquet:"source,uuid"`
		Target uint64   `parquet:"target"`
		Score  int32    `parquet:"score,decimal(2:5)"`
	}
	const uuid = "01000000-0000-0000-0000-000000000000"
	testAccepted(t, []reading{
		{name: "Splink", text: splinkParquet, want: path3, notice: "read as Parquet"},
		{name: "compressed whole", text: filetest.Gzipped(splinkParquet), want: path3},
		{name: "no rows", text: asParquet[splinkRow](), want: "|"},
		{name: "text is exact", text: asParquet(scoredRow[string, bool]{" a", "007", true}), want: "007  a | 007~ a"},
		{
			name: "logical types", text: asParquet(typed{[16]byte{1}, math.MaxUint64, 50}, typed{[16]byte{1}, 2, 49}),
			want: "2 18446744073709551615 " + uuid + " | 18446744073709551615~" + uuid,
		},
		{name: "verdicts", text: asParquet(labelledRow{1, 2, "match"}, labelledRow{2, 3, "match"}, labelledRow{1, 3, "distinct"}), want: path3},
		{name: "magic numbers in an id", text: asParquet(scoredRow[string, bool]{"PAR1PAR1", "a", true}), want: "PAR1PAR1 a | PAR1PAR1~a"},
		{name: "as nodes", text: "1 2\n", opts: nodes(splinkParquet, "surname_l"), want: "1 2 x y | 1~2"},
		{name: "an id like the magic number", text: "PAR1 PAR2\nPAR2 PAR3\n", want: "PAR1 PAR2 PAR3 | PAR1~PAR2 PAR2~PAR3"},
	})
	testRefused(t, []reading{
		{name: "null", text: asParquet(splinkRow{}), want: `row 1: the id in column "unique_id_r" is empty`},
		{name: "NaN", text: asParquet(scoredRow[int, float64]{1, 2, 1}, scoredRow[int, float64]{1, 3, math.NaN()}), want: `row 2: the score "NaN"`},
		{name: "inexact id", text: asParquet(scoredRow[float64, bool]{1 << 60, 2, true}), want: "row 1:"},
		{name: "list", text: splinkParquet, opts: columns("tokens_l,unique_id_r"), want: "neither text nor numbers"},
		{name: "bytes", text: asParquet(scoredRow[[]byte, bool]{[]byte{0xff}, []byte{1}, true}), want: "not UTF-8"},
		{name: "joined end to end", text: splinkParquet + splinkParquet + splinkParquet, want: "several Parquet files joined"},
		{name: "cut short", text: splinkParquet[:len(splinkParquet)-20], want: "truncated"},
	})
}

// bareSnappy leaves a page without values empty, as some writers do.
type bareSnappy struct{ compress.Codec }

func (c bareSnappy) Encode(dst, src []byte) ([]byte, error) {
	if len(src) == 0 {
		return dst[:0], nil
	}
	return c.Codec.Encode(dst, src)
}

// withFooter rewrites what a file says about itself.
func withFooter(text string, change func(*format.FileMetaData)) string {
	footer := filetest.Must(parquet.OpenFile(strings.NewReader(text), int64(len(text)))).Metadata()
	change(footer)
	encoded := filetest.Must(thrift.Marshal(new(thrift.CompactProtocol), footer))
	body := text[:len(text)-8-int(binary.LittleEndian.Uint32([]byte(text[len(text)-8:])))]
	return body + string(binary.LittleEndian.AppendUint32(encoded, uint32(len(encoded)))) + "PAR1"
}

func TestParquetOfOtherWriters(t *testing.T) {
	var nulls bytes.Buffer
	filetest.Must(0, parquet.Write(&nulls, []scoredRow[int, *float32]{{1, 2, nil}}, parquet.DataPageVersion(2), parquet.Compression(bareSnappy{&parquet.Snappy})))
	// In 16 bits, 0x3800 is 0.5 and 0x37ff the next value below.
	halves := withFooter(asParquet(scoredRow[int, [2]byte]{1, 2, [2]byte{0, 0x38}}, scoredRow[int, [2]byte]{2, 3, [2]byte{0xff, 0x37}}), func(footer *format.FileMetaData) {
		footer.Schema[3].LogicalType.Value = &format.Float16Type{}
	})
	testAccepted(t, []reading{
		{name: "an empty page", text: nulls.String(), opts: skipping, want: "1 2 |"},
		{name: "no total of rows", text: withFooter(splinkParquet, func(footer *format.FileMetaData) { footer.NumRows = 0 }), want: path3},
		{name: "scores of 16 bits", text: halves, want: "1 2 3 | 1~2"},
	})
	exact := []float64{0.1 + float64(0.2), -1e-300, math.Inf(1), math.Float64frombits(0x2c2c2c2c2c2c2c2c)}
	var rows []scoredRow[int, float64]
	for i, score := range exact {
		rows = append(rows, scoredRow[int, float64]{i, i + 1, score})
	}
	if got := list(asParquet(rows...), Options{}).Scores; !slices.Equal(got, exact) {
		t.Errorf("doubles %v are read as %v", exact, got)
	}
}
