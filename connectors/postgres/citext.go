package postgres

import (
	"context"
	"maps"
	"slices"

	"github.com/graphdist/graphdist/internal/storage"
)

// spellings makes citext keys that differ only in case into one node. It maps the
// lower case of each key to the spelling that is used for it in all lists. That is the
// spelling that sorts first, in the first list that has the key.
type spellings map[string]string

// bytesPerSpelling is the memory that a key takes in two maps and a slice, not
// counting its text. One of the maps outlives the scan.
const bytesPerSpelling = 128

func reserveSpellings(budget storage.Budget, bytes int64) error {
	return budget.Reserve(bytes, "matching citext keys", "read fewer rows")
}

// reserve counts the keys of earlier lists against this list's budget.
func (s spellings) reserve(budget storage.Budget) error {
	if len(s) == 0 {
		return nil
	}
	var bytes int64
	for folded, key := range s {
		bytes += int64(bytesPerSpelling/2 + len(folded) + len(key))
	}
	return reserveSpellings(budget, bytes)
}

// withCanonicalKeys wraps receive so that it gets each citext key in its chosen
// spelling. It reads a list with such keys one extra time first, so that the choice
// does not depend on the order of the rows.
func (s *source) withCanonicalKeys(ctx context.Context, l list, budget storage.Budget, receive rowFunc) (rowFunc, error) {
	if err := s.spellings.reserve(budget); err != nil {
		return nil, err
	}
	var citextColumns []int
	for i, position := range l.wanted {
		if l.types[position].base == "citext" {
			citextColumns = append(citextColumns, i)
		}
	}
	if citextColumns == nil {
		return receive, nil
	}

	seen := map[string]bool{}
	err := s.stream(ctx, l, func(_ int64, values []storage.Value) error {
		for _, i := range citextColumns {
			if key := values[i]; key.Kind == storage.TextValue && !seen[string(key.Text)] {
				seen[string(key.Text)] = true
				if err := reserveSpellings(budget, bytesPerSpelling+2*int64(len(key.Text))); err != nil {
					return err
				}
			}
		}
		return nil
	})
	if err != nil {
		return nil, err
	}
	variants, err := s.spellings.chooseSpellings(ctx, s.conn, slices.Sorted(maps.Keys(seen)))
	if err != nil {
		return nil, err
	}
	return func(number int64, values []storage.Value) error {
		for _, i := range citextColumns {
			if chosen, found := variants[string(values[i].Text)]; found {
				values[i].Text = chosen
			}
		}
		return receive(number, values)
	}, nil
}

// chooseSpellings records a spelling for each new key. It returns the keys that must
// be replaced, each with its replacement. The server converts the keys to lower case,
// because that depends on the database's locale.
func (s spellings) chooseSpellings(ctx context.Context, db querier, sorted []string) (map[string][]byte, error) {
	variants := map[string][]byte{}
	for keys := range slices.Chunk(sorted, 10_000) {
		folded, err := selectAll[string](ctx, db,
			"SELECT lower(key) FROM unnest($1::text[]) WITH ORDINALITY AS keys(key, place) ORDER BY place", keys)
		if err != nil {
			return nil, err
		}
		for i, key := range keys {
			if chosen, found := s[folded[i]]; !found {
				s[folded[i]] = key
			} else if chosen != key {
				variants[key] = []byte(chosen)
			}
		}
	}
	return variants, nil
}
