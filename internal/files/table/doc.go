// Package table reads rows of fields from text and Parquet files. It finds the
// separator and the header, and parses and writes cells. What the columns mean is
// left to the caller, who describes it as a [Role].
package table
