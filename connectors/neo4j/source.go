package neo4j

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	bolt "github.com/neo4j/neo4j-go-driver/v5/neo4j"

	"github.com/graphdist/graphdist/internal/storage"
)

// source reads in one transaction, because internal ids are stable only within one.
// Neo4j has no snapshots, so a scan may see what others commit meanwhile.
type source struct {
	client *client
	tx     *transaction
	// nodes keeps the last nodes read, which the next scan usually needs too.
	nodes *nodeTable
}

// openSource connects to a server to read from it.
func openSource(ctx context.Context, location storage.Location) (storage.Source, error) {
	client, err := connect(ctx, location)
	if err != nil {
		return nil, err
	}
	return &source{client: client}, nil
}

func (s *source) Scan(ctx context.Context, request storage.Request, into storage.Receiver) (err error) {
	if s.tx == nil {
		if s.tx, err = s.client.begin(ctx, bolt.AccessModeRead); err != nil {
			return err
		}
	}
	if err = s.scan(ctx, request, into); err != nil {
		s.endTransaction()
	}
	return err
}

func (s *source) scan(ctx context.Context, request storage.Request, into storage.Receiver) error {
	set, err := newNodeSet(request.NodeLabel, request.NodeKey)
	if err != nil {
		return err
	}
	catalogue := typeCatalogue
	if request.Role == storage.NodeList {
		catalogue = labelCatalogue
	}
	inUse, err := catalogue.inUse(ctx, s.tx)
	if err != nil {
		return err
	}
	switch {
	case isCypher(request.Relation) && !slices.Contains(inUse, request.Relation):
		return scanQuery(ctx, s.tx, request, into)
	case request.Role == storage.NodeList:
		set.Label = cmp.Or(request.Relation, set.Label)
		return s.scanNodes(ctx, set, request.Flag, into)
	}
	types, err := chooseTypes(ctx, s.tx, request, inUse)
	if err != nil {
		return err
	}
	if err := s.loadNodes(ctx, set, "--nodes"); err != nil {
		return err
	}
	return scanRelationships(ctx, s.tx, s.nodes, types, request.Properties, into)
}

func (s *source) loadNodes(ctx context.Context, set nodeSet, flag string) (err error) {
	if s.nodes != nil && s.nodes.set == set {
		return nil
	}
	if set.Label != "" {
		if err := labelCatalogue.check(ctx, s.tx, flag, set.Label); err != nil {
			return err
		}
	}
	s.nodes, err = readNodeTable(ctx, s.tx, set)
	return err
}

func (s *source) scanNodes(ctx context.Context, set nodeSet, flag string, into storage.Receiver) error {
	if err := s.loadNodes(ctx, set, cmp.Or(flag, "--nodes")); err != nil {
		return err
	}
	wanted, err := into.Begin(header("the "+set.String(), cmp.Or(set.Key, "id")))
	if err != nil {
		return err
	}
	values := make([]storage.Value, len(wanted))
	for position, key := range s.nodes.keys {
		if err := s.nodes.checkKey(int32(position)); err != nil {
			return err
		}
		for i := range values {
			setValue(&values[i], key)
		}
		if err := into.Row(int64(position+1), values); err != nil {
			return s.nodes.explainMissingKey(err, int32(position))
		}
	}
	return nil
}

func (s *source) endTransaction() {
	if s.tx != nil {
		s.tx.close()
	}
	s.tx, s.nodes = nil, nil
}

func (s *source) Close() error {
	s.endTransaction()
	return s.client.Close()
}

func header(origin string, columns ...string) storage.Header {
	fields := make([]storage.Field, len(columns))
	for i, name := range columns {
		fields[i].Name = name
	}
	return storage.Header{Origin: origin, Columns: fields}
}

// setValue converts a value of the driver's, reusing the cell's buffer.
func setValue(cell *storage.Value, value any) {
	switch value := value.(type) {
	case nil:
		cell.Kind = storage.NullValue
	case int64:
		cell.Kind, cell.Int = storage.IntValue, value
	case float64:
		cell.Kind, cell.Real = storage.RealValue, value
	case string:
		cell.Kind, cell.Text = storage.TextValue, append(cell.Text[:0], value...)
	default:
		cell.Kind, cell.Text = storage.TextValue, fmt.Append(cell.Text[:0], value)
	}
}
