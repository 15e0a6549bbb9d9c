package formats

import (
	"fmt"
	"slices"

	"github.com/corrclust/corrclust/internal/files/ids"
	"github.com/corrclust/corrclust/internal/files/textfile"
)

// textTable reads the rows of a CSV file, a TSV file or an edge list.
type textTable struct {
	table
	layout
	role    role
	scanner textfile.Scanner
	// Rows that were skipped although they have the width of data.
	comments, repeatedHeaders int
}

func openText(lines *textfile.Lines, sample textfile.Sample, r role) (*textTable, error) {
	s, err := chooseSeparator(sample, r.separators, r.names)
	if err != nil {
		return nil, err
	}
	return openSplit(lines, s, r)
}

func openSplit(lines *textfile.Lines, s splitting, r role) (t *textTable, err error) {
	t = &textTable{role: r, scanner: textfile.Scanner{Lines: lines, Separator: s.separator}}
	t.kind, t.decimalComma, t.table.scan = kindOf(s.separator), s.separator == ';', t.scan
	if t.layout, err = s.findLayout(&t.table, r); err != nil {
		return nil, err
	}
	t.width = max(t.width, r.idColumns)
	for t.header != nil && len(t.header) < t.width {
		t.header = append(t.header, "")
	}
	for _, title := range t.titles {
		t.notices = append(t.notices, fmt.Sprintf("skipped line %d as a title", title.line))
	}
	return t, nil
}

func kindOf(separator byte) string {
	switch separator {
	case textfile.Spaces:
		return "an edge list"
	case '\t':
		return "TSV"
	case ',':
		return "CSV"
	}
	return fmt.Sprintf("CSV with %q between fields", separator)
}

func (t *textTable) scan(wanted []int, visit func(fields [][]byte, line int) error) error {
	s := &t.scanner
	s.Wanted = wanted
	needed := slices.Max(wanted) + 1
	// A header of numbers may come again, and would look like a row.
	quick := t.twoNumbers != nil && (t.header == nil || !isNumber(t.header[0]))
	for s.Next() {
		if quick && s.Number() > t.headerLine {
			if first, second, ok := s.TwoNumbers(); ok {
				if err := t.twoNumbers(first, second, s.Number()); err != nil {
					return err
				}
				continue
			}
		}
		isRow, err := t.splitRow()
		if isRow && len(s.Fields) != t.width {
			err = t.checkWidth(needed)
		}
		if isRow && err == nil {
			err = visit(s.Fields, s.Start)
		}
		if err != nil {
			return err
		}
	}
	if t.comments > 0 {
		t.notices = append(t.notices, fmt.Sprintf("skipped %s that could be data; quote an id that starts with # or %%", Count(t.comments, "comment")))
	}
	if t.repeatedHeaders > 0 {
		t.notices = append(t.notices, "skipped "+Count(t.repeatedHeaders, "repeated header"))
	}
	if s.FirstLegacyLine > 0 {
		t.notices = append(t.notices, fmt.Sprintf("line %d is not UTF-8, so such text is read as Windows-1252; --encoding names another", s.FirstLegacyLine))
	}
	return s.Err()
}

// splitRow splits the current line, and reports whether it is a row of data.
func (t *textTable) splitRow() (bool, error) {
	s := &t.scanner
	line := textfile.Trim(s.Bytes())
	if isMarked(line) && t.isComment(line) {
		return false, nil
	}
	if _, hint := separatorHint(line); hint && s.Number() == 1 {
		return false, nil
	}
	if err := s.Split(); err != nil {
		return false, err
	}
	if s.Start <= t.headerLine || !slices.ContainsFunc(s.Fields, func(field []byte) bool { return len(field) > 0 }) {
		return false, nil
	}
	if t.header != nil && t.role.joinable && slices.EqualFunc(s.Fields, t.header, func(field []byte, name string) bool { return string(field) == name }) {
		t.repeatedHeaders++
		return false, nil
	}
	return true, nil
}

// isComment decides about a line that starts with a comment mark. It is data if
// it has the shape of data, with ids that are text.
func (t *textTable) isComment(line []byte) bool {
	fields := 1
	if t.scanner.Separator == textfile.Spaces {
		fields = len(textfile.AppendWords(nil, line))
	} else {
		quoted := false
		for _, c := range line {
			if quoted = quoted != (c == '"'); c == t.scanner.Separator && !quoted {
				fields++
			}
		}
		if quoted {
			fields = t.width // the row goes on in the next line
		}
	}
	fits := fields == t.width || fields > t.width && t.scanner.Separator != textfile.Spaces
	if !fits || t.scanner.Number() < t.headerLine {
		return true
	}
	if isProse(line) || t.numeric {
		if len(t.sample) > 0 && t.scanner.Number() > t.sample[0].line || t.header != nil || ids.IsInteger(string(line[1:min(2, len(line))])) {
			t.comments++
		}
		return true
	}
	return false
}

// checkWidth looks at a row with an unusual number of fields.
func (t *textTable) checkWidth(needed int) error {
	s := &t.scanner
	s.Fields = withoutRemark(s.Fields, s.Separator)
	for len(s.Fields) > t.width && len(s.Fields[len(s.Fields)-1]) == 0 {
		s.Fields = s.Fields[:len(s.Fields)-1]
	}
	found := len(s.Fields)
	if found == t.width || t.role.ragged && s.Separator == textfile.Spaces && found >= needed {
		return nil
	}
	advice := "the row may be cut short"
	switch {
	case found > t.width && s.Separator == textfile.Spaces:
		advice = "quote an id that holds a space, or choose with --columns"
	case found > t.width:
		advice = fmt.Sprintf("quote a field that holds %q", s.Separator)
	case found == 1 && t.role.idColumns == 2:
		advice += ", and records in no pair belong in --nodes"
	}
	if s.Separator == textfile.Spaces && t.header == nil && all(t.sample, 0, ids.IsInteger) {
		advice += "; if this is METIS, pass --format metis"
	}
	return textfile.Errorf(s.Start, "expected %s, read as %s, but found %d; %s", Count(t.width, "field"), t.kind, found, advice)
}
