package graphfile

import (
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/corrclust/corrclust/internal/files/ids"
	"github.com/corrclust/corrclust/internal/files/table"
	"github.com/corrclust/corrclust/internal/files/textfile"
)

// judgePairHeader says whether top is the header of a table of pairs. The
// strongest evidence is weighed first.
func judgePairHeader(top table.Row, rest []table.Row, separator byte) table.Choice {
	_, names := findIDColumns(top.Cells)
	hasNumber := slices.ContainsFunc(top.Cells, table.IsNumber)
	headings, scoreHeading := 0, false // words above numbers
	for column, cell := range top.Cells {
		heading := table.HeadsNumbers(top, rest, column)
		if heading {
			headings++
		}
		scoreHeading = scoreHeading || isScoreName(cell) && (heading || column > 1) || heading && column > 1 && names > anyStem
	}
	both := func(test func(cell string) bool) bool { return test(top.Cell(0)) && test(top.Cell(1)) }
	switch {
	case scoreHeading && !hasNumber || numbersColumns(top, rest):
		return table.Yes
	case resembles(top, rest):
		return table.No
	case names > anyStem:
		return judgeNamedHeader(top, rest, separator)
	case hasNumber:
		return table.No
	case both(func(cell string) bool { return table.HasWord(cell, []string{"id"}) && !table.LooksLikeID(cell) }):
		return table.Yes
	case headings > 1 || headings == 1 && (len(rest) > 2 || table.HeadsNumbers(top, rest, 2)):
		return table.Yes
	case len(rest) == 0 || separator == textfile.Spaces || both(table.LooksLikeID) || top.Cell(2) != "" && table.IsScore(top.Cell(2)):
		return table.No
	case top.Filled() > 2 || len(rest) > 2 && table.All(rest, 0, table.LooksLikeID) && table.All(rest, 1, table.LooksLikeID):
		return table.Yes
	}
	return ""
}

// numbersColumns recognises 0,1,2, which pandas writes for unnamed columns,
// above scores of which 2 cannot be one.
func numbersColumns(top table.Row, rest []table.Row) bool {
	return slices.Equal(top.Cells, []string{"0", "1", "2"}) && table.All(rest, 2, isFraction) && !table.All(rest, 2, ids.IsInteger)
}

func isFraction(cell string) bool {
	number, ok := table.ParseNumber([]byte(cell))
	return ok && number >= 0 && number <= 1
}

var digitRuns = regexp.MustCompile(`[0-9]+`)

// resembles reports whether one of the first two cells of top is also an id
// below, or differs from one only in its digits.
func resembles(top table.Row, rest []table.Row) bool {
	shape := func(cell string) string { return digitRuns.ReplaceAllLiteralString(cell, "0") }
	var shapes []string
	for column := range 2 {
		if cell := top.Cell(column); cell != "" && !table.IsNumber(cell) {
			shapes = append(shapes, shape(cell))
		}
	}
	return len(shapes) > 0 && slices.ContainsFunc(rest, func(r table.Row) bool {
		return !slices.Equal(r.Cells, top.Cells) && // a header again, where files were joined
			(slices.Contains(shapes, shape(r.Cell(0))) || slices.Contains(shapes, shape(r.Cell(1))))
	})
}

// judgeNamedHeader weighs a row whose cells are names of id columns, but could
// be ids as well: a and b, or rec_a and rec_b.
func judgeNamedHeader(top table.Row, rest []table.Row, separator byte) table.Choice {
	left, right := top.Cell(0), top.Cell(1)
	stem := left
	for !strings.HasPrefix(right, stem) {
		stem = stem[:len(stem)-1]
	}
	letters := len(left) == 1 && len(right) == 1
	alike := slices.ContainsFunc(rest, func(r table.Row) bool {
		id := r.Cell(0)
		return !slices.Equal(r.Cells, top.Cells) && table.HasDigit(id) == table.HasDigit(left) &&
			(letters && len(id) == 1 || len(stem) > 1 && strings.HasPrefix(id, stem))
	})
	switch {
	case len(top.Cells) > 2 && table.IsNumber(top.Cells[2]):
		return table.No
	case len(rest) == 0 && top.Filled() == 2 && (letters || separator == textfile.Spaces):
		return table.No
	case alike && (letters || separator == textfile.Spaces):
		return table.No
	case alike && top.Filled() == 2:
		return ""
	}
	return table.Yes
}

// isMatrix reports whether a table has a row and a column for each record,
// with their ids as its header or with nothing but similarities.
func isMatrix(t *table.Table) bool {
	if t.Header != nil {
		for i, r := range t.Sample {
			if i+1 >= t.Width || r.Cell(0) != t.Header[i+1] {
				return false
			}
		}
		return len(t.Sample) > 1 && table.All(t.Sample, 1, table.IsScore)
	}
	square := t.Width > 2 && len(t.Sample) == min(t.Width, table.SampleLines)
	return square && !slices.ContainsFunc(t.Sample, func(r table.Row) bool {
		return slices.ContainsFunc(r.Cells[:r.Filled()], func(cell string) bool { return !isFraction(cell) })
	})
}

// checkCountLine looks at a first row that may be "VERTICES EDGES", as it is if
// the other rows are that many. It may be a pair by chance, unless its second
// number is too large for a vertex.
func (r *pairReader) checkCountLine() error {
	t := r.table
	if r.Header != "" || t.Header != nil || t.Width != 2 || len(t.Sample) < 2 {
		return nil
	}
	first := t.Sample[0]
	vertices, err := strconv.ParseInt(first.Cell(0), 10, 64)
	edges := r.rows() - 1
	if err != nil || first.Cell(1) != strconv.FormatInt(edges, 10) || vertices < int64(r.ids.Len())-2 {
		return nil
	}
	if edges > max(vertices, int64(r.ids.Len())) {
		return textfile.Errorf(first.Line, "this looks like the counts of vertices and edges; pass --header yes to skip it, or --header no if it is a pair")
	}
	r.noticef("line %d is read as a pair; if it counts the vertices and edges, pass --header yes", first.Line)
	return nil
}
