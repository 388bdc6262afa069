package files

import (
	"encoding/base64"
	"encoding/binary"
	"strings"
	"time"

	"github.com/parquet-go/parquet-go"
	"github.com/tidwall/gjson"

	"github.com/graphdist/graphdist/internal/storage"
)

const (
	secondsPerDay = 24 * 60 * 60
	clockLayout   = "15:04:05.999999999"
)

func (c *parquetColumn) spellTime(at time.Time, layout string) storage.Value {
	var spelled [48]byte
	return c.copyText(append(at.UTC().AppendFormat(spelled[:0], layout), c.zone...))
}

func (c *parquetColumn) date(v parquet.Value) storage.Value {
	return c.spellTime(time.Unix(int64(v.Int32())*secondsPerDay, 0), time.DateOnly)
}

// split turns a count of the column's unit into seconds and nanoseconds.
func (c *parquetColumn) split(v parquet.Value) (seconds, nanoseconds int64) {
	count, perSecond := v.Int64(), int64(time.Second/c.unit)
	if v.Kind() == parquet.Int32 {
		count = int64(v.Int32())
	}
	return count / perSecond, count % perSecond * int64(c.unit)
}

func (c *parquetColumn) timestamp(v parquet.Value) storage.Value {
	return c.spellTime(time.Unix(c.split(v)), storage.LocalTimeLayout)
}

func (c *parquetColumn) timeOfDay(v parquet.Value) storage.Value {
	if seconds, nanoseconds := c.split(v); seconds < 0 || nanoseconds < 0 || seconds >= secondsPerDay {
		return c.seconds(v) // fastparquet stores durations as times, and a clock would wrap round
	}
	return c.spellTime(time.Unix(c.split(v)), clockLayout)
}

// legacyTimestamp reads the INT96 that Spark writes: nanoseconds of the day, and a Julian day.
func (c *parquetColumn) legacyTimestamp(v parquet.Value) storage.Value {
	const julianDayOf1970 = 2_440_588
	words := v.Int96()
	at := time.Unix((int64(words[2])-julianDayOf1970)*secondsPerDay, int64(words[1])<<32|int64(words[0]))
	return c.spellTime(at, storage.LocalTimeLayout)
}

func (c *parquetColumn) seconds(v parquet.Value) storage.Value {
	count := v.Int64()
	if v.Kind() == parquet.Int32 {
		count = int64(v.Int32())
	}
	return realValue(float64(count) / float64(time.Second/c.unit))
}

// interval reads months, days and milliseconds. As in Postgres, a year has 365.25 days and
// any other month 30.
func (c *parquetColumn) interval(v parquet.Value) storage.Value {
	part := func(i int) int64 { return int64(binary.LittleEndian.Uint32(v.ByteArray()[4*i:])) }
	days := 365.25*float64(part(0)/12) + float64(30*(part(0)%12)+part(1))
	return realValue((days*secondsPerDay*1000 + float64(part(2))) / 1000)
}

// durationUnits returns the unit of each column of durations. Parquet has no such type,
// so Spark and Arrow write integers, and record their meaning in the file's metadata.
func durationUnits(file *parquet.File) (map[string]time.Duration, error) {
	units := map[string]time.Duration{}
	spark, _ := file.Lookup("org.apache.spark.sql.parquet.row.metadata")
	for _, field := range gjson.Get(spark, "fields").Array() {
		if strings.HasPrefix(field.Get("type").Str, "interval ") {
			units[field.Get("name").Str] = time.Microsecond
		}
	}
	encoded, found := file.Lookup("ARROW:schema")
	if !found {
		return units, nil
	}
	message, err := base64.StdEncoding.DecodeString(encoded)
	if err == nil {
		addArrowDurations(units, message)
	}
	return units, err
}

// addArrowDurations reads a schema in Arrow's IPC format. It panics on one that is damaged.
func addArrowDurations(units map[string]time.Duration, message []byte) {
	// These number the members of Message, Schema, Field and Duration in Arrow's
	// definitions, and Duration among its types.
	const header, fields, name, typeTag, fieldType, unit, durationType = 2, 1, 0, 2, 3, 0, 18
	const continuation = "\xff\xff\xff\xff"
	buffer := flatBuffer(strings.TrimPrefix(string(message), continuation)[4:]) // the length comes first
	schema := buffer.follow(buffer.member(buffer.follow(0), header))
	if buffer.member(schema, fields) == 0 {
		return
	}
	list := buffer.follow(buffer.member(schema, fields))
	for i := range buffer.uint32(list) {
		field := buffer.follow(list + 4 + 4*i)
		if tag := buffer.member(field, typeTag); tag == 0 || buffer[tag] != durationType || buffer.member(field, name) == 0 {
			continue
		}
		length := time.Millisecond // the default, which is not stored
		if at := buffer.member(buffer.follow(buffer.member(field, fieldType)), unit); at != 0 {
			length = []time.Duration{time.Second, time.Millisecond, time.Microsecond, time.Nanosecond}[buffer.uint16(at)]
		}
		text := buffer.follow(buffer.member(field, name))
		units[string(buffer[text+4:][:buffer.uint32(text)])] = length
	}
}

// flatBuffer reads as much of the FlatBuffers encoding as an Arrow schema needs.
type flatBuffer string

func (b flatBuffer) uint16(at int) int { return int(b[at]) | int(b[at+1])<<8 }

func (b flatBuffer) uint32(at int) int { return b.uint16(at) | b.uint16(at+2)<<16 }

// follow returns the place that the offset at a place points to.
func (b flatBuffer) follow(at int) int { return at + b.uint32(at) }

// member returns the place of a table's member, or 0 if it is not stored.
func (b flatBuffer) member(table, number int) int {
	offsets := table - int(int32(b.uint32(table)))
	if entry := 4 + 2*number; entry < b.uint16(offsets) && b.uint16(offsets+entry) != 0 {
		return table + b.uint16(offsets+entry)
	}
	return 0
}
