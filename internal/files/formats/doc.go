// Package formats reads graphs, and reads and writes clusterings, certificates
// and summaries, all in the user's own ids. docs/formats.md is its manual.
//
// A fault in a file is a [*textfile.Error]. One that makes a clustering or a
// certificate wrong, not unreadable, wraps [ErrRejected].
package formats
