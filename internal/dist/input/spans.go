package input

import (
	"bufio"
	"bytes"
	"errors"
	"io"

	"github.com/corrclust/corrclust/internal/dist/comm"
	"github.com/corrclust/corrclust/internal/files/table"
)

// spans gives each rank an equal range of all the bytes, moved to the ends of lines.
// A small file stays whole, and so does every file unless cut is set.
func (f *files) spans(c *comm.Comm, cut bool) (table.Spans, error) {
	const wholeFilesPerRank = 4
	ranks := int64(c.Size())
	from, to := f.bytes*int64(c.Rank())/ranks, f.bytes*int64(c.Rank()+1)/ranks
	spans := table.Spans{}
	// last is the rank's last file, and its lines there, which later ranks come after.
	var last struct{ file, lines int }
	var firstFile, start int64 = -1, 0
	var err error
	for i, file := range f.list {
		size := file.info.Size()
		span := table.Span{From: max(from-start, 0), To: min(to-start, size), Size: size}
		start += size
		if middle := start - size/2 - 1; !cut || size*wholeFilesPerRank*ranks <= f.bytes {
			if from <= middle && middle < to && size > 0 {
				spans[file.path] = table.Span{To: size, Size: size}
			}
			continue
		}
		if span.From >= span.To {
			continue
		}
		if last.file = i; firstFile < 0 {
			firstFile = int64(i)
		}
		err = errors.Join(err, file.use(func(content *io.SectionReader) (err error) {
			last.lines, err = align(content, &span)
			return err
		}))
		spans[file.path] = span
	}
	for _, before := range comm.Gather(c, last)[:c.Rank()] {
		if int64(before.file) == firstFile {
			span := spans[f.list[firstFile].path]
			span.LinesBefore += before.lines
			spans[f.list[firstFile].path] = span
		}
	}
	return spans, comm.Agree(c, err)
}

// align moves both ends of a span on to the start of a line, and counts its lines
// if others follow.
func align(content *io.SectionReader, span *table.Span) (lines int, err error) {
	if span.From, err = lineStart(content, span.From); err != nil {
		return 0, err
	}
	if span.To, err = lineStart(content, span.To); err != nil || span.To == span.Size {
		return 0, err
	}
	r, buffer, afterCR := io.NewSectionReader(content, span.From, span.To-span.From), make([]byte, 1<<16), false
	for {
		n, err := r.Read(buffer)
		if text := buffer[:n]; n > 0 {
			lines += bytes.Count(text, []byte("\n")) + bytes.Count(text, []byte("\r")) - bytes.Count(text, []byte("\r\n"))
			if afterCR && text[0] == '\n' {
				lines--
			}
			afterCR = text[n-1] == '\r'
		}
		if errors.Is(err, io.EOF) {
			return lines, nil
		} else if err != nil {
			return 0, err
		}
	}
}

// lineStart returns the first offset from the given one on where a line starts, or the size.
func lineStart(content *io.SectionReader, offset int64) (int64, error) {
	if offset == 0 {
		return 0, nil
	}
	r := bufio.NewReader(io.NewSectionReader(content, offset-1, content.Size()))
	for ; offset < content.Size(); offset++ {
		c, err := r.ReadByte()
		if err != nil {
			return 0, err
		}
		if next, _ := r.Peek(1); c == '\n' || c == '\r' && string(next) != "\n" {
			break
		}
	}
	return offset, nil
}
