package formats

import (
	"slices"
	"strings"

	"github.com/corrclust/corrclust/internal/files/ids"
	"github.com/corrclust/corrclust/internal/files/textfile"
)

// maxTitleRows is how far down a header is looked for.
const maxTitleRows = 10

// role is what a text table is for, which helps to find its header.
type role struct {
	separators string
	// header is the user's answer to whether there is one.
	header Choice
	// names reports whether a row has the column names of this role.
	names func(cells []string) bool
	// judge says whether top is a header, or nothing if that is in doubt.
	judge func(top row, rest []row, separator byte) Choice
	// idColumns is how many columns at the left hold ids, absent a header.
	idColumns int
	// ragged allows the lines of an edge list more fields than the first has.
	ragged bool
	// joinable skips the header where it comes again, as in files that were joined.
	joinable bool
}

// layout says where the rows of a text table are.
type layout struct {
	// titles are skipped, as are the lines up to headerLine.
	titles     []row
	headerLine int
	// numeric is set if the ids are integers, with no header above them.
	numeric bool
}

// findHeader returns the first of the top rows that has known names, or -1.
func (s splitting) findHeader(names func(cells []string) bool) int {
	return slices.IndexFunc(s.rows[:min(len(s.rows), maxTitleRows+1)], func(r row) bool { return names(r.cells) })
}

// findLayout sets the header, width and sample of t.
func (s splitting) findLayout(t *table, r role) (l layout, err error) {
	top, header, err := s.findTop(r)
	if err != nil || top == len(s.rows) {
		return l, err
	}
	for _, title := range s.rows[:top] {
		if !s.marked[title.line] {
			l.titles = append(l.titles, title)
		}
		l.headerLine = title.line
	}
	first := s.rows[top]
	if s.rows = s.rows[top:]; header != No {
		s.rows, l.headerLine, t.width = s.rows[1:], first.line, first.filled()
	}
	t.sample = s.plainRows()
	switch header {
	case Yes:
		t.header = first.cells[:t.width]
	case No:
		for _, row := range t.sample {
			if len(row.cells) == s.width || s.width == 0 {
				t.width = max(t.width, row.filled())
			}
		}
		t.width = max(t.width, r.idColumns)
		l.numeric = hasIntegerIDs(t.sample, r.idColumns)
	default:
		t.undecided = &first
	}
	return l, nil
}

func hasIntegerIDs(rows []row, columns int) bool {
	return all(rows, 0, ids.IsInteger) && all(rows, columns-1, ids.IsInteger)
}

// findTop returns the first row below any titles, and whether it is a header.
func (s splitting) findTop(r role) (top int, header Choice, err error) {
	below := func(i int) []row { return splitting{rows: s.rows[i+1:], marked: s.marked}.plainRows() }
	judge := func(i int) Choice {
		if r.header != "" {
			return r.header
		}
		return r.judge(s.rows[i], below(i), s.separator)
	}
	if named := s.findHeader(r.names); named >= 0 && judge(named) == Yes {
		for _, above := range s.rows[:named] {
			if r.header == "" && !s.marked[above.line] && above.filled() == s.rows[named].filled() && above.cells[0] != "" {
				return 0, "", textfile.Errorf(s.rows[named].line, "this looks like a header, but line %d above it looks like data; "+
					"pass --header yes to skip what is above it, or --header no if it is data too", above.line)
			}
		}
		return named, Yes, nil
	}
	for top < len(s.rows) && top < maxTitleRows && s.isTitle(s.rows[top], below(top), r.idColumns) {
		top++
	}
	if top == len(s.rows) {
		return top, No, nil
	}
	// Without a header or integer ids below it, a short row may be a damaged pair.
	header = judge(top)
	if header != Yes && !hasIntegerIDs(s.rows[top:top+1], r.idColumns) {
		for i, title := range s.rows[:top] {
			if !s.marked[title.line] {
				return i, No, nil
			}
		}
	}
	return top, header, nil
}

// isTitle reports whether a row at the top does not belong to the table below.
func (s splitting) isTitle(r row, below []row, idColumns int) bool {
	if s.marked[r.line] && (len(r.cells) != max(s.width, 1) || hasIntegerIDs(below, idColumns) || r.filled() < idColumns) {
		return true
	}
	return s.width > 1 && !isNumber(r.cells[0]) && (len(r.cells) != s.width || r.filled() < 2) && len(below) > 0
}

// headsNumbers reports whether a column has a word above nothing but numbers.
func headsNumbers(top row, rest []row, column int) bool {
	return !isScore(top.cell(column)) && all(rest, column, isScore) &&
		slices.ContainsFunc(rest, func(r row) bool { return r.cell(column) != "" })
}

// looksLikeID reports whether a cell has what names of columns rarely have.
func looksLikeID(cell string) bool { return hasDigit(cell) || strings.Contains(cell, "@") }
