package atomicfile

import (
	"bytes"
	"context"
	"errors"
	"io"
	"os"
	"slices"
	"time"

	"github.com/corrclust/corrclust/internal/files/terminal"
)

// A stopped run waits this long for a pipe to get a reader, and for a reader to
// take one more buffer. A reader that is there may only be slow.
const (
	openPatience  = time.Second
	writePatience = 3 * time.Second
)

// ErrUnread is the error of a stopped run whose output nobody takes.
var ErrUnread = errors.New("stopped while waiting for a reader")

func (t *target) stream(ctx context.Context, f File) error {
	file, err := unlessStuck(ctx, openPatience, func() (*os.File, error) {
		if t.descriptor != nil {
			return duplicate(*t.descriptor, t.path)
		}
		return os.OpenFile(t.path, os.O_WRONLY, 0)
	})
	if err != nil {
		return err
	}
	return errors.Join(f.Stream(Impatient(ctx, terminal.Guard(file))), file.Close())
}

// Impatient returns a writer that fails with [ErrUnread] if w blocks after ctx has ended.
func Impatient(ctx context.Context, w io.Writer) io.Writer { return impatient{ctx, w} }

type impatient struct {
	ctx context.Context
	w   io.Writer
}

func (i impatient) Write(p []byte) (written int, err error) {
	for part := range slices.Chunk(p, bufferSize) {
		part = bytes.Clone(part) // a write that is given up on goes on reading it
		n, err := unlessStuck(i.ctx, writePatience, func() (int, error) { return i.w.Write(part) })
		if written += n; err != nil {
			return written, err
		}
	}
	return written, nil
}

// unlessStuck runs a system call that cannot be cancelled, and abandons it if it
// outlasts ctx by more than patience.
func unlessStuck[T any](ctx context.Context, patience time.Duration, call func() (T, error)) (T, error) {
	var result, none T
	done := make(chan error, 1)
	go func() {
		var err error
		result, err = call()
		done <- err
	}()
	select {
	case err := <-done:
		return result, err
	case <-ctx.Done():
	}
	select {
	case err := <-done:
		return result, err
	case <-time.After(patience):
		return none, ErrUnread
	}
}
