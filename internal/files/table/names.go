package table

import (
	"slices"
	"strings"
	"unicode"
)

// NameWords splits a column name into lower-case words, so that "Record ID 1",
// record_id_1 and recordId1 are all the same name.
func NameWords(name string) []string {
	var spaced strings.Builder
	previous := ' '
	for _, r := range name {
		if !unicode.IsLetter(r) && !unicode.IsDigit(r) {
			r = ' '
		}
		if unicode.IsUpper(r) && unicode.IsLower(previous) || unicode.IsDigit(r) != unicode.IsDigit(previous) {
			spaced.WriteByte(' ')
		}
		spaced.WriteRune(unicode.ToLower(r))
		previous = r
	}
	return strings.Fields(spaced.String())
}

// PlainName is a name without its case, spacing and punctuation.
func PlainName(name string) string { return strings.Join(NameWords(name), "") }

// FindName returns the column with the earliest of the plain names, or -1.
func FindName(header []string, names ...string) int {
	plain := make([]string, len(header))
	for i, name := range header {
		plain[i] = PlainName(name)
	}
	for _, name := range names {
		if i := slices.Index(plain, name); i >= 0 {
			return i
		}
	}
	return -1
}

// FindGiven returns the column that a user means by a name, or -1.
func FindGiven(header []string, name string) int {
	if i := slices.Index(header, strings.TrimSpace(name)); i >= 0 || PlainName(name) == "" {
		return i
	}
	return FindName(header, PlainName(name))
}

// HasWord reports whether one of the words of a name is in the list.
func HasWord(name string, words []string) bool {
	return slices.ContainsFunc(NameWords(name), func(word string) bool { return slices.Contains(words, word) })
}
