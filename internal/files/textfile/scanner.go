package textfile

import (
	"bytes"
	"fmt"
	"unicode"
	"unicode/utf8"
)

// Spaces is the separator that stands for any run of spaces and tabs.
const Spaces = ' '

// MaxFields limits a row, each of whose fields takes far more memory than its separator.
const MaxFields = 1 << 20

// Scanner splits lines into fields. It follows RFC 4180, and also trims space
// outside quotes and takes a quote inside an unquoted field literally.
type Scanner struct {
	*Lines
	Separator byte
	// Wanted, unless nil, lists the only fields whose encoding matters.
	Wanted []int
	// Fields is valid until the next line is read.
	Fields [][]byte
	// Start is the line on which the fields begin.
	Start int
	// FirstLegacyLine is where text was first read as Windows-1252, or 0.
	FirstLegacyLine int

	unquoted []byte // holds the fields of a row that has quotes
}

// Split sets Fields from the current line, and reads on if a quoted field does.
func (s *Scanner) Split() error {
	s.Start, s.Fields = s.number, s.Fields[:0]
	switch {
	case len(s.line) >= MaxFields && s.countFields() > MaxFields:
		return s.tooManyFields()
	case bytes.IndexByte(s.line, '"') >= 0:
		return s.splitQuoted()
	case s.Separator == Spaces:
		s.Fields = AppendWords(s.Fields, s.line)
	default:
		for rest, more := s.line, true; more; {
			var field []byte
			field, rest, more = s.cut(rest)
			s.Fields = append(s.Fields, field)
		}
	}
	if s.ascii {
		return nil
	}
	for i, field := range s.Fields {
		text, err := s.toUTF8(field, i)
		if err != nil {
			return err
		}
		s.Fields[i] = Trim(text)
	}
	return nil
}

// TwoNumbers reads the line in one pass if it is just two decimal numbers with a
// separator between them, and neither has a leading zero or over 18 digits.
func (s *Scanner) TwoNumbers() (first, second int64, ok bool) {
	first, end := leadingNumber(s.line)
	if end == 0 || end == len(s.line) || !s.separates(s.line[end]) {
		return 0, 0, false
	}
	rest := s.line[end+1:]
	second, end = leadingNumber(rest)
	return first, second, end > 0 && end == len(rest)
}

// TwoNumbersAndDecimal is [Scanner.TwoNumbers] for a line with a third field, of
// digits, signs, points and exponents.
func (s *Scanner) TwoNumbersAndDecimal() (first, second int64, third []byte, ok bool) {
	var numbers [2]int64
	rest := s.line
	for i := range numbers {
		var end int
		if numbers[i], end = leadingNumber(rest); end == 0 || end == len(rest) || !s.separates(rest[end]) {
			return 0, 0, nil, false
		}
		rest = rest[end+1:]
	}
	for _, c := range rest {
		if c-'0' > 9 && (c != '.' && c != '-' && c != '+' && c != 'e' || c == s.Separator) {
			return 0, 0, nil, false
		}
	}
	return numbers[0], numbers[1], rest, len(rest) > 0
}

// leadingNumber returns a length of 0 unless text starts with such a number.
func leadingNumber(text []byte) (number int64, length int) {
	for ; length < len(text) && text[length]-'0' <= 9; length++ {
		number = 10*number + int64(text[length]-'0')
	}
	if length > 18 || length > 1 && text[0] == '0' {
		return 0, 0
	}
	return number, length
}

// AppendWords appends the parts of line between spaces and tabs.
func AppendWords(words [][]byte, line []byte) [][]byte {
	for i := 0; i < len(line); i++ {
		start := i
		for i < len(line) && !isBlank(line[i]) {
			i++
		}
		if i > start {
			words = append(words, line[start:i])
		}
	}
	return words
}

