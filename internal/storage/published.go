package storage

import "context"

// TypeKeeper is implemented by a [Sink] that can tell the types of a published result,
// so that the next run keeps them.
type TypeKeeper interface {
	// PublishedTypes returns nil if no result has the name. The keys are those of the
	// result that is to replace it. It changes nothing, and needs no lock.
	PublishedTypes(ctx context.Context, name string, keys *Keys) (*PublishedTypes, error)
}

// PublishedTypes describes the columns of a published result.
type PublishedTypes struct {
	// Numbers gives the type, [IntColumn] or [RealColumn], of each column of numbers.
	// A store that declares timestamps gives theirs too.
	Numbers map[string]ColumnType
	// Keys is the published type of the keys. It is nil if the new keys would get that
	// type anyway, or do not fit it.
	Keys *KeyType
	// EdgeKeys is the type of the keys in an [EdgesColumn], if the store declares one.
	EdgeKeys *KeyType
	// Pinned is set if objects of the user's, such as views, keep the columns from
	// changing their types.
	Pinned bool
}
