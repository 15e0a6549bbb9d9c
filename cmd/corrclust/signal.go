package main

import (
	"context"
	"errors"
	"os"
	"os/signal"
	"syscall"
	"time"

	"github.com/spf13/cobra"

	"github.com/corrclust/corrclust/internal/files/graphfile"
)

// patience is how long a stopped run waits for a slow input, and how long it
// takes a second Ctrl-C for an echo of the first.
const patience = time.Second

// errCtrlC is the cause of a context that SIGINT ended.
var errCtrlC = errors.New("interrupted")

// stopOnSignal returns a context that SIGINT or SIGTERM ends. A later SIGINT
// kills the process, but no SIGTERM does: supervisors send it more than once.
func stopOnSignal(parent context.Context) context.Context {
	ctx, cancel := context.WithCancelCause(parent)
	signals := make(chan os.Signal, 1)
	signal.Notify(signals, os.Interrupt, syscall.SIGTERM)
	go func() {
		if <-signals == os.Interrupt {
			cancel(errCtrlC)
		}
		cancel(nil)
		time.Sleep(patience)
		signal.Reset(os.Interrupt)
	}()
	return ctx
}

// readUnlessStopped reads the graph of a run that ctx may stop. A file is read
// to its end all the same, so that there is a result to write. A pipe may never
// end, and after Ctrl-C its end only means that its writer has died.
func (f *graphFlags) readUnlessStopped(ctx context.Context, cmd *cobra.Command, path string) (*graphfile.Graph, error) {
	if info, err := statInput(path); err != nil || info.Mode().IsRegular() {
		return f.read(cmd, path)
	}
	var g *graphfile.Graph
	done := make(chan error, 1)
	go func() {
		var err error
		g, err = f.read(cmd, path)
		done <- err
	}()
	stopped := errors.New("stopped before the graph was read")
	select {
	case err := <-done:
		done <- err
	case <-ctx.Done():
	}
	if errors.Is(context.Cause(ctx), errCtrlC) {
		return nil, stopped
	}
	select {
	case err := <-done:
		return g, err
	case <-time.After(patience):
		return nil, stopped
	}
}
