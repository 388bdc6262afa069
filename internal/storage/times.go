package storage

import "time"

// IsTime reports whether a value is a timestamp, which a [Vector] holds as microseconds since 1970.
func (t ColumnType) IsTime() bool { return t == TimeColumn || t == LocalTimeColumn }

// TimeText spells a timestamp of this type in ISO 8601, as a [RowWriter] gets it.
func (t ColumnType) TimeText(moment time.Time) string {
	layout := "2006-01-02T15:04:05"
	if moment.Nanosecond() != 0 {
		layout += ".000000"
	}
	if t == TimeColumn {
		layout += "Z"
	}
	return moment.UTC().Format(layout)
}
