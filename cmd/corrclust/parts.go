package main

import (
	"os"
	"path/filepath"
	"slices"

	"github.com/spf13/cobra"

	"github.com/corrclust/corrclust/internal/files/table"
)

// graphArguments accepts one graph or none, or the files of a table in parts.
func graphArguments(cmd *cobra.Command, args []string) error {
	if slices.ContainsFunc(args, isMissing) {
		return arguments(0, 1)(cmd, args)
	}
	return nil
}

func isMissing(path string) bool {
	_, err := os.Stat(path)
	return err != nil
}

// expand puts in the place of each pattern, such as 'part-*.csv', the files that it
// matches. A path that exists, or matches nothing, stays.
func expand(paths ...string) (files []string) {
	for _, path := range paths {
		if matches, _ := filepath.Glob(path); len(matches) > 0 && isMissing(path) { // a bad pattern is a missing file
			files = append(files, matches...)
		} else {
			files = append(files, path)
		}
	}
	return files
}

// openParts is openInput for a table that may be in several files.
func openParts(path string, more ...string) (in table.Input, done func(), err error) {
	files := expand(append([]string{path}, more...)...)
	if len(files) == 1 {
		return openInput(files[0])
	}
	return table.Input{Name: partsName(path, more), Parts: files}, func() {}, nil
}

func partsName(path string, more []string) string {
	if len(more) > 0 {
		return path + " and the other parts"
	}
	return path
}
