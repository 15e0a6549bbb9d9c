package input

import (
	"crypto/sha256"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"slices"

	"github.com/corrclust/corrclust/internal/dist/comm"
	"github.com/corrclust/corrclust/internal/files/table"
	"github.com/corrclust/corrclust/internal/files/textfile"
)

// Table names a table: a file, or folders and files of parts.
type Table struct {
	// Name serves for messages.
	Name  string
	Paths []string
	Sheet string
}

// open returns the table as one machine's readers take it.
func (t Table) open() (in table.Input, done func(), err error) {
	in = table.Input{Name: t.Name, Parts: t.Paths, Sheet: t.Sheet}
	if info, err := os.Stat(t.Paths[0]); len(t.Paths) > 1 || err == nil && info.IsDir() {
		return in, func() {}, nil
	}
	file, err := os.Open(t.Paths[0])
	in.Reader, in.Name, in.Parts = file, t.Paths[0], nil
	return in, func() { _ = file.Close() }, textfile.InFile(in.Name, withoutPath(err))
}

func withoutPath(err error) error {
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		return pathErr.Err
	}
	return err
}

// files are those of a table, which every rank sees alike.
type files struct {
	Table
	list  []file
	bytes int64
}

type file struct {
	path string
	info fs.FileInfo
}

func (t Table) list() (*files, error) {
	f := &files{Table: t}
	paths, err := table.Input{Parts: t.Paths}.Files()
	if err != nil {
		return nil, textfile.InFile(t.Name, err)
	}
	listed := map[string]bool{}
	for _, path := range paths {
		info, err := os.Stat(path) // before opening, which would wait on a pipe
		switch {
		case err != nil:
			return nil, textfile.InFile(path, withoutPath(err))
		case !info.Mode().IsRegular():
			return nil, textfile.InFile(path, errors.New("--mpi needs a regular file, so that each rank can read its own part"))
		case listed[path]:
			return nil, textfile.InFile(path, errors.New("--mpi cannot read one file twice as a part"))
		}
		listed[path] = true
		f.list, f.bytes = append(f.list, file{path, info}), f.bytes+info.Size()
	}
	return f, nil
}

// survey lists the files, and confirms that they have the same bytes on all ranks.
func (t Table) survey(c *comm.Comm) (*files, error) {
	f, err := t.list()
	if err != nil && c.Rank() > 0 {
		err = fmt.Errorf("%w on rank %d; every rank must see the file", err, c.Rank())
	}
	if err := comm.Agree(c, err); err != nil {
		return nil, err
	}
	sizes, identity := sha256.New(), sha256.New()
	host, _ := os.Hostname() // the files' own marks still tell machines apart
	fmt.Fprintln(identity, host)
	for _, file := range f.list {
		fmt.Fprintln(sizes, file.info.Size())
		fmt.Fprintln(identity, identityOf(file.info), file.info.Size(), file.info.ModTime().UnixNano())
	}
	if rank := firstOther(comm.Gather(c, [16]byte(sizes.Sum(nil)))); rank > 0 {
		return nil, textfile.InFile(t.Name, fmt.Errorf("ranks 0 and %d see files of different sizes under this name", rank))
	}
	return f, f.compare(c, comm.Gather(c, [16]byte(identity.Sum(nil))))
}

// firstOther returns the first position with another value than the first, or −1.
func firstOther[T comparable](values []T) int {
	return slices.IndexFunc(values, func(value T) bool { return value != values[0] })
}

// compare has the ranks that see the very same files hash them between them, and
// compares the sums of each such group.
func (f *files) compare(c *comm.Comm, identities [][16]byte) error {
	if firstOther(identities) < 0 {
		return nil
	}
	var place, members int64
	for rank, identity := range identities {
		if identity == identities[c.Rank()] {
			if members++; rank < c.Rank() {
				place++
			}
		}
	}
	own, err := f.hash(place, members)
	if err := comm.Agree(c, err); err != nil {
		return err
	}
	byIdentity := map[[16]byte]uint64{}
	for rank, sum := range comm.Gather(c, own) {
		byIdentity[identities[rank]] += sum
	}
	if rank := slices.IndexFunc(identities, func(identity [16]byte) bool { return byIdentity[identity] != byIdentity[identities[0]] }); rank > 0 {
		return textfile.InFile(f.Name, fmt.Errorf("ranks 0 and %d see files with different contents under this name", rank))
	}
	return nil
}

// hash adds up the hashes of every so many blocks of the files, each with its number.
func (f *files) hash(first, step int64) (sum uint64, err error) {
	const blockBytes = 4 << 20
	var block int64
	for _, file := range f.list {
		err := file.use(func(content *io.SectionReader) error {
			for offset := int64(0); offset < content.Size(); offset, block = offset+blockBytes, block+1 {
				if block%step != first {
					continue
				}
				hash := sha256.New()
				fmt.Fprintln(hash, block)
				if _, err := io.Copy(hash, io.NewSectionReader(content, offset, blockBytes)); err != nil {
					return err
				}
				sum += binary.LittleEndian.Uint64(hash.Sum(nil))
			}
			return nil
		})
		if err != nil {
			return 0, err
		}
	}
	return sum, nil
}

func (f file) use(read func(content *io.SectionReader) error) error {
	opened, err := os.Open(f.path)
	if err == nil {
		defer opened.Close() //nolint:errcheck // it is only read
		err = read(io.NewSectionReader(opened, 0, f.info.Size()))
	}
	return textfile.InFile(f.path, withoutPath(err))
}

// checkUnchanged finds a file that was written to since the survey, which the ranks
// may then have read at different moments.
func (f *files) checkUnchanged() error {
	for _, file := range f.list {
		now, err := os.Stat(file.path)
		if err != nil || !os.SameFile(now, file.info) || now.Size() != file.info.Size() || !now.ModTime().Equal(file.info.ModTime()) {
			return textfile.InFile(file.path, errors.New("the file changed while the ranks read it"))
		}
	}
	return nil
}
