package formats

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
)

// table is rows of fields from a text or a Parquet file.
type table struct {
	// twoNumbers, if set, may be given a row of two plain numbers in place of the
	// visitor of scan, which is faster.
	twoNumbers func(first, second int64, line int) error

	// kind names the format for a notice.
	kind string
	// header is nil if the columns have no names.
	header []string
	width  int
	// sample holds the first rows below the header.
	sample []row
	// undecided is a first row that could be a header or data. scan leaves it out.
	undecided *row
	// decimalComma is set where a comma in a number cannot mark thousands.
	decimalComma bool
	// floating lists the columns that are stored as floating-point numbers.
	floating []int
	// scan visits each row. Only the wanted fields need be filled in, and they
	// are valid during the visit.
	scan func(wanted []int, visit func(fields [][]byte, line int) error) error
	// notices are complete after scan.
	notices []string
}

// row is a row that is kept for a closer look.
type row struct {
	cells []string
	line  int
}

func (r row) cell(column int) string {
	if column < len(r.cells) {
		return r.cells[column]
	}
	return ""
}

// filled returns the number of cells up to the last that is not empty.
func (r row) filled() int {
	n := len(r.cells)
	for n > 0 && r.cells[n-1] == "" {
		n--
	}
	return n
}

// all reports whether there are rows, and the column passes the test in each.
func all(rows []row, column int, test func(cell string) bool) bool {
	return len(rows) > 0 && !slices.ContainsFunc(rows, func(r row) bool { return !test(r.cell(column)) })
}

// column finds a column that a user gave by number or by name.
func (t *table) column(given string) (int, error) {
	if number, err := strconv.Atoi(strings.TrimSpace(given)); err == nil && number >= 1 && number <= t.width {
		return number - 1, nil
	}
	if i := findGiven(t.header, given); i >= 0 {
		return i, nil
	}
	return 0, fmt.Errorf("there is no column %q; %s", given, t.listColumns())
}

func (t *table) listColumns() string {
	const most = 30
	switch {
	case t.header == nil:
		return fmt.Sprintf("the columns have no header and are numbered 1 to %d", t.width)
	case len(t.header) > most:
		return fmt.Sprintf("the columns are %q and %d more", t.header[:most], len(t.header)-most)
	}
	return fmt.Sprintf("the columns are %q", t.header)
}

// columnName names a column for a message.
func (t *table) columnName(column int) string {
	if t.header != nil && t.header[column] != "" {
		return strconv.Quote(t.header[column])
	}
	return strconv.Itoa(column + 1)
}

// checkUnique confirms that a column found by name is the only one of that name.
func (t *table) checkUnique(column int, flag string) error {
	for i, name := range t.header {
		if i != column && name != "" && strings.EqualFold(name, t.header[column]) {
			return fmt.Errorf("two columns are called %q; choose by number with %s", name, flag)
		}
	}
	return nil
}
