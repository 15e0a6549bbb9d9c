package atomicfile_test

import (
	"bufio"
	"errors"
	"io/fs"
	"os"
	"runtime"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/corrclust/corrclust/internal/files/atomicfile"
)

func file(path, content string, failure error) atomicfile.File {
	return atomicfile.File{Path: path, Write: func(w *bufio.Writer) error {
		w.WriteString(content)
		return errors.Join(w.Flush(), failure)
	}}
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func wantFiles(t *testing.T, want map[string]string) {
	t.Helper()
	entries, err := os.ReadDir(".")
	must(t, err)
	got := map[string]string{}
	for _, entry := range entries {
		content, err := os.ReadFile(entry.Name())
		must(t, err)
		got[entry.Name()] = string(content)
	}
	if diff := cmp.Diff(want, got); diff != "" {
		t.Errorf("files (-want +got):\n%s", diff)
	}
}

func TestOneFailureLeavesEveryFileAsItWas(t *testing.T) {
	t.Chdir(t.TempDir())
	must(t, atomicfile.Write(t.Context(), file("a", "old", nil)))
	full := errors.New("disk full")
	err := atomicfile.Write(t.Context(), file("a", "new", nil), file("b", "half", full))
	if !errors.Is(err, full) || !strings.HasPrefix(err.Error(), "cannot write b:") {
		t.Errorf("error %v", err)
	}
	wantFiles(t, map[string]string{"a": "old"})

	must(t, atomicfile.Write(t.Context(), file("a", "new", nil), file("b", "whole", nil)))
	wantFiles(t, map[string]string{"a": "new", "b": "whole"})
}

func TestCheckLeavesNothing(t *testing.T) {
	t.Chdir(t.TempDir())
	must(t, atomicfile.Write(t.Context(), file("a", "old", nil)))
	must(t, errors.Join(atomicfile.Check("a"), atomicfile.Check("b")))
	if err := atomicfile.Check("missing/c"); !errors.Is(err, fs.ErrNotExist) {
		t.Errorf("a missing directory gives %v", err)
	}
	if atomicfile.Check(".") == nil {
		t.Error("a directory passes")
	}
	wantFiles(t, map[string]string{"a": "old"})
}

func TestLinksAndModesSurvive(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("needs Unix links and modes")
	}
	t.Chdir(t.TempDir())
	must(t, errors.Join(os.WriteFile("private", nil, 0o600), os.Symlink("private", "link"), os.Symlink("later", "dangling")))
	must(t, atomicfile.Write(t.Context(), file("link", "1", nil), file("dangling", "2", nil), file(os.DevNull, "3", nil)))
	wantFiles(t, map[string]string{"private": "1", "link": "1", "later": "2", "dangling": "2"})
	info, err := os.Stat("private")
	must(t, err)
	if info.Mode().Perm() != 0o600 {
		t.Errorf("mode %v", info.Mode())
	}
}
