package table

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"slices"
	"sync"

	"github.com/parquet-go/parquet-go"

	"github.com/corrclust/corrclust/internal/core/memory"
	"github.com/corrclust/corrclust/internal/files/textfile"
)

// maxStream limits a Parquet file or a workbook that comes through a pipe or is
// compressed as a whole: its index is at its end, so it is held in memory.
const maxStream = 4 << 30

// isParquet wants more than the magic number, which an id could start with.
func isParquet(head []byte) bool {
	return (bytes.HasPrefix(head, []byte("PAR1")) || bytes.HasPrefix(head, []byte("PARE"))) && bytes.IndexByte(head, 0) >= 0
}

// parquetTable presents the flat columns of a Parquet file as text.
type parquetTable struct {
	Table
	file    *parquet.File
	columns []*parquet.Column
}

func openParquet(in Input, source *textfile.Source) (*Table, error) {
	content, size, err := randomAccess(in, source)
	if err != nil {
		return nil, err
	}
	t := &parquetTable{Table: Table{Format: Parquet, Kind: "Parquet", Header: []string{}}}
	err = guardParquet(func() (err error) {
		if t.file, err = parquet.OpenFile(content, size, parquet.SkipPageIndex(true), parquet.SkipBloomFilters(true), lenientCodecs); err != nil {
			return err
		}
		if err := checkSingleFile(t.file); err != nil {
			return err
		}
		for _, column := range t.file.Root().Columns() {
			if isFloating(column) {
				t.floating = append(t.floating, len(t.columns))
			}
			if shownFormatOf(column) == nil {
				t.opaque = append(t.opaque, len(t.columns))
			}
			t.columns, t.Header = append(t.columns, column), append(t.Header, column.Name())
		}
		t.Width, t.Scan = len(t.columns), t.scan
		t.Sample, t.values = t.typicalRows(), sync.OnceValue(t.firstRows)
		return nil
	})
	if err != nil {
		return nil, err
	}
	if t.Width == 0 {
		return nil, errors.New("the Parquet file has no columns")
	}
	return &t.Table, nil
}

func randomAccess(in Input, source *textfile.Source) (io.ReaderAt, int64, error) {
	if file, ok := in.Reader.(io.ReaderAt); ok && !source.Compressed && in.size() > 0 {
		return file, in.size(), nil
	}
	var content bytes.Buffer
	for {
		if err := memory.Check(4 * int64(content.Len())); err != nil || content.Len() >= maxStream {
			return nil, 0, errors.New("this is too large to be read from a pipe or a compressed file; name an uncompressed file instead")
		}
		if _, err := io.CopyN(&content, source, 1<<22); errors.Is(err, io.EOF) {
			return bytes.NewReader(content.Bytes()), int64(content.Len()), nil
		} else if err != nil {
			return nil, 0, fmt.Errorf("cannot read; the file may be truncated: %w", err)
		}
	}
}

// guardParquet runs a call of the library, which panics on some damaged files.
func guardParquet(call func() error) (err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("%v", cause)
		}
		if err != nil && err != io.EOF && err != errJoinedParquet { //nolint:errorlint // a wrapped EOF is a truncation
			err = fmt.Errorf("cannot read as Parquet; the file may be truncated, damaged or encrypted: %w", err)
		}
	}()
	return call()
}

// typicalRows stands in for a sample: the schema says what a text file only shows.
func (t *parquetTable) typicalRows() []Row {
	typical := Row{Cells: make([]string, t.Width)}
	for i, column := range t.columns {
		typical.Cells[i] = typicalCell(column)
	}
	return []Row{typical}
}

// firstRows returns as many rows as can be read: a fault is for Scan to report.
func (t *parquetTable) firstRows() (rows []Row) {
	var shown []int
	for column := range t.Width {
		if !slices.Contains(t.opaque, column) {
			shown = append(shown, column)
		}
	}
	_ = t.read(nil, shown, nil, func(fields [][]byte, _ int) error {
		row := Row{Cells: make([]string, len(fields))}
		for i, field := range fields {
			row.Cells[i] = string(field[:min(len(field), LongestCell)])
		}
		if rows = append(rows, row); len(rows) == SampleLines {
			return io.EOF
		}
		return nil
	})
	return rows
}

func (t *parquetTable) scan(wanted []int, visit func(fields [][]byte, line int) error) error {
	return t.read(wanted, t.shown, t.span, visit)
}

func (t *parquetTable) read(wanted, shown []int, span *Span, visit func(fields [][]byte, line int) error) error {
	rows, exact := rowCount(t.file), len(wanted)
	if rows > MaxRows {
		return fmt.Errorf("%d rows are more than the limit of %d", rows, MaxRows)
	}
	from, to := int64(0), rows
	if span != nil {
		from, to = span.rows(rows)
	}
	if from == to && rows > 0 {
		return nil
	}
	wanted = slices.Concat(wanted, shown)
	readers := make([]*columnReader, len(wanted))
	for i, column := range wanted {
		reader, err := newColumnReader(t.columns[column], i < exact, i < exact && slices.Contains(t.Numeric, column))
		if err != nil {
			return err
		}
		defer reader.close()
		if readers[i] = reader; from > 0 {
			if err := guardParquet(func() error { return reader.pages.SeekToRow(from) }); err != nil {
				return err
			}
		}
	}
	fields := make([][]byte, t.Width)
	for number := int(from) + 1; ; number++ {
		if to < rows && int64(number) > to {
			return nil
		}
		ended := 0
		for i, reader := range readers {
			var err error
			if fields[wanted[i]], err = reader.next(); err == io.EOF { //nolint:errorlint // see guardParquet
				ended++
			} else if err != nil {
				return fmt.Errorf("row %d: %w", number, err)
			}
		}
		beyond := int64(number) > rows
		if ended == len(readers) && int64(number-1) == rows {
			return nil
		}
		if ended > 0 || beyond {
			return fmt.Errorf("row %d: the columns do not have the %s that the file promises", number, textfile.Count(rows, "row"))
		}
		if err := visit(fields, 0); err != nil {
			return fmt.Errorf("row %d: %w", number, err)
		}
	}
}
