package main

import (
	"math"
	"slices"
	"strconv"
	"strings"
)

// table is a Markdown table whose first column is text, and the rest numbers.
type table struct{ rows [][]string }

func newTable(header ...string) *table {
	rule := slices.Repeat([]string{"--:"}, len(header))
	rule[0] = "---"
	return &table{rows: [][]string{header, rule}}
}

// leftAligned is for a table of words.
func (t *table) leftAligned() *table {
	t.rows[1] = slices.Repeat([]string{"---"}, len(t.rows[0]))
	return t
}

func (t *table) add(cells ...string) { t.rows = append(t.rows, cells) }

// String leaves out a column without figures, such as that of a peer that did not run.
func (t *table) String() string {
	body := t.rows[2:]
	var text strings.Builder
	for _, row := range t.rows {
		for column, cell := range row {
			if len(body) == 0 || slices.ContainsFunc(body, func(other []string) bool { return other[column] != "" }) {
				text.WriteString("| " + cell + " ")
			}
		}
		text.WriteString("|\n")
	}
	return text.String()
}

// fixed shows nothing for a figure that is missing: NaN, or a quotient by 0.
func fixed(x float64, decimals int) string {
	if math.IsNaN(x) || math.IsInf(x, 0) {
		return ""
	}
	return strconv.FormatFloat(x, 'f', decimals, 64)
}

func digits(decimals int) func(float64) string {
	return func(x float64) string { return fixed(x, decimals) }
}

// roundUp keeps a claim of "at most" true, but for the error of one division.
func roundUp(x float64, decimals int) float64 {
	scale := math.Pow10(decimals)
	return math.Ceil(x*scale-1e-9)/scale + 0 // adding 0 turns -0 into 0
}

// percentage rounds a share up, to two significant digits or a hundredth of a percent.
func percentage(share float64) string {
	percent := 100 * share
	if fixed(percent, 0) == "" {
		return ""
	}
	decimals := count(percent < 10) + count(percent < 1)
	return strconv.FormatFloat(roundUp(percent, decimals), 'f', -1, 64) + "%"
}

// whole groups the digits of a number by thousands.
func whole[N int | int64 | float64](n N) string {
	digits := fixed(float64(n), 0)
	for i := len(digits) - 3; i > 0; i -= 3 {
		digits = digits[:i] + "," + digits[i:]
	}
	return digits
}

// amount shows a cost, with decimals only if it has any.
func amount(x float64) string {
	if x == math.Round(x) {
		return whole(x)
	}
	return fixed(x, 2)
}

// against shows a figure with its ratio to a published one, if there is one.
func against(value, published float64) string {
	if published == 0 {
		return whole(value)
	}
	return whole(value) + " (" + fixed(value/published, 4) + ")"
}

func code(flags string) string {
	if flags == "" {
		return "default"
	}
	return "`" + flags + "`"
}

func yesOrNo(condition bool) string { return map[bool]string{true: "yes", false: "no"}[condition] }

// span gathers figures, to show from the least to the most.
type span struct {
	count            int
	least, most, sum float64
}

func (s *span) add(x float64) {
	if s.count == 0 {
		s.least, s.most = x, x
	}
	s.count, s.least, s.most, s.sum = s.count+1, min(s.least, x), max(s.most, x), s.sum+x
}

// highest is NaN if there is no figure.
func (s span) highest() float64 {
	if s.count == 0 {
		return math.NaN()
	}
	return s.most
}

func (s span) show(format func(float64) string) string {
	if least, most := format(s.least), format(s.highest()); most != "" && least != most {
		return least + " to " + most
	}
	return format(s.highest())
}
