package graphfile

import (
	"cmp"
	"errors"
	"math"
	"slices"

	"github.com/corrclust/corrclust/internal/files/table"
	"github.com/corrclust/corrclust/internal/files/textfile"
)

// grid says how a matrix is laid out as text.
type grid struct {
	separator byte
	// header is the line with the labels of the columns, or 0, and corner says
	// that it has a cell above the labels of the rows.
	header    int
	corner    bool
	rowLabels bool
	// first is the line of the first row.
	first int
	// count is the size that a line above gives, or 0.
	count int
}

// gridClues are the rows of a sample below its titles, as one separator splits them.
type gridClues struct {
	rows     []table.Row
	complete bool
	// count is the last title, if it is a number.
	count int
}

var gridRules = []rule[gridClues, *grid]{
	{"the same labels above and beside", gridClues.labelledTwice},
	{"a count above a lower triangle", gridClues.lowerTriangle},
	{"a square of numbers", gridClues.square},
}

// findGrid returns nil for a text that is no matrix.
func findGrid(c table.Content, separators string) (*grid, error) {
	for _, separator := range []byte(separators) {
		if g, _, err := decide(gridRules, newGridClues(c.Sample, separator)); g != nil || err != nil {
			if g != nil {
				g.separator = separator
			}
			return g, err
		}
	}
	return nil, nil
}

func newGridClues(sample textfile.Sample, separator byte) gridClues {
	s := table.Split(sample, separator)
	c := gridClues{rows: s.PlainRows(), complete: sample.Complete}
	if len(s.Rows) > 0 && s.Rows[0].Line < c.rows[0].Line && s.Rows[0].Filled() == c.rows[0].Filled() {
		c.rows = slices.Insert(c.rows, 0, s.Rows[0]) // a header such as "#query a b c"
	}
	for len(c.rows) > 0 && c.count == 0 {
		cells := slices.DeleteFunc(slices.Clone(c.rows[0].Cells), isEmpty)
		if len(cells) > 1 && (len(c.rows) < 3 || c.rows[1].Filled() < c.rows[2].Filled() || len(cells)+1 >= c.rows[1].Filled() || table.IsNumber(cells[0])) {
			break
		}
		if count, ok := table.ParseCount([]byte(cells[0])); ok && count <= MaxVertices {
			c.count = int(count)
		}
		c.rows = c.rows[1:]
	}
	return c
}

// valuesIn returns the cells of a row from a column on, and whether all are numbers or missing.
func valuesIn(r table.Row, from int) ([]string, bool) {
	values := r.Cells[min(from, r.Filled()):r.Filled()]
	return values, !slices.ContainsFunc(values, func(cell string) bool { return !table.IsScore(cell) })
}

// isSymmetric looks at the part of a matrix that the rows show twice.
func isSymmetric(rows []table.Row, from int) bool {
	for i := range rows {
		for j := range i {
			a, _ := table.ParseNumber([]byte(rows[i].Cell(from + j)))
			b, _ := table.ParseNumber([]byte(rows[j].Cell(from + i)))
			if math.Abs(a-b) > 1e-6*math.Abs(a) {
				return false
			}
		}
	}
	return true
}

func (c gridClues) labelledTwice() (*grid, error) {
	if len(c.rows) < 2 || len(c.rows) < 3 && c.complete {
		return nil, nil
	}
	top, body := c.rows[0], c.rows[1:]
	labels := top.Cells[:top.Filled()]
	g := &grid{header: top.Line, first: body[0].Line, rowLabels: true}
	if g.corner = body[0].Cell(0) != labels[0] && !slices.ContainsFunc(body, func(r table.Row) bool { return r.Filled() > len(labels) }); g.corner {
		labels = labels[1:]
	}
	unused := map[string]bool{}
	for _, label := range labels {
		unused[label] = true
	}
	for _, r := range body {
		if values, numbers := valuesIn(r, 1); !numbers || len(values) > len(labels) || !unused[r.Cell(0)] {
			return nil, nil
		}
		delete(unused, r.Cell(0))
	}
	// Numbers are labels only where they cannot be a pair, or the names of a table's columns.
	const narrow = 3
	if slices.ContainsFunc(labels, table.IsNumber) && (g.corner && table.IsNumber(top.Cells[0]) ||
		(len(labels) <= narrow || !g.corner) && (len(body) < len(labels) && c.complete || body[0].Filled() != len(labels)+1 || !isSymmetric(body, 1))) {
		return nil, nil
	}
	return g, nil
}

