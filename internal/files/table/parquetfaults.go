package table

import (
	"bytes"
	"encoding/binary"
	"errors"

	"github.com/parquet-go/parquet-go"
	"github.com/parquet-go/parquet-go/compress"
)

// This file makes up for what some writers of Parquet do, and the library does not expect.

// lenientCodec takes no bytes for no values: some writers call a page of nulls
// compressed, and leave it empty.
type lenientCodec struct{ compress.Codec }

func (c lenientCodec) Decode(dst, src []byte) ([]byte, error) {
	if len(src) == 0 {
		return dst[:0], nil
	}
	return c.Codec.Decode(dst, src)
}

var lenientCodecs = parquet.FileCompressionCodecs(
	lenientCodec{&parquet.Snappy}, lenientCodec{&parquet.Gzip}, lenientCodec{&parquet.Zstd}, lenientCodec{&parquet.Brotli}, lenientCodec{&parquet.Lz4Raw})

// rowCount adds up the row groups where a writer has left the file's total at 0.
func rowCount(file *parquet.File) int64 {
	rows := file.NumRows()
	if rows == 0 {
		for _, group := range file.Metadata().RowGroups {
			rows += min(max(group.NumRows, 0), MaxRows+1)
		}
	}
	return rows
}

// checkSingleFile refuses Parquet files that were joined end to end. The last
// footer then describes the start of the first file, and leaves a gap before
// itself at least as long as the files before its own.
func checkSingleFile(file *parquet.File) error {
	const magic, trailer = "PAR1", 8
	var footerSize [4]byte
	if _, err := file.ReadAt(footerSize[:], file.Size()-trailer); err != nil {
		return err
	}
	described := int64(len(magic))
	for _, group := range file.Metadata().RowGroups {
		for _, chunk := range group.Columns {
			m := chunk.MetaData
			start := m.DataPageOffset
			if m.DictionaryPageOffset > 0 {
				start = min(start, m.DictionaryPageOffset)
			}
			described = max(described, start+m.TotalCompressedSize, m.BloomFilterOffset+int64(m.BloomFilterLength),
				chunk.OffsetIndexOffset+int64(chunk.OffsetIndexLength), chunk.ColumnIndexOffset+int64(chunk.ColumnIndexLength))
		}
	}
	gap := file.Size() - trailer - int64(binary.LittleEndian.Uint32(footerSize[:])) - described
	block := make([]byte, 1<<16)
	for at := int64(0); at < gap; at += int64(len(block) - trailer) {
		n, _ := file.ReadAt(block, at) // a failure shows when the rows are read
		if i := bytes.Index(block[:n], []byte(magic+magic)); i >= 0 {
			if _, err := parquet.OpenFile(file, at+int64(i+len(magic)), parquet.SkipPageIndex(true), parquet.SkipBloomFilters(true)); err == nil {
				return errJoinedParquet
			}
		}
	}
	return nil
}

var errJoinedParquet = errors.New("these are several Parquet files joined end to end, which is no Parquet file; name the files, or their folder")
