//go:build !unix

package textfile

import "math"

// canAllocate reports whether that much memory can be addressed.
func canAllocate(size uint64) bool { return size <= math.MaxInt }