// lowerTriangle finds PHYLIP's short form, with or without the diagonal.
func (c gridClues) lowerTriangle() (*grid, error) {
	if c.count < 3 || len(c.rows) < 3 || c.rows[0].Filled() > 2 {
		return nil, nil
	}
	for i, r := range c.rows {
		if values, numbers := valuesIn(r, 1); !numbers || len(values) != i+c.rows[0].Filled()-1 {
			return nil, nil
		}
	}
	return &grid{first: c.rows[0].Line, rowLabels: true, count: c.count}, nil
}

// square finds as many rows as columns of numbers, with labels on one side or on
// none. A small one without labels may as well be pairs.
func (c gridClues) square() (*grid, error) {
	if len(c.rows) < 2 {
		return nil, nil
	}
	top := c.rows[0]
	for _, g := range []grid{{}, {rowLabels: true}, {header: top.Line}} {
		body, from := c.rows, 0
		if g.rowLabels {
			from = 1
		} else if g.header > 0 {
			body = body[1:]
		}
		n := top.Filled() - from
		if n < 3 || len(body) > n || c.complete && len(body) < n || slices.ContainsFunc(body, func(r table.Row) bool {
			values, numbers := valuesIn(r, from)
			return !numbers || len(values) != n
		}) {
			continue
		}
		g.first = body[0].Line
		symmetric := isSymmetric(body, from)
		switch {
		case g.rowLabels && (c.count == n || symmetric && holdsText(body, 0)):
			return &g, nil
		case g.header > 0 && symmetric && (n > 3 || !namesIDColumns(top.Cells) && !table.IsNumber(top.Cells[0])):
			return &g, nil
		case g.rowLabels || g.header > 0:
		case n > 3 && (symmetric || c.count == n):
			return &g, nil
		case symmetric || !slices.ContainsFunc(body, func(r table.Row) bool {
			return slices.ContainsFunc(r.Cells[:n], func(cell string) bool { return !isWithinUnit(cell) })
		}):
			return nil, errors.New("this looks like a matrix; pass --format matrix, or --columns 1,2,3 if each row is a pair and its score")
		}
	}
	return nil, nil
}

// guessGrid lays out what the user says is a matrix, but no rule knows: labels
// are what is no number.
func guessGrid(c table.Content, separators string) (*grid, error) {
	s, err := table.ChooseSeparator(c.Sample, separators, func([]string) bool { return false })
	clues := newGridClues(c.Sample, s.Separator)
	if err != nil || len(clues.rows) == 0 {
		return nil, cmp.Or(err, errors.New("the matrix has no rows"))
	}
	top, last := clues.rows[0], clues.rows[len(clues.rows)-1]
	g := &grid{separator: s.Separator, first: top.Line, rowLabels: !table.IsScore(last.Cell(0))}
	if _, numbers := valuesIn(top, 1); !numbers || top.Cell(0) == "" || len(top.Cells) < len(last.Cells) || !g.rowLabels && !table.IsScore(top.Cell(0)) {
		g.header, g.first = top.Line, top.Line+1
		g.rowLabels = g.rowLabels || numbers || top.Cell(0) == "" || len(top.Cells) < len(last.Cells)
		g.corner = g.rowLabels && len(top.Cells) >= len(last.Cells)
	}
	return g, nil
}
