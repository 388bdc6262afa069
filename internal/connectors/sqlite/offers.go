package sqlite

import "github.com/graphdist/graphdist/internal/connectors"

// offers prices the layouts by the figures of BenchmarkWrite.
func offers(result connectors.Result) []connectors.Offer {
	key := keyBytes(result.Keys)
	rows := connectors.Offer{Layout: connectors.RowsLayout, BytesPerItem: 4, SecondsPerItem: 1e-6}
	for _, column := range result.Columns {
		rows.SecondsPerItem += 0.3e-6
		switch column.Type {
		case connectors.NodeColumn:
			rows.BytesPerItem += key
		case connectors.IntColumn:
			rows.BytesPerItem += 3
		case connectors.RealColumn:
			rows.BytesPerItem += 9
		case connectors.TextColumn:
			rows.BytesPerItem += 4
		case connectors.PathColumn:
			rows.BytesPerItem += typicalPath * (key + 2)
		}
	}
	if result.Job != connectors.APSP {
		return []connectors.Offer{rows}
	}
	entry := 13.0
	if hasRealDistances(result) {
		entry += 7
	}
	return []connectors.Offer{
		rows,
		{Layout: connectors.PackedLayout, BytesPerItem: 1.04, SecondsPerItem: 8e-9, BytesPerNode: 40 + 2*key, SecondsPerNode: 5e-6},
		{Layout: connectors.LabelsLayout, BytesPerItem: entry, SecondsPerItem: 1.2e-6, BytesPerNode: 15 + 2*key, SecondsPerNode: 2e-6},
	}
}

// typicalPath is a guess at the number of nodes on a stored path.
const typicalPath = 8

// keyBytes returns the mean size of a stored key.
func keyBytes(keys *connectors.Keys) float64 {
	if keys == nil || keys.Len() == 0 {
		return 4
	}
	total := keys.Len()
	for _, key := range keys.Texts {
		total += len(key)
	}
	for _, key := range keys.Ints {
		total++
		for rest := max(key, ^key) >> 7; rest > 0; rest >>= 8 {
			total++
		}
	}
	return float64(total) / float64(keys.Len())
}
