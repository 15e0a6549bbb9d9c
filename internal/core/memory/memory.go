// Package memory tells how much more memory the process can get, so that input
// which cannot fit is refused with a message. Go cannot recover from running out.
package memory

import "fmt"

// Check returns an error if the process cannot get that many more bytes. Where
// the system does not tell, anything fits.
func Check(bytes int64) error {
	const small = 16 << 20 // not worth asking about
	if bytes < small {
		return nil
	}
	if left := room(); bytes > left {
		return fmt.Errorf("about %d MB more memory is needed, and %d MB is left", bytes/1e6, max(left, 0)/1e6)
	}
	return nil
}
