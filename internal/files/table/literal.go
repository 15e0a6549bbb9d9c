package table

import (
	"bytes"
	"encoding/json"
	"errors"
	"regexp"
	"strconv"
	"strings"
	"unicode/utf8"
)

// This file takes apart the literals of Python, of which JSON's are nearly a part.

// endOfItem returns the position of the first of the stops that is outside
// quotes and brackets, or the end of the text; or -1 if those are not balanced.
func endOfItem(text []byte, stops string) int {
	depth, quote := 0, byte(0)
	for i := 0; i < len(text); i++ {
		switch c := text[i]; {
		case quote != 0 && c == '\\':
			i++
		case quote != 0:
			if c == quote {
				quote = 0
			}
		case c == '"' || c == '\'':
			quote = c
		case depth == 0 && strings.IndexByte(stops, c) >= 0:
			return i
		case c == '(' || c == '[' || c == '{':
			depth++
		case c == ')' || c == ']' || c == '}':
			if depth--; depth < 0 {
				return -1
			}
		}
	}
	if depth != 0 || quote != 0 {
		return -1
	}
	return len(text)
}

var errLiteral = errors.New("its quotes, brackets or commas are out of place")

// eachItem visits what stands between the commas of a text without its brackets.
func eachItem(text []byte, visit func(item []byte) error) error {
	for len(bytes.TrimSpace(text)) > 0 {
		end := endOfItem(text, ",")
		if end < 0 {
			return errLiteral
		}
		if err := visit(bytes.TrimSpace(text[:end])); err != nil {
			return err
		}
		text = text[min(end+1, len(text)):]
	}
	return nil
}

func isDictionary(text []byte) bool {
	return len(text) > 1 && text[0] == '{' && text[len(text)-1] == '}'
}

// emitDictionary emits the entries of {key: value, ...}.
func emitDictionary(text []byte, emit func(name, value []byte)) error {
	return eachItem(text[1:len(text)-1], func(entry []byte) error {
		colon := endOfItem(entry, ":")
		if colon <= 0 || colon == len(entry) {
			return errLiteral
		}
		name, err := literalText(bytes.TrimSpace(entry[:colon]))
		if err != nil {
			return err
		}
		value, err := literalText(bytes.TrimSpace(entry[colon+1:]))
		if name == nil {
			name = []byte{}
		}
		emit(name, value)
		return err
	})
}

// numpyScalar is how NumPy 2 prints its numbers and strings.
var numpyScalar = regexp.MustCompile(`^np\.\w+\((.*)\)$`)

// literalText returns a string without its quotes, nothing for a null, and any
// other value as it is written.
func literalText(item []byte) ([]byte, error) {
	if bytes.HasPrefix(item, []byte("np.")) {
		if parts := numpyScalar.FindSubmatch(item); parts != nil {
			item = parts[1]
		}
		item = bytes.TrimSuffix(bytes.TrimPrefix(item, []byte("np.")), []byte("_")) // np.True_
	}
	if len(item) == 0 || string(item) == "null" || string(item) == "None" {
		return nil, nil
	}
	quote := item[0]
	if quote != '"' && quote != '\'' {
		return item, nil
	}
	if len(item) < 2 || item[len(item)-1] != quote {
		return nil, errLiteral
	}
	inner := item[1 : len(item)-1]
	if bytes.IndexByte(inner, '\\') < 0 {
		return inner, nil
	}
	var text string
	if quote == '"' && json.Unmarshal(item, &text) == nil {
		return []byte(text), nil
	}
	return unescapePython(string(inner), quote)
}

func unescapePython(rest string, quote byte) (text []byte, err error) {
	for rest != "" {
		var r rune
		if r, _, rest, err = strconv.UnquoteChar(rest, quote); err != nil {
			return nil, errLiteral
		}
		text = utf8.AppendRune(text, r) // in Python, \xe9 is a character and no byte
	}
	return text, nil
}
