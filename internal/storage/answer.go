package storage

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
)

// Answer gives a lookup's rows from any store. It settles what [Store.Query] leaves open:
// the choice and order of rows by distance, the choice of rows by their members, and a matrix's row from a node to itself.
func Answer(ctx context.Context, store Store, lookup Lookup, into RowWriter) error {
	if lookup.IsByDistance() {
		return answerByDistance(ctx, store, lookup, into)
	}
	seen := &watcher{RowWriter: into}
	err := store.Query(ctx, lookup, seen)
	if list, isByMember := errors.AsType[byMemberError](err); isByMember {
		members := &memberRows{into, list.column, lookup.Keys, cmp.Or(lookup.Limit, math.MaxInt)}
		lookup.Keys, lookup.Limit = nil, 0
		return store.Query(ctx, lookup, members)
	}
	if err != nil || seen.hasRows || len(lookup.Keys) != 2 {
		return err
	}
	for _, shape := range lookup.Shapes {
		if shape.Matrix && slices.Equal(shape.Names(), seen.columns) {
			lookup.OwnRow, lookup.Limit = true, 1
			return store.Query(ctx, lookup, seen)
		}
	}
	return nil
}

// byMemberError is how [Lookup.Resolve] hands a lookup back to [Answer]. It has the position
// of the list that the keys must be in.
type byMemberError struct{ column int }

func (byMemberError) Error() string { return "a store does not select rows by their members" }

// memberRows passes on the rows whose list has all the keys, until it has no room left.
type memberRows struct {
	RowWriter
	column int
	keys   []string
	room   int
}

func (m *memberRows) Row(values []any) error {
	members, _ := values[m.column].([]any)
	isMissing := func(key string) bool {
		return !slices.ContainsFunc(members, func(member any) bool { return fmt.Sprint(member) == key })
	}
	if m.room == 0 || slices.ContainsFunc(m.keys, isMissing) {
		return nil
	}
	m.room--
	return m.RowWriter.Row(values)
}

// watcher passes rows on, and the names of their columns only once.
type watcher struct {
	RowWriter
	columns []string
	hasRows bool
}

func (w *watcher) Columns(names []string) error {
	if w.columns != nil {
		return nil
	}
	w.columns = slices.Clone(names)
	return w.RowWriter.Columns(names)
}

func (w *watcher) Row(values []any) error {
	w.hasRows = true
	return w.RowWriter.Row(values)
}

func answerByDistance(ctx context.Context, store Store, lookup Lookup, into RowWriter) error {
	if lookup.Limit > 0 && (lookup.Nearest == 0 || lookup.Limit < lookup.Nearest) {
		lookup.Nearest = lookup.Limit
	}
	lookup.Limit = 0
	nearest := &nearestRows{RowWriter: into, lookup: lookup}
	if err := store.Query(ctx, lookup, nearest); err != nil {
		return err
	}
	nearest.trim()
	for _, row := range nearest.rows {
		if err := into.Row(row); err != nil {
			return err
		}
	}
	return nil
}

// nearestRows keeps the rows of a matrix that a lookup by distance selects. They arrive in
// the order of their keys, which so decides ties.
type nearestRows struct {
	RowWriter
	lookup Lookup
	rows   [][]any
}

const distanceColumn = 2

func (n *nearestRows) Row(values []any) error {
	if limit := n.lookup.Within; limit != nil && asReal(values[distanceColumn]) > *limit {
		return nil
	}
	if n.rows = append(n.rows, slices.Clone(values)); n.lookup.Nearest > 0 && len(n.rows)/2 > n.lookup.Nearest {
		n.trim()
	}
	return nil
}

func (n *nearestRows) trim() {
	slices.SortStableFunc(n.rows, func(a, b []any) int {
		first, _ := a[distanceColumn].(int64) // Whole distances may differ by less than a float64 can.
		second, _ := b[distanceColumn].(int64)
		return cmp.Or(cmp.Compare(asReal(a[distanceColumn]), asReal(b[distanceColumn])), cmp.Compare(first, second))
	})
	if n.lookup.Nearest > 0 {
		n.rows = n.rows[:min(len(n.rows), n.lookup.Nearest)]
	}
}

func asReal(distance any) float64 {
	if whole, isWhole := distance.(int64); isWhole {
		return float64(whole)
	}
	number, _ := distance.(float64)
	return number
}
