package table

import (
	"regexp"
	"slices"
	"strings"
)

// This file finds what pandas and R write beside a table's own columns.

// indexName is empty, or what pandas, readr and Spark make of an empty one when
// they read it back.
var indexName = regexp.MustCompile(`^(Unnamed: 0(\.\d+)?|\.\.\.1|_c0)?$`)

// IndexColumns returns the columns that hold the index of a data frame: unnamed
// ones at the left, and those that pandas adds to Parquet.
func IndexColumns(header []string) (columns []int) {
	numbered := len(header) > 1 && (header[1] == "Unnamed: 1" || header[1] == "...2" || header[1] == "_c1")
	for i, name := range header {
		if i == len(columns) && !numbered && indexName.MatchString(name) || strings.HasPrefix(name, "__index_level_") {
			columns = append(columns, i)
		}
	}
	return columns
}

// OwnColumns returns those that are no index.
func (t *Table) OwnColumns() (columns []int) {
	index := IndexColumns(t.Header)
	for i := range t.Width {
		if _, found := slices.BinarySearch(index, i); !found {
			columns = append(columns, i)
		}
	}
	return columns
}

// hasRowNumbers recognises R's tables, whose header has no cell above the numbers
// that start the rows. Those of a subset have gaps, and then the next two columns
// must show that they are the ids: the header may also lack its last name.
func hasRowNumbers(rows []Row, names int) bool {
	seen, second, fromOne, full, shared := map[int64]bool{}, map[string]bool{}, true, 0, 0
	for i, r := range rows {
		number, ok := ParseCount([]byte(r.Cell(0)))
		if !ok || seen[number] || r.Filled() > names+1 || len(r.Cells) <= names {
			return false
		}
		if r.Filled() > names {
			full++
		}
		seen[number], second[r.Cell(1)], fromOne = true, true, fromOne && number == int64(i+1)
	}
	for _, r := range rows {
		if second[r.Cell(2)] {
			shared++
			delete(second, r.Cell(2))
		}
	}
	isText := func(cell string) bool { return !IsScore(cell) }
	isWhole := func(cell string) bool { return !IsNumber(cell) || !strings.ContainsAny(cell, ".,") }
	return len(rows) > 1 && 2*full > len(rows) && (fromOne && All(rows, 2, isWhole) || shared > 1 || All(rows, 1, isText) && All(rows, 2, isText))
}
