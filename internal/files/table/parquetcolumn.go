package table

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"io"
	"math"
	"math/big"
	"strconv"
	"time"
	"unicode/utf8"

	"github.com/parquet-go/parquet-go"
	"github.com/parquet-go/parquet-go/format"

	"github.com/corrclust/corrclust/internal/files/textfile"
)

// columnReader yields the values of a Parquet column as text.
type columnReader struct {
	name   string
	pages  parquet.Pages
	page   parquet.Page
	values parquet.ValueReader
	batch  []parquet.Value // what is left of buffer
	buffer [512]parquet.Value
	format valueFormat
	text   []byte
	// checked is set for text that is an id or a score, and not only shown.
	checked bool
}

// valueFormat appends a value that is not null.
type valueFormat func(text []byte, v parquet.Value) []byte

func newColumnReader(column *parquet.Column, exact, numeric bool) (*columnReader, error) {
	r := &columnReader{name: column.Name(), format: formatOf(column)}
	if !exact {
		r.format = shownFormatOf(column)
	}
	if r.format == nil {
		return nil, fmt.Errorf("column %q holds neither text nor numbers", r.name)
	}
	kind := column.Type().Kind()
	r.checked = exact && (kind == parquet.ByteArray || kind == parquet.FixedLenByteArray)
	if numeric && kind == parquet.Double {
		r.format = appendDouble
	}
	return r, guardParquet(func() error {
		r.pages = column.Pages()
		return nil
	})
}

func (r *columnReader) close() {
	_ = guardParquet(r.pages.Close) // nothing was written
}

// next returns the next value, empty for a null, or io.EOF.
func (r *columnReader) next() ([]byte, error) {
	for len(r.batch) == 0 {
		if err := guardParquet(r.fill); err != nil {
			return nil, err
		}
	}
	v := r.batch[0]
	if r.batch = r.batch[1:]; v.IsNull() {
		return nil, nil
	}
	r.text = r.format(r.text[:0], v)
	if r.checked && !isText(r.text) {
		return nil, fmt.Errorf("%s in column %q is not UTF-8 text", textfile.Excerpt(r.text), r.name)
	}
	return r.text, nil
}

func isText(value []byte) bool {
	for _, c := range value {
		if c-1 >= utf8.RuneSelf-1 {
			return utf8.Valid(value) && bytes.IndexByte(value, 0) < 0
		}
	}
	return true
}

func (r *columnReader) fill() (err error) {
	if r.values == nil {
		parquet.Release(r.page)
		if r.page, err = r.pages.ReadPage(); err != nil {
			return err
		}
		r.values = r.page.Values()
	}
	n, err := r.values.ReadValues(r.buffer[:])
	switch r.batch = r.buffer[:n]; {
	case err == io.EOF: //nolint:errorlint // see guardParquet
		r.values = nil
		return nil
	case err == nil && n == 0:
		return io.ErrNoProgress
	}
	return err
}

func logicalType(column *parquet.Column) format.LogicalTypeValue {
	if logical := column.Type().LogicalType(); logical != nil {
		return logical.Value
	}
	return nil
}

// formatOf returns nil for a column that cannot hold ids or scores.
func formatOf(column *parquet.Column) valueFormat {
	const maxScale = 100
	if !column.Leaf() || column.Repeated() {
		return nil
	}
	switch logical := logicalType(column).(type) {
	case nil, *format.StringType, *format.EnumType, *format.NullType:
		if column.Type().Kind() != parquet.Int96 {
			return appendValue
		}
	case *format.IntType:
		if logical.IsSigned {
			return appendValue
		}
		return appendUnsigned
	case *format.Float16Type:
		return appendFloat16
	case *format.UUIDType:
		return appendUUID
	case *format.DecimalType:
		if logical.Scale >= 0 && logical.Scale <= maxScale {
			return decimalFormat(int(logical.Scale))
		}
	}
	return nil
}

// shownFormatOf is formatOf with dates and times, which are neither ids nor scores.
func shownFormatOf(column *parquet.Column) valueFormat {
	if !column.Leaf() || column.Repeated() {
		return nil
	}
	switch logical := logicalType(column).(type) {
	case *format.DateType:
		return func(text []byte, v parquet.Value) []byte {
			return time.Unix(0, 0).UTC().AddDate(0, 0, int(v.Int32())).AppendFormat(text, time.DateOnly)
		}
	case *format.TimestampType:
		perSecond := int64(time.Second / logical.Unit.Value.Duration())
		return func(text []byte, v parquet.Value) []byte {
			return time.Unix(v.Int64()/perSecond, 0).UTC().AppendFormat(text, time.DateTime)
		}
	}
	return formatOf(column)
}

