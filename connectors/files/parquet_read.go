package files

import (
	"io"

	"github.com/parquet-go/parquet-go"

	"github.com/graphdist/graphdist/internal/fault"
	"github.com/graphdist/graphdist/internal/storage"
)

const rowsPerRead = 256

// readParquet reads only the columns that are wanted.
func (l *listReader) readParquet(seekable *io.SectionReader) error {
	if err := l.reserveForParquet(footerMemory(seekable)); err != nil {
		return err
	}
	var file *parquet.File
	var columns []*parquetColumn
	var fields []storage.Field
	err := parseSafely(l.origin, func() (err error) {
		if file, err = parquet.OpenFile(seekable, seekable.Size(), parquet.SkipPageIndex(true), parquet.SkipBloomFilters(true)); err != nil {
			return err
		}
		for _, column := range file.Root().Columns() {
			described := describeParquetColumn(column)
			columns, fields = append(columns, described), append(fields, described.field)
		}
		return nil
	})
	if err != nil {
		return err
	}
	if err := l.begin(fields, storage.Declared{}); err != nil {
		return err
	}
	readers := make([]parquetColumn, len(l.wanted))
	for i, position := range l.wanted {
		if readers[i] = *columns[position]; readers[i].convert == nil {
			return fault.Input("column %s of %s holds neither numbers nor text; choose another column", excerpt(fields[position].Name), l.origin)
		}
	}
	if err := l.checkPages(seekable, file.Metadata().RowGroups, readers); err != nil {
		return err
	}
	var number int64
	for _, group := range file.RowGroups() {
		if err := l.sendRowGroup(group, readers, number); err != nil {
			return err
		}
		number += group.NumRows()
	}
	return nil
}

func (l *listReader) sendRowGroup(group parquet.RowGroup, readers []parquetColumn, before int64) error {
	defer func() {
		for i := range readers {
			readers[i].close()
		}
	}()
	for done := int64(0); done < group.NumRows(); done += rowsPerRead {
		rows := int(min(group.NumRows()-done, rowsPerRead))
		for i := range readers {
			if err := parseSafely(l.origin, func() error { return readers[i].read(group, rows) }); err != nil {
				return err
			}
		}
		for row := range rows {
			for i := range readers {
				l.values[i] = readers[i].batch[row]
			}
			if err := l.into.Row(before+done+int64(row)+1, l.values); err != nil {
				return err
			}
		}
		if err := l.ctx.Err(); err != nil {
			return err
		}
	}
	return nil
}
