package files

import (
	"bufio"
	"encoding/binary"
	"errors"
	"io"

	"github.com/parquet-go/parquet-go/encoding/thrift"
	"github.com/parquet-go/parquet-go/format"
)

func (l *list) reserveForParquet(bytes int64) error {
	return l.budget.Reserve(bytes, "decoding "+l.origin, "write it with smaller pages or as CSV")
}

// footerMemory bounds what the description of a file takes once it is decoded.
func footerMemory(whole *io.SectionReader) int64 {
	const growth = 16
	var end [8]byte
	if _, err := whole.ReadAt(end[:], whole.Size()-int64(len(end))); err != nil || string(end[4:]) != "PAR1" {
		return 0 // opening the file will say what is wrong
	}
	return growth * min(int64(binary.LittleEndian.Uint32(end[:])), whole.Size())
}

// checkPages holds the wanted columns to the limits before any page is decoded.
// It goes by the pages' own headers, for the decoder allocates what they say.
func (l *list) checkPages(whole *io.SectionReader, groups []format.RowGroup, readers []parquetColumn) error {
	var peak, unpacked int64
	for _, group := range groups {
		var memory int64
		for i := range readers {
			var chunk chunkSize
			err := guarded(l.origin, func() error { return chunk.measure(whole, &group.Columns[readers[i].index].MetaData) })
			if err != nil {
				return err
			}
			memory, unpacked = memory+chunk.dictionary+chunk.largestPage, unpacked+chunk.unpacked
		}
		if err := l.ctx.Err(); err != nil {
			return err
		}
		peak = max(peak, memory)
	}
	if unpacked > expansionLimit(whole.Size()) {
		return tooExpanded(l.origin)
	}
	return l.reserveForParquet(peak)
}

// chunkSize describes one column of one row group, in bytes.
type chunkSize struct {
	// dictionary and largestPage are what these take while they are decoded.
	dictionary, largestPage int64
	unpacked                int64
}

func (c *chunkSize) measure(whole *io.SectionReader, chunk *format.ColumnMetaData) error {
	const usualHeader, bytesPerValue = 256, 12
	start := chunk.DataPageOffset
	if chunk.DictionaryPageOffset != 0 {
		start = chunk.DictionaryPageOffset
	}
	buffered := bufio.NewReaderSize(nil, usualHeader)
	for at := int64(0); at < chunk.TotalCompressedSize; {
		rest := io.NewSectionReader(whole, start+at, chunk.TotalCompressedSize-at)
		buffered.Reset(rest)
		var page format.PageHeader
		if err := thrift.NewDecoder(new(thrift.CompactProtocol).NewReader(buffered)).Decode(&page); err != nil {
			return err
		}
		packed, unpacked := int64(page.CompressedPageSize), int64(page.UncompressedPageSize)
		if packed < 0 || unpacked < 0 {
			return errors.New("a page has a negative size")
		}
		values := int64(max(page.DictionaryPageHeader.V.NumValues, page.DataPageHeader.V.NumValues, page.DataPageHeaderV2.V.NumValues, 0))
		if memory := packed + 2*unpacked + bytesPerValue*values; page.Type == format.DictionaryPage {
			c.dictionary += memory
		} else {
			c.largestPage = max(c.largestPage, memory)
		}
		read, _ := rest.Seek(0, io.SeekCurrent)
		at, c.unpacked = at+read-int64(buffered.Buffered())+packed, c.unpacked+unpacked
	}
	return nil
}
