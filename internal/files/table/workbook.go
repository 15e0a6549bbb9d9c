package table

import (
	"archive/zip"
	"bytes"
	"cmp"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/thedatashed/xlsxreader"

	"github.com/corrclust/corrclust/internal/core/memory"
	"github.com/corrclust/corrclust/internal/files/ids"
	"github.com/corrclust/corrclust/internal/files/textfile"
)

func isZip(head []byte) bool { return bytes.HasPrefix(head, []byte("PK\x03\x04")) }

// openWorkbook returns a sheet of an .xlsx file as text with tabs, a line for
// each row, so that titles and headers are found as in any other table.
func openWorkbook(in Input, source *textfile.Source) (text []byte, sheet string, err error) {
	content, size, err := randomAccess(in, source)
	if err != nil {
		return nil, "", err
	}
	archive, err := zip.NewReader(content, size)
	if err != nil {
		return nil, "", fmt.Errorf("cannot read as a workbook; the file may be truncated: %w", err)
	}
	if err := checkWorkbook(archive); err != nil {
		return nil, "", err
	}
	book, err := xlsxreader.NewReaderZip(archive)
	if err != nil {
		return nil, "", fmt.Errorf("cannot read the workbook; save the sheet as CSV: %w", err)
	}
	if in.Sheet != "" && !slices.Contains(book.Sheets, in.Sheet) {
		return nil, "", fmt.Errorf("there is no sheet %q; the sheets are %q", in.Sheet, book.Sheets)
	}
	for _, name := range book.Sheets {
		if in.Sheet != "" && name != in.Sheet {
			continue
		}
		found, err := sheetText(book, name)
		switch {
		case err != nil:
			return nil, "", fmt.Errorf("sheet %q: %w", name, err)
		case len(found) > 0 && len(text) > 0:
			return nil, "", fmt.Errorf("the workbook has the sheets %q; choose that of a graph with --sheet, and save any other table on its own", book.Sheets)
		case len(text) == 0:
			text, sheet = found, name
		}
	}
	return text, sheet, nil
}

// checkWorkbook finds what the library would read past: damage, which it takes
// for the end of a sheet, and sizes that it would trust.
func checkWorkbook(archive *zip.Reader) error {
	has := func(name string) bool {
		return slices.ContainsFunc(archive.File, func(f *zip.File) bool { return f.Name == name })
	}
	switch {
	case has("xl/workbook.bin"):
		return errors.New("this is a binary workbook (.xlsb); save it as .xlsx or CSV")
	case has("content.xml") && has("mimetype"):
		return errors.New("this is an OpenDocument file; save the sheet as .xlsx or CSV")
	case len(archive.File) > 0 && strings.HasSuffix(archive.File[0].Name, ".npy"):
		return errors.New("this is a NumPy or SciPy archive (.npz); save a sparse matrix with scipy.io.mmwrite")
	case !has("xl/workbook.xml"):
		return errors.New("this is a zip archive; unpack it and name the file or folder inside")
	}
	var bytes int64
	for _, file := range archive.File {
		if !strings.HasSuffix(file.Name, ".xml") && !strings.HasSuffix(file.Name, ".rels") {
			continue
		}
		const bytesPerByte = 4
		bytes += int64(min(file.UncompressedSize64, 1<<40))
		if err := memory.Check(bytesPerByte * bytes); err != nil {
			return fmt.Errorf("the workbook is too large for the memory; save the sheet as CSV: %w", err)
		}
		if err := checkWorkbookPart(file); err != nil {
			return fmt.Errorf("cannot read %s of the workbook; save the sheet as CSV: %w", file.Name, err)
		}
	}
	return nil
}

func checkWorkbookPart(file *zip.File) error {
	r, err := file.Open()
	if err != nil {
		return err
	}
	defer r.Close() //nolint:errcheck // it is only read
	attribute := func(e xml.StartElement, name string) (value string) {
		for _, a := range e.Attr {
			if a.Name.Local == name {
				value = a.Value
			}
		}
		return value
	}
	var last xml.StartElement
	shared, root := false, true
	for decoder := xml.NewDecoder(r); ; {
		token, err := decoder.Token()
		if errors.Is(err, io.EOF) {
			return nil
		} else if err != nil {
			return err
		}
		switch t := token.(type) {
		case xml.StartElement:
			if root && strings.Contains(file.Name, "haredStrings") {
				if count, _ := strconv.Atoi(attribute(t, "count")); count < 0 || memory.Check(16*int64(min(count, 1<<40))) != nil {
					return errors.New("its count of strings is false")
				}
			}
			if t.Name.Local == "r" && last.Name.Local == "is" {
				return errors.New("a cell has text in several styles")
			}
			if t.Name.Local == "c" {
				shared = attribute(t, "t") == "s"
			}
			last, root = t, false
		case xml.CharData:
			if shared && last.Name.Local == "v" && bytes.HasPrefix(t, []byte("-")) {
				return errors.New("a cell refers to no string")
			}
		}
	}
}

// The size of a sheet, as Excel limits it.
const maxSheetRows, maxSheetColumns = 1 << 20, 1 << 14

func sheetText(book *xlsxreader.XlsxFile, sheet string) (text []byte, err error) {
	var rows []xlsxreader.Row
	first, last := maxSheetColumns, 0       // the columns in use
	for row := range book.ReadRows(sheet) { // to the end, or the library's goroutine stays
		row.Cells = slices.DeleteFunc(row.Cells, func(c xlsxreader.Cell) bool { return strings.TrimSpace(c.Value) == "" })
		for _, cell := range row.Cells {
			first, last = min(first, cell.ColumnIndex()), max(last, cell.ColumnIndex())
		}
		if err = cmp.Or(err, row.Error); len(row.Cells) > 0 {
			rows = append(rows, row)
		}
	}
	if err != nil || len(rows) == 0 {
		return nil, err
	}
	if first < 0 || last >= maxSheetColumns {
		return nil, errors.New("a cell has no place; save the sheet as CSV")
	}
	const emptyCell = int64(len(`""` + "\t"))
	if err := memory.Check(4 * emptyCell * int64(len(rows)) * int64(last+1-first)); err != nil {
		return nil, err
	}
	cells, line := make([]string, last+1-first), 1
	for _, row := range rows {
		for ; line < min(row.Index, maxSheetRows); line++ {
			text = append(text, '\n')
		}
		clear(cells)
		for _, cell := range row.Cells {
			cells[cell.ColumnIndex()-first] = strings.ReplaceAll(cellText(cell), `"`, `""`)
		}
		text, line = fmt.Appendf(text, "\"%s\"\n", strings.Join(cells, "\"\t\"")), line+1
	}
	return text, nil
}

func cellText(cell xlsxreader.Cell) string {
	number, err := strconv.ParseFloat(cell.Value, 64)
	switch {
	case cell.Type == xlsxreader.TypeBoolean && err == nil:
		return strconv.FormatBool(number != 0)
	case cell.Type == xlsxreader.TypeNumerical && err == nil && !ids.IsInteger(cell.Value):
		return string(appendFloat(nil, number, 64)) // some programs store 7 as 7.0
	}
	return string(textfile.Trim([]byte(cell.Value)))
}
