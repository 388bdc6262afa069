package neo4j

import (
	"context"
	"fmt"
	"strings"

	bolt "github.com/neo4j/neo4j-go-driver/v5/neo4j"

	"github.com/graphdist/graphdist/internal/fault"
	"github.com/graphdist/graphdist/internal/storage"
)

// scanQuery streams the rows of the user's Cypher query, one record per row.
// Collecting them into lists, as other reads do, could use any amount of the server's
// heap.
func scanQuery(ctx context.Context, tx *transaction, request storage.Request, into storage.Receiver) error {
	origin := "the " + strings.TrimSpace(request.Flag+" query")
	var (
		wanted []int
		values []storage.Value
		number int64
	)
	begin := func(columns []string) (err error) {
		if len(columns) == 0 {
			return fault.Input("%s returns nothing; end it with RETURN", origin)
		}
		wanted, err = into.Begin(header(origin, columns...))
		values = make([]storage.Value, len(wanted))
		return err
	}
	_, err := tx.query(ctx, request.Relation, nil, begin, func(row []any) error {
		for i, position := range wanted {
			setValue(&values[i], keyIfNode(row[position], request.NodeKey))
		}
		number++
		return into.Row(number, values)
	})
	if hasCode(err, "ClientError.Statement") {
		return fmt.Errorf("%s failed: %w", origin, err)
	}
	return err
}

// keyIfNode lets a query return whole nodes in place of their keys.
func keyIfNode(value any, key string) any {
	node, isNode := value.(bolt.Node)
	switch {
	case !isNode:
		return value
	case key == "":
		return node.ElementId
	}
	return node.Props[key]
}
