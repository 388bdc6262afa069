package storage

// Use is what a receiver reads a wanted column as. It decides how a source sends a type
// that has several forms, such as a timestamp.
type Use uint8

// The uses of a column.
const (
	// AsNumber asks for a duration, a time of day or a boolean as a number.
	AsNumber Use = iota
	// AsKey asks for all but numbers as the text that the source shows.
	AsKey
	// AsTime is like AsNumber, and asks for a date or a timestamp as ISO 8601 text with all
	// its digits. That has an offset or a Z exactly if the value has a time zone.
	AsTime
)

// ColumnUser is implemented by a [Receiver] that reads more than keys of nodes and numbers.
type ColumnUser interface {
	// UseOf takes an index into a row's values. It is called after Begin.
	UseOf(index int) Use
}

// UseOf returns the use of the wanted column with this index, in a list of this role.
func UseOf(into Receiver, role Role, index int) Use {
	if index < role.KeyColumns() {
		return AsKey
	}
	if user, ok := into.(ColumnUser); ok {
		return user.UseOf(index)
	}
	return AsNumber
}

// LocalTimeLayout formats a timestamp that has no time zone for [AsTime].
const LocalTimeLayout = "2006-01-02T15:04:05.999999999"
