package atomicfile

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"math/rand/v2"
	"os"
	"path/filepath"
)

// target is a file on its way to being replaced, or written in place.
type target struct {
	path    string      // with symbolic links followed, so that they survive
	earlier fs.FileInfo // nil for a new file
	inPlace bool
	// descriptor is set for a path such as /dev/stdout. Opening that anew would
	// lose the position and the appending that the shell set up.
	descriptor *int

	temporary string
	// foreign is set if the temporary file could not be given to the earlier owner.
	foreign bool
}

func resolve(path string) (*target, error) {
	info, err := os.Stat(path)
	switch {
	case err != nil && !errors.Is(err, fs.ErrNotExist):
		return nil, err
	case err == nil && info.IsDir():
		return nil, errors.New("it is a directory")
	}
	end, descriptor := followLinks(path)
	switch {
	case descriptor != nil:
		return &target{path: path, earlier: info, inPlace: true, descriptor: descriptor}, checkWritable(*descriptor)
	case err != nil:
		return &target{path: end}, nil
	case !info.Mode().IsRegular():
		return &target{path: path, earlier: info, inPlace: true}, nil
	}
	// Renaming would get past a file's write protection, so ask for the right.
	file, err := os.OpenFile(path, os.O_WRONLY, 0)
	if err != nil {
		return nil, err
	}
	return &target{path: end, earlier: info}, file.Close()
}

// followLinks returns where a chain of links ends, whether or not a file is
// there, or the descriptor of this process that it leads through.
func followLinks(path string) (end string, descriptor *int) {
	for {
		if number, ok := descriptorAt(path); ok {
			return path, &number
		}
		next, err := os.Readlink(path)
		if err != nil {
			return path, nil
		}
		if !filepath.IsAbs(next) {
			next = folderOf(path) + next
		}
		path = next
	}
}

// folderOf leaves ".." alone, since it may follow a link.
func folderOf(path string) string {
	folder, _ := filepath.Split(path)
	return folder
}

// same reports whether two targets are one file, present or not.
func (t *target) same(other *target) bool {
	if t.earlier != nil || other.earlier != nil {
		return t.earlier != nil && other.earlier != nil && os.SameFile(t.earlier, other.earlier)
	}
	here, errHere := os.Stat(folderOf(t.path) + ".")
	there, errThere := os.Stat(folderOf(other.path) + ".")
	return errHere == nil && errThere == nil && os.SameFile(here, there) && filepath.Base(t.path) == filepath.Base(other.path)
}

func (t *target) write(ctx context.Context, f File) error {
	if t.inPlace {
		return t.stream(ctx, f)
	}
	return t.stage(f, true)
}

// stage writes the content under a temporary name.
func (t *target) stage(f File, durable bool) error {
	name, mode := fmt.Sprintf("%s.corrclust-%016x.tmp", folderOf(t.path), rand.Uint64()), fs.FileMode(0o666)
	if t.earlier != nil {
		mode = 0o600 // nobody may open it who could not open the earlier file
	}
	file, err := os.OpenFile(name, os.O_WRONLY|os.O_CREATE|os.O_EXCL, mode)
	if err != nil {
		return err
	}
	t.temporary = name
	if t.earlier != nil {
		if t.foreign = !keepOwner(file, t.earlier); !t.foreign {
			_ = file.Chmod(t.earlier.Mode().Perm()) // some file systems have no modes
			keepAttributes(name, t.path)
		}
	}
	err = f.Stream(file)
	if err == nil && durable {
		err = file.Sync()
	}
	return errors.Join(err, file.Close())
}

func (t *target) commit() error {
	switch {
	case t.inPlace:
		return nil
	case t.foreign:
		return t.copyOver()
	}
	if err := os.Rename(t.temporary, t.path); err != nil {
		return err
	}
	t.temporary = ""
	return nil
}

// copyOver fills the earlier file with the complete new content, the only way
// for one user to leave another's file theirs.
func (t *target) copyOver() error {
	from, err := os.Open(t.temporary)
	if err != nil {
		return err
	}
	defer from.Close() //nolint:errcheck // only read
	to, err := os.OpenFile(t.path, os.O_WRONLY|os.O_TRUNC, 0)
	if err != nil {
		return err
	}
	_, err = io.Copy(to, from)
	if err = errors.Join(err, to.Sync(), to.Close()); err != nil {
		kept := t.temporary
		t.temporary = ""
		return fmt.Errorf("%s; the whole content is in %s", err.Error(), kept)
	}
	return nil
}

func (t *target) discard() {
	if t.temporary != "" {
		_ = os.Remove(t.temporary) // the failure that led here is the one to report
	}
}
