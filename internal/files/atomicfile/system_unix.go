//go:build unix

package atomicfile

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"strconv"
	"syscall"

	"golang.org/x/sys/unix"
)

var descriptorFolder = regexp.MustCompile(`^(/dev|/proc/` + strconv.Itoa(os.Getpid()) + `(/task/[0-9]+)?)/fd$`)

// descriptorAt returns N for /dev/fd/N, under any of that folder's names.
func descriptorAt(path string) (number int, ok bool) {
	number, err := strconv.Atoi(filepath.Base(path))
	if err != nil {
		return 0, false
	}
	folder, err := filepath.EvalSymlinks(folderOf(path) + ".")
	return number, err == nil && descriptorFolder.MatchString(folder)
}

func checkWritable(descriptor int) error {
	flags, err := unix.FcntlInt(uintptr(descriptor), unix.F_GETFL, 0)
	if err != nil || flags&unix.O_ACCMODE == unix.O_RDONLY {
		return errors.New("it is not open for writing")
	}
	return nil
}

func duplicate(descriptor int, name string) (*os.File, error) {
	copied, err := unix.FcntlInt(uintptr(descriptor), unix.F_DUPFD_CLOEXEC, 0)
	if err != nil {
		return nil, err
	}
	return os.NewFile(uintptr(copied), name), nil
}

// keepOwner gives file the owner and group of earlier, and reports whether it has them.
func keepOwner(file *os.File, earlier fs.FileInfo) bool {
	info, err := file.Stat()
	if err != nil {
		return false
	}
	has, want := info.Sys().(*syscall.Stat_t), earlier.Sys().(*syscall.Stat_t)
	return has.Uid == want.Uid && has.Gid == want.Gid || file.Chown(int(want.Uid), int(want.Gid)) == nil
}