// cut splits off an unquoted field.
func (s *Scanner) cut(line []byte) (field, rest []byte, more bool) {
	end := 0
	for end < len(line) && !s.separates(line[end]) {
		end++
	}
	field = line[:end]
	for len(field) > 0 && isBlank(field[0]) {
		field = field[1:]
	}
	for len(field) > 0 && isBlank(field[len(field)-1]) {
		field = field[:len(field)-1]
	}
	return field, line[min(end+1, len(line)):], end < len(line)
}

func (s *Scanner) separates(c byte) bool {
	return c == s.Separator || c == '\t' && s.Separator == Spaces
}

func (s *Scanner) splitQuoted() error {
	s.unquoted = s.unquoted[:0]
	// Files that were joined have a byte-order mark in the middle.
	for rest, more := bytes.TrimPrefix(s.line, []byte(byteOrderMark)), true; more; {
		for len(rest) > 0 && isBlank(rest[0]) && (s.Separator == Spaces || rest[0] != s.Separator) {
			rest = rest[1:]
		}
		if len(rest) == 0 && s.Separator == Spaces {
			break
		}
		start, quoted := len(s.unquoted), len(rest) > 0 && rest[0] == '"'
		var err error
		if quoted {
			if rest, err = s.unquote(rest[1:]); err != nil {
				return err
			}
		}
		var bare []byte
		if bare, rest, more = s.cut(rest); quoted && len(Trim(bare)) > 0 {
			return Errorf(s.number, `%s follows a closing quote; a quote inside quotes is written ""`, Excerpt(bare))
		}
		if !quoted {
			s.unquoted = append(s.unquoted, bare...)
		}
		field, err := s.toUTF8(s.unquoted[start:], len(s.Fields))
		if err != nil {
			return err
		}
		if !quoted {
			field = Trim(field)
		}
		if s.Fields = append(s.Fields, field); len(s.Fields) > MaxFields {
			return s.tooManyFields()
		}
	}
	return nil
}

// countFields returns 0 for a line with quotes, which may hide separators.
func (s *Scanner) countFields() int {
	switch {
	case bytes.IndexByte(s.line, '"') >= 0:
		return 0
	case s.Separator == Spaces:
		return CountWords(s.line)
	}
	return bytes.Count(s.line, []byte{s.Separator}) + 1
}

func (s *Scanner) tooManyFields() error {
	return Errorf(s.Start, "%w", ErrTooManyFields)
}

// ErrTooManyFields is the cause for a row with more than [MaxFields].
var ErrTooManyFields = fmt.Errorf("the row has more than the limit of %d fields", MaxFields)

// CountWords counts the parts of line between spaces and tabs.
func CountWords(line []byte) (count int) {
	for i, c := range line {
		if !isBlank(c) && (i == 0 || isBlank(line[i-1])) {
			count++
		}
	}
	return count
}

// unquote keeps the text up to the closing quote, and returns what follows it.
func (s *Scanner) unquote(rest []byte) ([]byte, error) {
	for opened := s.number; ; {
		text, after, found := bytes.Cut(rest, []byte{'"'})
		s.unquoted = append(s.unquoted, text...)
		switch {
		case found && len(after) > 0 && after[0] == '"':
			s.unquoted, rest = append(s.unquoted, '"'), after[1:]
		case found:
			return after, nil
		default:
			s.unquoted = append(s.unquoted, s.ending...)
			if len(s.unquoted) <= MaxLineBytes && s.Next() {
				rest = s.line
				continue
			}
			if s.err != nil {
				return nil, s.err
			}
			return nil, Errorf(opened, "a quote is never closed; the file may be truncated")
		}
	}
}

func isBlank(c byte) bool { return c == ' ' || c == '\t' }

// Trim removes space around a field, the kinds that cannot be seen included.
func Trim(field []byte) []byte {
	if n := len(field); n == 0 || isGraphicASCII(field[0]) && isGraphicASCII(field[n-1]) {
		return field
	}
	return bytes.TrimFunc(field, func(r rune) bool { return unicode.IsSpace(r) || r == '\ufeff' || r == '\u200b' })
}

func isGraphicASCII(c byte) bool { return c > ' ' && c < utf8.RuneSelf }
