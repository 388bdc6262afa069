package postgres

import (
	"context"
	"maps"
	"slices"

	"github.com/graphdist/graphdist/internal/storage"
)

// spellings maps the lower case of each citext key to the one spelling that
// stands for it in all lists: the least in the first list that has the key.
type spellings map[string]string

// bytesPerSpelling is a key's place in two maps and a list, without its text.
// One of the maps outlives the scan.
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

// withCanonicalKeys wraps receive so that citext keys which differ only by case are
// one node. To be free of row order, it reads such a list an extra time.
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

// chooseSpellings returns the chosen spelling of each key that has another. The server
// folds the keys, because case depends on the database's locale.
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
