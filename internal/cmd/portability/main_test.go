package main

import (
	"bytes"
	"context"
	"fmt"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"

	"github.com/corrclust/corrclust/internal/testkit/gotool"
)

func root(t *testing.T) string {
	t.Helper()
	if testing.Short() {
		t.Skip("compiles for arm64")
	}
	root, err := gotool.Root(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	return root
}

func TestEachKindOfFaultIsFound(t *testing.T) {
	const folder = "internal/cmd/portability/testdata/faulty/"
	packages, err := listPackages(t.Context(), root(t), "./"+folder)
	if err != nil {
		t.Fatal(err)
	}
	faults, err := findFaults(t.Context(), root(t), packages)
	for i, fault := range faults {
		faults[i], _, _ = strings.Cut(strings.TrimPrefix(filepath.ToSlash(fault), folder), ": ")
	}
	if diff := cmp.Diff([]string{"faulty.go:12", "faulty.go:6", "faulty.go:7", "faulty.go:9", "kernel_amd64.s:2"}, faults); err != nil || diff != "" {
		t.Errorf("error %v, faults (-want +got):\n%s", err, diff)
	}
}

// runs are the commands whose bytes must not depend on the processor.
var runs = []string{
	"generate powerlaw --edges 3000",
	"generate planted --edges 3000",
	"cluster pairs.csv",
	"cluster pairs.csv --effort fast --seed 3",
	"cluster pairs.csv --effort paper --triangles doubling",
	"cluster pairs.csv --objective weighted --threshold 0.3 --unlisted 0.1",
	"cluster pairs.csv --objective weighted --gap 0.118", // a few cases reach it; far less would never end
	"cluster pairs.csv --objective cpm --resolution 0.1",
	"cluster pairs.csv --objective modularity",
	"cluster pairs.csv --objective records",
	"lp pairs.csv --gap 0.03",
	"lp pairs.csv --full-schedule",
}

// scoredPairs returns overlapping groups, so that no stage has an easy time.
func scoredPairs() []byte {
	const records, reach = 90, 14
	random := rand.New(rand.NewPCG(1, 2))
	text := []byte("id_l,id_r,match_probability\n")
	for u := range records {
		for step := 1; step <= reach; step++ {
			if random.IntN(3) > 0 {
				text = fmt.Appendf(text, "%d,%d,%.12f\n", u, (u+step)%records, random.Float64())
			}
		}
	}
	return text
}

func TestSameBytesOnARM(t *testing.T) {
	root, dir := root(t), t.TempDir()
	emulator, err := exec.LookPath("qemu-aarch64")
	if err != nil || runtime.GOARCH == "arm64" {
		t.Skip("needs qemu-aarch64, from the package qemu-user, on another processor")
	}
	native, arm := filepath.Join(dir, "native"), filepath.Join(dir, "arm")
	for _, build := range []*exec.Cmd{
		gotool.Command(t.Context(), root, "build", "-ldflags=-w", "-o", native, "./cmd/corrclust"),
		forARM(t.Context(), root, "build", "-ldflags=-w", "-o", arm, "./cmd/corrclust"),
	} {
		if output, err := build.CombinedOutput(); err != nil {
			t.Fatalf("%v: %s", err, output)
		}
	}
	for _, run := range runs {
		t.Run(run, func(t *testing.T) {
			t.Parallel()
			want, got := outputsOf(t, run, native), outputsOf(t, run, emulator, arm)
			for name := range want {
				if !bytes.Equal(want[name], got[name]) {
					t.Errorf("%s differs on arm64", name)
				}
			}
		})
	}
}

// outputsOf returns the files that a run writes, without the time in its summary.
func outputsOf(t *testing.T, run string, program ...string) map[string][]byte {
	t.Helper()
	dir, args := t.TempDir(), slices.Concat(program[1:], strings.Fields(run))
	flags := []string{"output", "certificate", "summary"}
	if strings.HasPrefix(run, "generate") {
		flags = flags[:1]
	}
	for _, flag := range flags {
		args = append(args, "--"+flag, flag)
	}
	if err := os.WriteFile(filepath.Join(dir, "pairs.csv"), scoredPairs(), 0o600); err != nil {
		t.Fatal(err)
	}
	// A run that outlived the test's own timeout would be left running.
	ctx, cancel := context.WithTimeout(t.Context(), 5*time.Minute)
	defer cancel()
	if output, err := gotool.Program(ctx, dir, program[0], args...).CombinedOutput(); err != nil {
		t.Fatalf("%v: %v: %s", program, err, output)
	}
	files := map[string][]byte{}
	for _, flag := range flags {
		text, err := os.ReadFile(filepath.Join(dir, flag))
		if err != nil {
			t.Fatal(err)
		}
		for line := range bytes.Lines(text) {
			if !bytes.Contains(line, []byte(`"seconds"`)) {
				files[flag] = append(files[flag], line...)
			}
		}
	}
	return files
}
