package main

import (
	"errors"
	"fmt"
	"io/fs"
	"os"

	"github.com/spf13/cobra"
	"golang.org/x/term"

	"github.com/corrclust/corrclust/internal/files/graphfile"
	"github.com/corrclust/corrclust/internal/files/table"
)

// standardStream is the path that means standard input or output.
const standardStream = "-"

// graphFlags say how to read a graph, in every subcommand that does.
type graphFlags struct {
	graphfile.Options
	threshold float64
	delimiter string
	nodes     string
}

func (f *graphFlags) register(cmd *cobra.Command) {
	flags := cmd.Flags()
	flags.Float64Var(&f.threshold, "threshold", 0, "least `SCORE` of a similar pair (default 0.5 if all scores lie in [0,1], else any above 0)")
	flags.StringSliceVar(&f.Columns, "columns", nil, "the columns `LEFT,RIGHT[,SCORE]`, by name or number (default by header name)")
	flags.StringVar(&f.nodes, "nodes", "", "`FILE` of all records, to include those in no pair")
	flags.StringVar(&f.NodesColumn, "nodes-column", "", "the id `COLUMN` of the --nodes file, by name or number")
	choiceFlag(cmd, &f.Format, "format", "format of the graph, if detection fails", graphfile.GraphFormats()...)
	choiceFlag(cmd, &f.Header, "header", "whether the table has a header", table.Yes, table.No)
	choiceFlag(cmd, &f.Bipartite, "bipartite", "whether equal ids on the two sides are different records", table.Yes, table.No)
	flags.StringVar(&f.delimiter, "delimiter", "", "the `CHARACTER` between fields, or tab or space")
	flags.StringVar(&f.Encoding, "encoding", "", "`NAME` of the text encoding, such as windows-1251 or shift_jis")
}

// options returns the flags as options for reading, but for the nodes.
func (f *graphFlags) options(cmd *cobra.Command) (graphfile.Options, error) {
	options := f.Options
	if cmd.Flags().Changed("threshold") {
		options.Threshold = &f.threshold
	}
	switch {
	case f.delimiter == "tab" || f.delimiter == `\t`:
		options.Delimiter = '\t'
	case f.delimiter == "space":
		options.Delimiter = ' '
	case len(f.delimiter) == 1:
		options.Delimiter = f.delimiter[0]
	case f.delimiter != "":
		return options, errors.New("--delimiter must be one ASCII character, tab or space")
	}
	return options, nil
}

// read reads the graph at path, and says how it was understood.
func (f *graphFlags) read(cmd *cobra.Command, path string) (*graphfile.Graph, error) {
	options, err := f.options(cmd)
	if err != nil {
		return nil, err
	}
	in, closeGraph, err := openInput(path)
	if err != nil {
		return nil, err
	}
	defer closeGraph()
	if f.nodes != "" {
		var closeNodes func()
		if options.Nodes, closeNodes, err = openInput(f.nodes); err != nil {
			return nil, err
		}
		defer closeNodes()
	}
	g, err := graphfile.ReadGraph(in, options)
	if err != nil {
		return nil, err
	}
	for _, text := range g.Notices {
		notice(cmd, "%s", text)
	}
	tuneHeap(g.Graph)
	return g, nil
}

// openInput opens a file, or standard input for "-".
func openInput(path string) (in table.Input, done func(), err error) {
	if path == standardStream {
		return table.Input{Reader: os.Stdin, Name: inputName(path)}, func() {}, nil
	}
	file, err := os.Open(path)
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		return in, nil, fmt.Errorf("cannot read %s: %w", path, pathErr.Err)
	}
	return table.Input{Reader: file, Name: path}, func() { _ = file.Close() }, err
}

func inputName(path string) string {
	if path == standardStream {
		return "standard input"
	}
	return path
}

func statInput(path string) (fs.FileInfo, error) {
	if path == standardStream {
		return os.Stdin.Stat()
	}
	return os.Stat(path)
}

// graphArgument returns the path of the graph where it may be left out.
func graphArgument(cmd *cobra.Command, args []string) (string, error) {
	if len(args) > 0 {
		return args[0], nil
	}
	if term.IsTerminal(int(os.Stdin.Fd())) {
		return "", usageError(cmd, errors.New("name a file of pairs, or pipe one in"))
	}
	return standardStream, nil
}
