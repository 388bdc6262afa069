package neo4j

import (
	"time"

	"github.com/neo4j/neo4j-go-driver/v5/neo4j/dbtype"

	"github.com/graphdist/graphdist/internal/storage"
)

// utcOffset has the name for which the driver sends an offset. A time with the named zone UTC
// would not equal datetime('…Z').
var utcOffset = time.FixedZone("Offset", 0)

// timeProperty returns a timestamp as a DATETIME or a LOCAL DATETIME.
func timeProperty(of storage.ColumnType, microseconds int64) any {
	moment := time.UnixMicro(microseconds).In(utcOffset)
	if of == storage.LocalTimeColumn {
		return dbtype.LocalDateTime(moment)
	}
	return moment
}

// withTimeAsText returns a property as a [storage.RowWriter] gets it.
func withTimeAsText(value any) any {
	switch value := value.(type) {
	case time.Time:
		return storage.TimeColumn.TimeText(value)
	case dbtype.LocalDateTime:
		local := value.Time()
		_, offset := local.Zone()
		return storage.LocalTimeColumn.TimeText(local.Add(time.Duration(offset) * time.Second))
	}
	return value
}
