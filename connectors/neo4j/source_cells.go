package neo4j

import (
	"fmt"
	"math"
	"time"

	bolt "github.com/neo4j/neo4j-go-driver/v5/neo4j"

	"github.com/graphdist/graphdist/internal/storage"
)

// setValue converts a key or a value of the driver's, reusing the cell's buffer. What is
// no number becomes text.
func setValue(cell *storage.Value, value any) {
	cell.Via = false
	switch value := value.(type) {
	case nil, badKey:
		cell.Kind = storage.NullValue
	case int64:
		cell.Kind, cell.Int = storage.IntValue, value
	case float64:
		cell.Kind, cell.Real = storage.RealValue, value
	case string:
		cell.Kind, cell.Text = storage.TextValue, append(cell.Text[:0], value...)
	case viaKey:
		cell.Kind, cell.Int, cell.Via = storage.IntValue, int64(value), true
	case bool:
		if cell.Kind, cell.Int = storage.IntValue, 0; value {
			cell.Int = 1
		}
	case bolt.Duration:
		setValue(cell, seconds(value))
	case time.Time:
		cell.Kind, cell.Text = storage.TextValue, value.UTC().AppendFormat(cell.Text[:0], time.RFC3339Nano)
	case bolt.LocalDateTime:
		cell.Kind, cell.Text = storage.TextValue, value.Time().AppendFormat(cell.Text[:0], storage.LocalTimeLayout)
	case bolt.Date:
		cell.Kind, cell.Text = storage.TextValue, value.Time().AppendFormat(cell.Text[:0], time.DateOnly)
	default:
		cell.Kind, cell.Text = storage.TextValue, fmt.Append(cell.Text[:0], value)
	}
}

// seconds returns a duration's length, as an integer if it is whole. A month is a twelfth
// of an average year, as it is when Neo4j orders durations.
func seconds(d bolt.Duration) any {
	const day, month = 86_400, 2_629_746
	whole := float64(d.Months)*month + float64(d.Days)*day + float64(d.Seconds)
	if d.Nanos == 0 && math.Abs(whole) <= 1<<53 {
		return int64(whole)
	}
	return (whole*1e9 + float64(d.Nanos)) / 1e9
}
