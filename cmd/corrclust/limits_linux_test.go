//go:build !race

package main

import (
	"context"
	"errors"
	"io"
	"os/exec"
	"strings"
	"testing"
	"time"
)

// endless repeats a text for ever.
type endless struct {
	text string
	at   int
}

func (e *endless) Read(p []byte) (int, error) {
	n := copy(p, e.text[e.at:])
	e.at = (e.at + n) % len(e.text)
	return n, nil
}

// Input that cannot fit must end in a message, and not in Go's trace or a hang.
func TestLimitsUnderACapOnMemory(t *testing.T) {
	const capKiB = "2300000" // of address space, of which Go reserves most before it allocates
	capped := func(ctx context.Context, args string) *exec.Cmd {
		return exec.CommandContext(ctx, "sh", "-c", "ulimit -v "+capKiB+" && exec corrclust "+args)
	}
	if err := capped(t.Context(), "--version").Run(); err != nil {
		t.Skipf("the command does not start under a cap on address space here: %v", err)
	}
	forever := func(start, text string) io.Reader {
		return io.MultiReader(strings.NewReader(start), &endless{text: strings.Repeat(text, 1<<16/len(text))})
	}
	for name, c := range map[string]struct {
		input io.Reader
		want  string
	}{
		"declared vertices": {strings.NewReader("p cep 100000000 0\n"), "too large for the memory"},
		"Pajek's vertices":  {strings.NewReader("*Vertices 100000000\n*Edges\n"), "too large for the memory"},
		"a row of commas":   {io.LimitReader(forever("", ","), 20<<20), "limit of 1048576 fields"},
		"an endless line":   {forever("1,2\n", "x"), "line 2: "},
		"endless rows":      {forever("", "1 2 0.5\n"), "too large for the memory"},
		"endless JSON":      {forever(`[{"a":"`, "x"), "line 1: "},
	} {
		t.Run(name, func(t *testing.T) {
			const hung = 2 * time.Minute
			ctx, cancel := context.WithTimeout(t.Context(), hung)
			defer cancel()
			cmd := capped(ctx, "cluster -")
			cmd.Stdin = c.input
			output, err := cmd.CombinedOutput()
			exit, ok := errors.AsType[*exec.ExitError](err)
			if !ok || exit.ExitCode() != 2 || !strings.Contains(string(output), c.want) || strings.Contains(string(output), "goroutine") {
				t.Errorf("%v: %.500s", err, output)
			}
		})
	}
}
