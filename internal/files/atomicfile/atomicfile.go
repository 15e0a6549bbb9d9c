// Package atomicfile replaces files whole or not at all.
package atomicfile

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"math/rand/v2"
	"os"
	"path/filepath"

	"golang.org/x/sync/errgroup"
)

// File is a path and the function that writes its content.
type File struct {
	Path string
	// Write may ignore the errors of w, which keeps the first for its Flush.
	Write func(w *bufio.Writer) error
}

// Stream writes the content to w in place of the path.
func (f File) Stream(w io.Writer) error {
	buffered := bufio.NewWriterSize(w, 1<<16)
	if err := f.Write(buffered); err != nil {
		return err
	}
	return buffered.Flush()
}

// Check finds, before a long computation, most reasons why writing to path
// would fail afterwards. It leaves nothing behind.
func Check(path string) error {
	t, err := resolve(path)
	if err == nil && !t.inPlace {
		defer t.discard()
		err = t.stage(File{Write: func(w *bufio.Writer) error { return w.WriteByte('\n') }}, false)
	}
	return describe(path, err)
}

// Write writes the files side by side under temporary names, and renames them
// only when all are complete. Devices and pipes are written in place.
func Write(files ...File) error {
	targets := make([]*target, len(files))
	for i, f := range files {
		t, err := resolve(f.Path)
		if err != nil {
			return describe(f.Path, err)
		}
		defer t.discard()
		targets[i] = t
	}
	var group errgroup.Group
	for i, f := range files {
		group.Go(func() error { return describe(f.Path, targets[i].stage(f, true)) })
	}
	if err := group.Wait(); err != nil {
		return err
	}
	for i, t := range targets {
		if err := t.commit(); err != nil {
			return describe(files[i].Path, err)
		}
	}
	return nil
}

// target is a file on its way to being replaced.
type target struct {
	path      string      // with symbolic links followed, so that they survive
	earlier   fs.FileInfo // nil for a new file
	inPlace   bool
	temporary string
}

func resolve(path string) (*target, error) {
	info, err := os.Stat(path)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return &target{path: followDangling(path)}, nil
	case err != nil:
		return nil, err
	case info.IsDir():
		return nil, errors.New("it is a directory")
	case !info.Mode().IsRegular():
		return &target{path: path, inPlace: true}, nil
	}
	// Renaming would get past a file's write protection, so ask for the right.
	file, err := os.OpenFile(path, os.O_WRONLY, 0)
	if err != nil {
		return nil, err
	}
	path, err = filepath.EvalSymlinks(path)
	return &target{path: path, earlier: info}, errors.Join(err, file.Close())
}

// followDangling returns the missing file that a chain of links ends in.
func followDangling(path string) string {
	for {
		next, err := os.Readlink(path)
		if err != nil {
			return path
		}
		if !filepath.IsAbs(next) {
			dir, _ := filepath.Split(path)
			next = dir + next
		}
		path = next
	}
}

func (t *target) open() (*os.File, error) {
	if t.inPlace {
		return os.OpenFile(t.path, os.O_WRONLY, 0)
	}
	dir, _ := filepath.Split(t.path)
	name := fmt.Sprintf("%s.corrclust-%016x.tmp", dir, rand.Uint64())
	file, err := os.OpenFile(name, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil {
		return nil, err
	}
	t.temporary = name
	if t.earlier != nil {
		_ = file.Chmod(t.earlier.Mode().Perm()) // some file systems have no modes
	}
	return file, nil
}

func (t *target) stage(f File, durable bool) error {
	file, err := t.open()
	if err != nil {
		return err
	}
	err = f.Stream(file)
	if err == nil && durable && !t.inPlace {
		err = file.Sync()
	}
	return errors.Join(err, file.Close())
}

func (t *target) commit() error {
	if t.inPlace {
		return nil
	}
	if err := os.Rename(t.temporary, t.path); err != nil {
		return err
	}
	t.temporary = ""
	return nil
}

func (t *target) discard() {
	if t.temporary != "" {
		_ = os.Remove(t.temporary) // the failure that led here is the one to report
	}
}

// describe names the user's path in place of the temporary one.
func describe(path string, err error) error {
	if err == nil {
		return nil
	}
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		err = pathErr.Err
	}
	return fmt.Errorf("cannot write %s: %w", path, err)
}
