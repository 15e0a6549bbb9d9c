package textfile

import (
	"slices"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"
)

// longestWesternRun is the most accented letters in a row that still look like
// a Western European language. Other scripts have whole words of high bytes.
const longestWesternRun = 3

// toUTF8 reads a field that is not UTF-8 as Windows-1252, if it looks like it.
// Deciding field by field gives an id the same spelling wherever it occurs.
func (s *Scanner) toUTF8(field []byte, column int) ([]byte, error) {
	if utf8.Valid(field) {
		return field, nil
	}
	text, western := fromWindows1252(field)
	switch {
	case s.Wanted != nil && !slices.Contains(s.Wanted, column):
	case s.encodingKnown:
		return nil, Errorf(s.number, "%s is not valid UTF-8", Excerpt(field))
	case !western:
		return nil, Errorf(s.number, "%s is neither UTF-8 nor Western European text; "+
			"name its encoding with --encoding, such as windows-1251, shift_jis or gbk", Excerpt(field))
	case s.FirstLegacyLine == 0:
		s.FirstLegacyLine = s.number
	}
	return text, nil
}

// fromWindows1252 decodes a field, and reports whether that looks right. It does
// not for UTF-8 with a stray byte, whose letters would be garbled.
func fromWindows1252(field []byte) (text []byte, western bool) {
	text, western = make([]byte, 0, 2*len(field)), true
	run := 0
	for i, c := range field {
		if run++; c < utf8.RuneSelf {
			run = 0
		}
		r := charmap.Windows1252.DecodeByte(c)
		if _, size := utf8.DecodeRune(field[i:]); size > 1 || run > longestWesternRun || r == utf8.RuneError {
			western = false
		}
		text = utf8.AppendRune(text, r)
	}
	return text, western
}
