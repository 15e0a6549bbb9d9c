package resultfile

import (
	"errors"
	"fmt"

	"github.com/corrclust/corrclust/internal/files/textfile"
)

// ErrRejected matches every error that [Rejection] returns.
var ErrRejected = errors.New("rejected")

// Rejection returns the error for a clustering or a certificate that is wrong
// for its graph.
func Rejection(reason string) error { return rejectionError(reason) }

type rejectionError string

func (e rejectionError) Error() string { return string(e) }

func (rejectionError) Unwrap() error { return ErrRejected }

func rejectf(line int, format string, args ...any) error {
	return &textfile.Error{Line: line, Err: Rejection(fmt.Sprintf(format, args...))}
}
