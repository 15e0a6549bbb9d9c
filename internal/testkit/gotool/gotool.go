// Package gotool runs the go command for the developer commands.
package gotool

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"os/signal"
	"strings"
	"syscall"
	"time"
)

// Main runs a developer command at the root of the current module, until it
// ends or is interrupted. It exits with status 1 on an error.
func Main(name string, run func(ctx context.Context, root string) error) {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	root, err := Root(ctx)
	if err == nil {
		err = run(ctx, root)
	}
	stop()
	if err != nil {
		fmt.Fprintf(os.Stderr, "%s: %v\n", name, err)
		os.Exit(1)
	}
}

// Root returns the directory of the current module.
func Root(ctx context.Context) (string, error) {
	output, err := Command(ctx, "", "list", "-m", "-f", "{{.Dir}}").Output()
	root := strings.TrimSpace(string(output))
	if err != nil || root == "" {
		return "", errors.Join(errors.New("run this inside the repository, with go on the PATH"), err)
	}
	return root, nil
}

// Command prepares the go command, to be interrupted when ctx ends.
func Command(ctx context.Context, dir string, args ...string) *exec.Cmd {
	return Program(ctx, dir, "go", args...)
}

// Program is [Command] for any program.
func Program(ctx context.Context, dir, path string, args ...string) *exec.Cmd {
	command := exec.CommandContext(ctx, path, args...)
	command.Dir = dir
	command.Cancel = func() error { return command.Process.Signal(os.Interrupt) }
	command.WaitDelay = 10 * time.Second
	return command
}

// Event is a line of the output of go test -json.
type Event struct {
	Action, Package, Test, Output string
}

// Test runs go test and returns its events. A failing test is no error, but a
// package that does not build is.
func Test(ctx context.Context, dir string, args ...string) ([]Event, error) {
	command := Command(ctx, dir, append([]string{"test", "-json"}, args...)...)
	var diagnostics strings.Builder
	command.Stderr = &diagnostics
	output, runErr := command.Output()
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	var events []Event
	built := true
	for decoder := json.NewDecoder(bytes.NewReader(output)); ; {
		var e Event
		if err := decoder.Decode(&e); errors.Is(err, io.EOF) {
			break
		} else if err != nil {
			return nil, fmt.Errorf("reading the output of go test: %w", err)
		}
		if e.Action == "build-output" {
			diagnostics.WriteString(e.Output)
		}
		built = built && e.Action != "build-fail"
		events = append(events, e)
	}
	if !built || runErr != nil && len(events) == 0 {
		return nil, fmt.Errorf("the tests do not build (%w):\n%s", runErr, &diagnostics)
	}
	return events, nil
}
