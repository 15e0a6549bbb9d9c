package atomicfile

import (
	"strings"

	"golang.org/x/sys/unix"
)

// keepAttributes copies the extended attributes that it may, access lists among them.
func keepAttributes(to, from string) {
	const longest = 1 << 16 // Linux's limit on the list, and on a value
	buffer := make([]byte, longest)
	size, err := unix.Listxattr(from, buffer)
	if err != nil {
		return
	}
	for name := range strings.SplitSeq(string(buffer[:size]), "\x00") {
		if size, err := unix.Getxattr(from, name, buffer); err == nil {
			_ = unix.Setxattr(to, name, buffer[:size], 0) // some need a privilege
		}
	}
}
