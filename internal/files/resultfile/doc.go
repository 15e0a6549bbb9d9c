// Package resultfile reads and writes clusterings, certificates and summaries,
// in the user's own ids.
//
// A fault in a file is a [*textfile.Error]. One that makes a clustering or a
// certificate wrong, not unreadable, wraps [ErrRejected].
package resultfile
