package textfile_test

import (
	"bytes"
	"io"
	"runtime"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/corrclust/corrclust/internal/files/textfile"
	"github.com/corrclust/corrclust/internal/testkit/filetest"
)

func unpack(packed string) (string, error) {
	source, err := textfile.Open(strings.NewReader(packed))
	if err != nil {
		return "", err
	}
	text, err := io.ReadAll(source)
	return string(text), err
}

func TestGzipMayBePaddedButNotCut(t *testing.T) {
	a, b, zeros := filetest.Gzipped("a\n"), filetest.Gzipped("b\n"), strings.Repeat("\x00", 10_000)
	for _, packed := range []string{a + b, a + b + "\x00", a + b + zeros, a + zeros + b + zeros, a + filetest.Gzipped("") + b} {
		if text, err := unpack(packed); text != "a\nb\n" || err != nil {
			t.Errorf("%s: text %q, error %v", textfile.Excerpt(packed), text, err)
		}
	}
	damaged := []string{a + zeros + "more text than a header", a + b[:len(b)/2] + zeros}
	for cut := 1; cut < len(b); cut++ {
		damaged = append(damaged, a+b[:cut])
	}
	for _, packed := range damaged {
		if text, err := unpack(packed); err == nil {
			t.Errorf("%s is read as %q", textfile.Excerpt(packed), text)
		}
	}
}

func TestZstdWindows(t *testing.T) {
	// One frame of one raw block, which declares a window of 2^bits bytes.
	frame := func(bits byte) string {
		return "\x28\xb5\x2f\xfd\x00" + string([]byte{(bits - 10) << 3}) + "\x21\x00\x001 2\n"
	}
	if text, err := unpack(frame(30)); text != "1 2\n" || err != nil {
		t.Errorf("text %q, error %v", text, err)
	}
	if _, err := unpack(frame(36)); err == nil || !strings.Contains(err.Error(), "unpack it first") {
		t.Errorf("error %v", err)
	}
}

func TestEncodingNames(t *testing.T) {
	for name, want := range map[string]bool{
		"CP932": true, "Latin-1": true, "latin_1": true, "Shift_JIS": true, "UTF-8-SIG": true, "WINDOWS-1251": true, "utf_16_le": true,
		"klingon": false, "ISO-2022-KR": false,
	} {
		if textfile.IsEncoding(name) != want {
			t.Errorf("%s: want %v", name, want)
		}
	}
}

// repeated is a text over and over, without end.
type repeated string

func (r repeated) Read(p []byte) (int, error) {
	n := copy(p[:len(p)-len(p)%len(r)], r)
	for n < len(p)-len(p)%len(r) {
		n += copy(p[n:len(p)-len(p)%len(r)], p[:n])
	}
	return n, nil
}

func preview(r io.Reader) (*textfile.Lines, textfile.Sample, error) {
	lines := filetest.Must(filetest.Must(textfile.Open(r)).Lines(""))
	sample, err := lines.Preview(2, func(line []byte) bool { return bytes.ContainsAny(line, "x") })
	return lines, sample, err
}

func TestLeadingBlankLinesAreCountedAndNotKept(t *testing.T) {
	const count = 200_001
	for _, blank := range []string{"\n", "\r\n", "\r", " \t\r\n"} {
		text := strings.Repeat(blank, count) + " x" + blank
		lines, sample, err := preview(iotest.HalfReader(strings.NewReader(text)))
		kept := 0
		for sampled := sample.Lines(); sampled.Next(); {
			kept++
		}
		for found := false; !found && lines.Next(); {
			found = bytes.HasPrefix(lines.Bytes(), []byte(" x"))
		}
		if err != nil || lines.Number() != count+1 || kept > count/2 {
			t.Errorf("%q: error %v, text on line %d, %d lines kept", blank, err, lines.Number(), kept)
		}
	}
}

func TestEndlessFillerIsRefusedInLittleMemory(t *testing.T) {
	if testing.Short() {
		t.Skip("reads up to the limits")
	}
	for filler, most := range map[repeated]uint64{"\n": 1 << 20, "#\n": 1 << 27} {
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		_, _, err := preview(filler)
		runtime.ReadMemStats(&after)
		if used := after.TotalAlloc - before.TotalAlloc; err == nil || !strings.Contains(err.Error(), "no data after") || used > most {
			t.Errorf("%q: error %v, after allocating %d bytes", filler, err, used)
		}
	}
}
