package formats

import (
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/corrclust/corrclust/internal/files/ids"
	"github.com/corrclust/corrclust/internal/files/textfile"
)

// judgePairHeader says whether top is the header of a table of pairs. The
// strongest evidence is weighed first.
func judgePairHeader(top row, rest []row, separator byte) Choice {
	_, names := findIDColumns(top.cells)
	hasNumber := slices.ContainsFunc(top.cells, isNumber)
	headings, scoreHeading := 0, false // words above numbers
	for column, cell := range top.cells {
		heading := headsNumbers(top, rest, column)
		if heading {
			headings++
		}
		scoreHeading = scoreHeading || isScoreName(cell) && (heading || column > 1) || heading && column > 1 && names > anyStem
	}
	both := func(test func(cell string) bool) bool { return test(top.cell(0)) && test(top.cell(1)) }
	switch {
	case scoreHeading && !hasNumber || numbersColumns(top, rest):
		return Yes
	case resembles(top, rest):
		return No
	case names > anyStem:
		return judgeNamedHeader(top, rest, separator)
	case hasNumber:
		return No
	case both(func(cell string) bool { return hasWord(cell, []string{"id"}) && !looksLikeID(cell) }):
		return Yes
	case headings > 1 || headings == 1 && (len(rest) > 2 || headsNumbers(top, rest, 2)):
		return Yes
	case len(rest) == 0 || separator == textfile.Spaces || both(looksLikeID) || top.cell(2) != "" && isScore(top.cell(2)):
		return No
	case top.filled() > 2 || len(rest) > 2 && all(rest, 0, looksLikeID) && all(rest, 1, looksLikeID):
		return Yes
	}
	return ""
}

// numbersColumns recognises 0,1,2, which pandas writes for unnamed columns,
// above scores of which 2 cannot be one.
func numbersColumns(top row, rest []row) bool {
	return slices.Equal(top.cells, []string{"0", "1", "2"}) && all(rest, 2, isFraction) && !all(rest, 2, ids.IsInteger)
}

func isFraction(cell string) bool {
	number, ok := parseNumber([]byte(cell))
	return ok && number >= 0 && number <= 1
}

var digitRuns = regexp.MustCompile(`[0-9]+`)

// resembles reports whether one of the first two cells of top is also an id
// below, or differs from one only in its digits.
func resembles(top row, rest []row) bool {
	shape := func(cell string) string { return digitRuns.ReplaceAllLiteralString(cell, "0") }
	var shapes []string
	for column := range 2 {
		if cell := top.cell(column); cell != "" && !isNumber(cell) {
			shapes = append(shapes, shape(cell))
		}
	}
	return len(shapes) > 0 && slices.ContainsFunc(rest, func(r row) bool {
		return !slices.Equal(r.cells, top.cells) && // a header again, where files were joined
			(slices.Contains(shapes, shape(r.cell(0))) || slices.Contains(shapes, shape(r.cell(1))))
	})
}

// judgeNamedHeader weighs a row whose cells are names of id columns, but could
// be ids as well: a and b, or rec_a and rec_b.
func judgeNamedHeader(top row, rest []row, separator byte) Choice {
	left, right := top.cell(0), top.cell(1)
	stem := left
	for !strings.HasPrefix(right, stem) {
		stem = stem[:len(stem)-1]
	}
	letters := len(left) == 1 && len(right) == 1
	alike := slices.ContainsFunc(rest, func(r row) bool {
		id := r.cell(0)
		return !slices.Equal(r.cells, top.cells) && hasDigit(id) == hasDigit(left) &&
			(letters && len(id) == 1 || len(stem) > 1 && strings.HasPrefix(id, stem))
	})
	switch {
	case len(top.cells) > 2 && isNumber(top.cells[2]):
		return No
	case len(rest) == 0 && top.filled() == 2 && (letters || separator == textfile.Spaces):
		return No
	case alike && (letters || separator == textfile.Spaces):
		return No
	case alike && top.filled() == 2:
		return ""
	}
	return Yes
}

// isMatrix reports whether a table has a row and a column for each record,
// with their ids as its header or with nothing but similarities.
func isMatrix(t *table) bool {
	if t.header != nil {
		for i, r := range t.sample {
			if i+1 >= t.width || r.cell(0) != t.header[i+1] {
				return false
			}
		}
		return len(t.sample) > 1 && all(t.sample, 1, isScore)
	}
	square := t.width > 2 && len(t.sample) == min(t.width, sampleLines)
	return square && !slices.ContainsFunc(t.sample, func(r row) bool {
		return slices.ContainsFunc(r.cells[:r.filled()], func(cell string) bool { return !isFraction(cell) })
	})
}

// checkCountLine looks at a first row that may be "VERTICES EDGES", as it is if
// the other rows are that many. It may be a pair by chance, unless its second
// number is too large for a vertex.
func (r *pairReader) checkCountLine() error {
	t := r.table
	if r.Header != "" || t.header != nil || t.width != 2 || len(t.sample) < 2 {
		return nil
	}
	first := t.sample[0]
	vertices, err := strconv.ParseInt(first.cell(0), 10, 64)
	edges := r.rows() - 1
	if err != nil || first.cell(1) != strconv.FormatInt(edges, 10) || vertices < int64(r.ids.Len())-2 {
		return nil
	}
	if edges > max(vertices, int64(r.ids.Len())) {
		return textfile.Errorf(first.line, "this looks like the counts of vertices and edges; pass --header yes to skip it, or --header no if it is a pair")
	}
	r.noticef("line %d is read as a pair; if it counts the vertices and edges, pass --header yes", first.line)
	return nil
}
