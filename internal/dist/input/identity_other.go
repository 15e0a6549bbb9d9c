//go:build !unix

package input

import (
	"crypto/rand"
	"io/fs"
)

// identityOf cannot tell that two ranks see one file, so each hashes its own.
func identityOf(fs.FileInfo) string { return rand.Text() }
