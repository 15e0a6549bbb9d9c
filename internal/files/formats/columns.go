package formats

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/corrclust/corrclust/internal/files/ids"
)

// pairColumns says where a table keeps its pairs.
type pairColumns struct {
	sides [2]identity
	score int
}

// findPairColumns applies the user's choice of columns, or makes one.
func findPairColumns(t *table, given []string) (c pairColumns, err error) {
	columns := []int{0, 1, absent}
	switch {
	case len(given) > 0:
		for i, name := range given {
			if columns[i], err = t.column(name); err != nil {
				return c, err
			}
			if slices.Contains(columns[:i], columns[i]) {
				return c, fmt.Errorf("--columns names column %s twice", t.columnName(columns[i]))
			}
		}
	case isMatrix(t):
		return c, errors.New("this looks like a matrix; save it as Matrix Market or with one row for each pair, or pass --columns if it has such rows")
	case t.header != nil:
		if columns, err = guessPairColumns(t); err != nil {
			return c, fmt.Errorf("%w; %s; choose with --columns LEFT,RIGHT or --columns LEFT,RIGHT,SCORE", err, t.listColumns())
		}
	case t.width > 2 && (!hasIntegerIDs(t.sample, 2) || !all(t.sample, 2, isRemark)):
		columns[2] = 2
	}
	for i, column := range columns {
		if column != absent && (len(given) == 0 || !isNumber(given[i])) {
			if err := t.checkUnique(column, "--columns"); err != nil {
				return c, err
			}
		}
	}
	datasets := [2]int{findName(t.header, "sourcedatasetl"), findName(t.header, "sourcedatasetr")}
	if slices.Contains(datasets[:], absent) || slices.Contains(columns[:2], datasets[0]) {
		datasets = [2]int{absent, absent}
	} else if strings.HasSuffix(plainName(t.header[columns[0]]), "r") && strings.HasSuffix(plainName(t.header[columns[1]]), "l") {
		datasets[0], datasets[1] = datasets[1], datasets[0]
	}
	return pairColumns{[2]identity{{id: columns[0], dataset: datasets[0]}, {id: columns[1], dataset: datasets[1]}}, columns[2]}, nil
}

// isRemark reports whether a cell has nothing of a score about it.
func isRemark(cell string) bool { return !isScore(cell) && !hasDigit(cell) }

// guessPairColumns returns the two id columns, and the score column or absent.
func guessPairColumns(t *table) ([]int, error) {
	candidates, _ := findIDColumns(t.header)
	if len(candidates) == 0 {
		candidates = unnamedIDColumns(t)
	}
	if len(candidates) != 1 {
		return nil, errors.New("cannot tell which two columns hold the ids")
	}
	pair := candidates[0][:]
	score, err := guessScoreColumn(t, pair)
	return []int{pair[0], pair[1], score}, err
}

// unnamedIDColumns finds the id columns where their names do not tell.
func unnamedIDColumns(t *table) [][2]int {
	var rest []int
	for i, name := range t.header {
		if !isScoreName(name) && (i > 0 || name != "" || len(t.header) == 2) {
			rest = append(rest, i)
		}
	}
	// A third column of numbers is a score, unless all three could be ids.
	integers := func(column int) bool { return all(t.sample, column, ids.IsInteger) }
	if len(rest) == 3 && all(t.sample, rest[2], isScore) && (!integers(rest[2]) || !integers(rest[0]) && !integers(rest[1])) {
		rest = rest[:2]
	}
	if len(rest) != 2 {
		return nil
	}
	return [][2]int{{rest[0], rest[1]}}
}

// guessScoreColumn goes by name, or else takes the only column of numbers.
func guessScoreColumn(t *table, idColumns []int) (int, error) {
	if i := findName(t.header, preferredScores...); i != absent && !slices.Contains(idColumns, i) {
		return i, nil
	}
	var named, numeric []int
	for i, name := range t.header {
		switch {
		case slices.Contains(idColumns, i):
		case isScoreName(name):
			named = append(named, i)
		case plainName(name) == "" || hasWord(name, otherWords) || strings.HasPrefix(plainName(name), "sourcedataset"):
		case all(t.sample, i, isScore) && !all(t.sample, i, func(cell string) bool { return cell == "" }):
			numeric = append(numeric, i)
		}
	}
	switch {
	case len(named) == 1:
		return named[0], nil
	case len(named) > 1 || len(numeric) > 1:
		return absent, errors.New("cannot tell which column, if any, holds the scores")
	case len(numeric) == 0:
		return absent, nil
	case hasWord(t.header[numeric[0]], distanceWords):
		return absent, fmt.Errorf("column %s looks like a distance, but a score must be higher for more similar records", t.columnName(numeric[0]))
	}
	return numeric[0], nil
}
