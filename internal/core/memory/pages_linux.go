package memory

import (
	"unsafe"

	"golang.org/x/sys/unix"
)

// List is make([]T, length, capacity) for a list that may be very long. It asks
// for huge pages: touching a small page first, and finding it again at random,
// each cost more than what is then done with it.
func List[T any](length, capacity int) []T {
	const hugePage = 2 << 20
	list := make([]T, length, capacity)
	var item T
	if size := capacity * int(unsafe.Sizeof(item)); size >= 2*hugePage {
		_ = unix.Madvise(unsafe.Slice((*byte)(unsafe.Pointer(unsafe.SliceData(list))), size), unix.MADV_HUGEPAGE) // a kernel that declines is only slower
	}
	return list
}
