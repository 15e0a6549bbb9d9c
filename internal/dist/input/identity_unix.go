//go:build unix

package input

import (
	"crypto/rand"
	"fmt"
	"io/fs"
	"syscall"
)

// identityOf tells a file from every other on its machine.
func identityOf(info fs.FileInfo) string {
	if stat, ok := info.Sys().(*syscall.Stat_t); ok {
		return fmt.Sprint(stat.Dev, stat.Ino)
	}
	return rand.Text()
}
