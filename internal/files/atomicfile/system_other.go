//go:build !unix

package atomicfile

import (
	"errors"
	"io/fs"
	"os"
)

// These systems have no paths for descriptors, and no owners that Go can set.

func descriptorAt(string) (number int, ok bool) { return 0, false }
func checkWritable(int) error                   { return errors.ErrUnsupported }
func duplicate(int, string) (*os.File, error)   { return nil, errors.ErrUnsupported }
func keepOwner(*os.File, fs.FileInfo) bool      { return true }
