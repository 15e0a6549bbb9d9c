package graphfile

import (
	"bytes"
	"cmp"
	"strings"

	"github.com/corrclust/corrclust/internal/core/memory"
	"github.com/corrclust/corrclust/internal/files/table"
	"github.com/corrclust/corrclust/internal/files/textfile"
)

// words reads the formats whose lines are numbers and keywords between blanks.
type words struct {
	*textfile.Lines
	fields [][]byte
	err    error
	// numbers is the line if plain is set.
	numbers textfile.Numbers
	plain   bool
}

// Err returns what ended the lines early, if anything did.
func (w *words) Err() error { return cmp.Or(w.err, w.Lines.Err()) }

// checkWords confirms that there is room for the words of a long line. A vertex of
// METIS may have more neighbours than a row of a table may have fields.
func checkWords(line []byte, number int) error {
	const bytesPerWord = 200 // as a field, with the copies of a growing list, and as a count
	if len(line) < textfile.MaxFields {
		return nil
	}
	if err := memory.Check(bytesPerWord * int64(textfile.CountWords(line))); err != nil {
		return textfile.Errorf(number, "the line has too many words for the memory: %w", err)
	}
	return nil
}

// nextLine advances to the next line that does not start with one of the
// comment marks. The line may be blank.
func (w *words) nextLine(marks string) bool {
	if w.plain = w.err == nil && w.NextNumbers(textfile.Spaces, &w.numbers); w.plain {
		line, ends := w.Bytes(), w.numbers.Ends
		if w.fields = append(w.fields[:0], line[:ends[0]], line[ends[0]+1:ends[1]]); w.numbers.Third != nil {
			w.fields = append(w.fields, w.numbers.Third)
		}
		return true
	}
	for w.err == nil && w.Next() {
		if w.err = checkWords(w.Bytes(), w.Number()); w.err != nil {
			break
		}
		w.fields = textfile.AppendWords(w.fields[:0], textfile.Trim(w.Bytes()))
		if len(w.fields) == 0 || strings.IndexByte(marks, w.fields[0][0]) < 0 {
			return true
		}
	}
	w.fields = nil
	return false
}

// next is nextLine without the blank lines.
func (w *words) next(marks string) bool {
	for w.nextLine(marks) {
		if len(w.fields) > 0 {
			return true
		}
	}
	return false
}

// is reports whether a field is the keyword, in any letter case.
func (w *words) is(field int, keyword string) bool {
	return field < len(w.fields) && bytes.EqualFold(w.fields[field], []byte(keyword))
}

func (w *words) errorf(format string, args ...any) error {
	return textfile.Errorf(w.Number(), format, args...)
}

// expected is the error for a line, or an end of the file, that is out of place.
func (w *words) expected(what string) error {
	switch {
	case w.Err() != nil:
		return w.Err()
	case w.fields == nil:
		return w.errorf("expected %s, but the file ends", what)
	}
	return w.errorf("expected %s, but found %s", what, textfile.Excerpt(w.Bytes()))
}

// counts parses the fields from the given one on, if they are all counts.
func (w *words) counts(from int) ([]int64, bool) {
	var counts []int64
	for _, field := range w.fields[min(from, len(w.fields)):] {
		n, ok := table.ParseCount(field)
		if !ok {
			return nil, false
		}
		counts = append(counts, n)
	}
	return counts, true
}

// vertex parses a field as a number from 1 to n.
func (w *words) vertex(field int, n int64) (int64, error) {
	v, ok := table.ParseCount(w.fields[field])
	if !ok || v < 1 || v > n {
		return 0, w.errorf("vertex %s is out of range: the header allows the numbers 1 to %d", textfile.Excerpt(w.fields[field]), n)
	}
	return v, nil
}

// score parses a field as a score.
func (w *words) score(field int) (float64, error) {
	return table.ParseScore(w.fields[field], w.Number())
}

// addNumbered adds the pair whose ends are a field and the next.
func (b *builder) addNumbered(w *words, field int, sizes [2]int64, score float64) error {
	if u, v := w.numbers.Values[0], w.numbers.Values[1]; w.plain && field == 0 && b.Bipartite != table.Yes && min(u, v) >= 1 && u <= sizes[0] && v <= sizes[1] {
		return b.add(b.ids.AddNumber(u), b.ids.AddNumber(v), score, w.Number())
	}
	u, err := w.vertex(field, sizes[0])
	if err != nil {
		return err
	}
	v, err := w.vertex(field+1, sizes[1])
	if err != nil {
		return err
	}
	return b.add(b.numberKey(0, u), b.numberKey(1, v), score, w.Number())
}

// readCounted calls read for each remaining line, which must be as many as the
// header on the current line promises.
func (w *words) readCounted(marks string, promised int64, noun string, read func() error) error {
	header, found := w.Number(), int64(0)
	for ; w.next(marks); found++ {
		if found == promised {
			return w.errorf("the header on line %d promises %s, but there are more", header, textfile.Count(promised, noun))
		}
		if err := read(); err != nil {
			return err
		}
	}
	if w.Err() == nil && found < promised {
		return w.errorf("the file ends after %d of the %s that line %d promises; it may be truncated", found, textfile.Count(promised, noun), header)
	}
	return w.Err()
}
