package main

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"slices"
	"strings"

	"github.com/spf13/cobra"
	"golang.org/x/term"

	"github.com/corrclust/corrclust/internal/files/graphfile"
	"github.com/corrclust/corrclust/internal/files/table"
	"github.com/corrclust/corrclust/internal/objective"
)

// standardStream is the path that means standard input or output.
const standardStream = "-"

// graphFlags say how to read a graph, in every subcommand that does.
type graphFlags struct {
	graphfile.Options
	rules     objective.Options
	delimiter string
	nodes     []string
	sheet     string
	// moreParts are the files of the graph after the first.
	moreParts []string
}

func (f *graphFlags) register(cmd *cobra.Command) {
	flags := cmd.Flags()
	flags.Var(number{&f.rules.Threshold, &f.rules.Percent}, "threshold", "least `SCORE` of a similar pair (default 0.5 if all scores lie in [0,1], else any above 0)")
	flags.VarPF(answer{&f.rules.Distance}, "distance", "", "a lower score is more similar; needs --threshold").NoOptDefVal = "true"
	choiceFlag(cmd, &f.rules.Repeats, "repeats", "the score of a pair that is listed again (default the most similar)", objective.AllRepeats()...)
	flags.StringSliceVar(&f.Columns, "columns", nil, "the columns `LEFT,RIGHT[,SCORE]`, by name or number (default by header name)")
	flags.StringArrayVar(&f.nodes, "nodes", nil, "`FILE` of all records, to include those in no pair; or DATASET=FILE for each dataset")
	flags.StringVar(&f.NodesColumn, "nodes-column", "", "the id `COLUMN` of the --nodes file, by name or number")
	flags.BoolVar(&f.SkipMissing, "skip-missing", false, "leave out the pairs whose score is missing")
	choiceFlag(cmd, &f.Format, "format", "format of the graph, if detection fails", graphfile.GraphFormats()...)
	flags.StringVar(&f.sheet, "sheet", "", "`NAME` of the sheet with the pairs, in a workbook")
	choiceFlag(cmd, &f.Header, "header", "whether the table has a header", table.Yes, table.No)
	choiceFlag(cmd, &f.Bipartite, "bipartite", "whether equal ids on the two sides are different records", table.Yes, table.No)
	flags.StringVar(&f.delimiter, "delimiter", "", "the `CHARACTER` between fields, or tab or space")
	flags.StringVar(&f.Encoding, "encoding", "", "`NAME` of the text encoding, such as windows-1251 or shift_jis")
}

// options returns the flags as options for reading, but for the nodes.
func (f *graphFlags) options() (graphfile.Options, error) {
	options := f.Options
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

// read returns the graph of similar pairs at path, and says how it was understood.
func (f *graphFlags) read(cmd *cobra.Command, path string) (*graphfile.Graph, error) {
	in, err := (&problemFlags{graphFlags: *f}).load(cmd, path, false)
	if err != nil {
		return nil, err
	}
	collectOften(in.Problem.Graph())
	return in.Graph, nil
}

func (f *graphFlags) readListing(path string, keepFields bool) (*graphfile.Listing, error) {
	options, err := f.options()
	if err != nil {
		return nil, err
	}
	options.KeepFields, options.KeepMatchWeights = keepFields, f.rules.Objective == objective.Records
	in, closeGraph, err := openParts(path, f.moreParts...)
	if err != nil {
		return nil, err
	}
	defer closeGraph()
	in.Sheet = f.sheet
	for _, argument := range f.nodes {
		dataset, path := splitDataset(argument)
		if path == "" {
			continue
		}
		nodes, closeNodes, err := openParts(path)
		if err != nil {
			return nil, err
		}
		defer closeNodes()
		options.Nodes = append(options.Nodes, graphfile.NodeTable{Input: nodes, Dataset: dataset})
	}
	return graphfile.Read(in, options)
}

// splitDataset takes DATASET=FILE apart, unless all of it names a file.
func splitDataset(argument string) (dataset, path string) {
	if dataset, path, found := strings.Cut(argument, "="); found && path != "" && isMissing(expand(argument)[0]) {
		return dataset, path
	}
	return "", argument
}

// inputs lists the files that the flags name, and the given ones.
func (f *graphFlags) inputs(paths ...string) []string {
	paths = slices.Concat(paths, f.moreParts)
	for _, argument := range f.nodes {
		_, path := splitDataset(argument)
		paths = append(paths, path)
	}
	return paths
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
