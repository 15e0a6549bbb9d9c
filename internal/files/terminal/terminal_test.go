package terminal_test

import (
	"strings"
	"testing"

	"github.com/corrclust/corrclust/internal/files/terminal"
)

func TestEscapingWhereverAWriteEnds(t *testing.T) {
	const (
		text = "a\x1b]0;x\a\tZoë\r\u009b2J\x9b\x7f\u202e日本\ufffd\n"
		want = `a\x1b]0;x\a` + "\tZoë" + `\r\u009b2J\x9b\x7f\u202e` + "日本\ufffd\n"
	)
	for cut := range len(text) {
		var got strings.Builder
		w := terminal.Escaping(&got)
		for _, part := range []string{text[:cut], text[cut:]} {
			if n, err := w.Write([]byte(part)); n != len(part) || err != nil {
				t.Fatalf("wrote %d of %d bytes, error %v", n, len(part), err)
			}
		}
		if got.String() != want {
			t.Errorf("cut at %d: got %q, want %q", cut, got.String(), want)
		}
	}
}