func isFloating(column *parquet.Column) bool {
	if !column.Leaf() {
		return false
	}
	_, half := logicalType(column).(*format.Float16Type)
	return half || column.Type().Kind() == parquet.Float || column.Type().Kind() == parquet.Double
}

// typicalCell returns a cell of the kind that a column holds.
func typicalCell(column *parquet.Column) string {
	if formatOf(column) == nil {
		return "other"
	}
	_, decimal := logicalType(column).(*format.DecimalType)
	switch kind := column.Type().Kind(); {
	case decimal || isFloating(column):
		return "0.5"
	case kind == parquet.Int32 || kind == parquet.Int64:
		return "1"
	case kind == parquet.Boolean:
		return "true"
	}
	return "text"
}

func appendValue(text []byte, v parquet.Value) []byte {
	switch v.Kind() {
	case parquet.Boolean:
		return strconv.AppendBool(text, v.Boolean())
	case parquet.Int32:
		return strconv.AppendInt(text, int64(v.Int32()), 10)
	case parquet.Int64:
		return strconv.AppendInt(text, v.Int64(), 10)
	case parquet.Float:
		return appendFloat(text, float64(v.Float()), 32)
	case parquet.Double:
		return appendFloat(text, v.Double(), 64)
	}
	return append(text, v.ByteArray()...)
}

// appendDouble spells out only what a message may quote.
func appendDouble(text []byte, v parquet.Value) []byte {
	if math.IsNaN(v.Double()) {
		return appendValue(text, v)
	}
	return appendPacked(text, v.Double())
}

// appendFloat writes whole numbers as integers, as data frames often hold ids
// that way, but not those so large that they may have been rounded.
func appendFloat(text []byte, x float64, bits int) []byte {
	if size := math.Abs(x); size >= 1<<53 || bits == 32 && size >= 1<<24 {
		return strconv.AppendFloat(text, x, 'e', -1, bits)
	}
	return strconv.AppendFloat(text, x, 'f', -1, bits)
}

// appendFloat16 writes the shortest decimal that is nearer to the value than to
// any other of 16 bits, so that a score of 0.7 meets a threshold of 0.7.
func appendFloat16(text []byte, v parquet.Value) []byte {
	if len(v.Bytes()) != 2 {
		return text
	}
	bits := binary.LittleEndian.Uint16(v.Bytes())
	sign, exponent, fraction := 1-2*float64(bits>>15), int(bits>>10&0x1f), float64(bits&0x3ff)
	switch {
	case exponent == 0x1f && fraction != 0:
		return append(text, "NaN"...)
	case exponent == 0x1f:
		return appendFloat(text, math.Inf(int(sign)), 64)
	case exponent > 0:
		fraction += 1 << 10
	}
	step := math.Ldexp(1, max(exponent, 1)-25)
	x := float64(sign * fraction * step)
	if step > 1 { // it may have been rounded, so it is no id
		return strconv.AppendFloat(text, x, 'e', -1, 64)
	}
	if bits&0x3ff == 0 {
		step /= 2 // the next value below a power of two is nearer
	}
	for digits := 0; ; digits++ {
		short := strconv.AppendFloat(text, x, 'f', digits, 64)
		if y, _ := strconv.ParseFloat(string(short[len(text):]), 64); 2*math.Abs(y-x) < step {
			return short
		}
	}
}

func appendUnsigned(text []byte, v parquet.Value) []byte {
	if v.Kind() == parquet.Int32 {
		return strconv.AppendUint(text, uint64(v.Uint32()), 10)
	}
	return strconv.AppendUint(text, v.Uint64(), 10)
}

func appendUUID(text []byte, v parquet.Value) []byte {
	if b := v.Bytes(); len(b) == 16 {
		return fmt.Appendf(text, "%x-%x-%x-%x-%x", b[:4], b[4:6], b[6:8], b[8:10], b[10:])
	}
	return text
}

func decimalFormat(scale int) valueFormat {
	unit := new(big.Int).Exp(big.NewInt(10), big.NewInt(int64(scale)), nil)
	return func(text []byte, v parquet.Value) []byte {
		var unscaled big.Int
		switch v.Kind() {
		case parquet.Int32:
			unscaled.SetInt64(int64(v.Int32()))
		case parquet.Int64:
			unscaled.SetInt64(v.Int64())
		default: // big-endian, in two's complement
			b := v.Bytes()
			if unscaled.SetBytes(b); len(b) > 0 && b[0] >= 0x80 {
				unscaled.Sub(&unscaled, new(big.Int).Lsh(big.NewInt(1), uint(8*len(b))))
			}
		}
		return append(text, new(big.Rat).SetFrac(&unscaled, unit).FloatString(scale)...)
	}
}
