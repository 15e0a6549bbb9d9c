//go:build unix

package textfile

import (
	"math"

	"golang.org/x/sys/unix"
)

// canAllocate asks the system for that much memory, and gives it back untouched.
func canAllocate(size uint64) bool {
	if size > math.MaxInt {
		return false
	}
	region, err := unix.Mmap(-1, 0, int(size), unix.PROT_READ|unix.PROT_WRITE, unix.MAP_PRIVATE|unix.MAP_ANON)
	return err == nil && unix.Munmap(region) == nil
}
