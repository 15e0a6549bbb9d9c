package table

import (
	"slices"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"
)

// ShowOthers makes Scan also fill in the other columns that can be shown to a
// person, and returns them. Their text may be in any encoding: see [Legible].
func (t *Table) ShowOthers(wanted []int) []int {
	for column := range t.Width {
		if !slices.Contains(wanted, column) && !slices.Contains(t.opaque, column) {
			t.shown = append(t.shown, column)
		}
	}
	return t.shown
}

// Legible returns a field as UTF-8 without zero bytes, reading it as
// Windows-1252 if need be. It is for display, where a wrong guess does no harm.
func Legible(field []byte) string {
	if !utf8.Valid(field) {
		field, _ = charmap.Windows1252.NewDecoder().Bytes(field) // it replaces what it cannot decode
	}
	return strings.ReplaceAll(string(field), "\x00", "\ufffd")
}
