package neo4j

import (
	"context"
	"fmt"
	"math"
	"strconv"

	"github.com/graphdist/graphdist/internal/fault"
)

const (
	// maxListLength is the longest list in a record or a parameter.
	maxListLength = 1 << 15
	// nodesPerPass is roughly the most nodes that the server holds in memory during a
	// scan.
	nodesPerPass = 1 << 20
)

// nodeSet selects the user's nodes: those with Label, or all if that is empty. A
// node's key is the property Key, or its element id if that is empty.
type nodeSet struct {
	Label, Key string
}

func newNodeSet(label, key string) (nodeSet, error) {
	if isCypher(label) { // the query lists the nodes, whatever their labels
		label = ""
	}
	if err := checkName("label", label); err != nil {
		return nodeSet{}, err
	}
	return nodeSet{label, key}, checkName("property", key)
}

// pattern matches the nodes, and none of graphdist's own.
func (s nodeSet) pattern(variable string) string {
	if s.Label == "" {
		return "(" + variable + ":" + joinEach(ownLabels, "!%s", "&") + ")"
	}
	return "(" + variable + ":" + quote(s.Label) + ")"
}

func (s nodeSet) keyOf(variable string) string {
	if s.Key == "" {
		return "elementId(" + variable + ")"
	}
	return variable + "." + quote(s.Key)
}

// String names the nodes in messages.
func (s nodeSet) String() string {
	if s.Label == "" {
		return "nodes"
	}
	return ":" + quote(s.Label) + " nodes"
}

// count returns the number of nodes from the server's statistics. With no label, that
// includes graphdist's own nodes.
func (s nodeSet) count(ctx context.Context, tx *transaction) (int64, error) {
	pattern := "(n)"
	if s.Label != "" {
		pattern = s.pattern("n")
	}
	return selectOne[int64](ctx, tx, "MATCH "+pattern+" RETURN count(n)", nil)
}

// scan calls each with the internal id and the value of an expression, for every node
// n that meets a condition. A large label is read in several passes, because Cypher
// cannot cut a stream into lists without holding all of it in memory.
func (s nodeSet) scan(ctx context.Context, tx *transaction, condition, expression string, each func(id int64, value any) error) error {
	count, err := s.count(ctx, tx)
	if err != nil {
		return err
	}
	return s.scanInPasses(ctx, tx, count/nodesPerPass+1, condition, expression, each)
}

func (s nodeSet) scanInPasses(ctx context.Context, tx *transaction, passes int64, condition, expression string,
	each func(id int64, value any) error,
) error {
	if passes > 1 {
		condition = "id(n) / 4096 % $passes = $pass AND (" + condition + ")"
	}
	cypher := "MATCH " + s.pattern("n") + " WHERE " + condition +
		" WITH collect(id(n)) AS ids, " + collectAll(expression) + " AS values" +
		" UNWIND range(0, size(ids) - 1, $size) AS i RETURN ids[i..i + $size], values[i..i + $size]"
	for pass := range passes {
		err := tx.stream(ctx, cypher, params{"passes": passes, "pass": pass, "size": maxListLength}, func(row []any) error {
			values, _ := row[1].([]any)
			for i, id := range listOf[int64](row[0]) {
				if err := each(id, restoreNull(values[i])); err != nil {
					return err
				}
			}
			return nil
		})
		if err != nil {
			return err
		}
	}
	return nil
}

// collectAll returns a collect() that keeps nulls, which Cypher would drop. It encodes
// them as empty maps, which no property can hold. restoreNull decodes them.
func collectAll(expression string) string { return "collect(coalesce(" + expression + ", {}))" }

func restoreNull(value any) any {
	if _, isMap := value.(map[string]any); isMap {
		return nil
	}
	return value
}

// canonical returns the same value for a key whatever its type, so that 7, 7.0 and "7"
// are the same node, as they are in a file. "007" stays text. It returns nil for a
// value that cannot be a key.
func canonical(key any) any {
	switch value := key.(type) {
	case int64:
		return key
	case float64:
		if value == math.Trunc(value) && math.Abs(value) <= 1<<53 {
			return int64(value)
		}
	case string:
		if value == "" || value[0] > '9' {
			return key
		}
		if number, err := strconv.ParseInt(value, 10, 64); err == nil && strconv.FormatInt(number, 10) == value {
			return number
		}
		return key
	}
	return nil
}

// storedForms returns the values under which a key may be stored.
func storedForms(key any) []any {
	if number, ok := canonical(key).(int64); ok {
		return []any{number, strconv.FormatInt(number, 10)}
	}
	return []any{key}
}

func (s nodeSet) sharedKeyError(key any) error {
	remedy := "make it unique, or choose another --node-key"
	if s.Label == "" {
		remedy = "name their label with --nodes, or choose another --node-key"
	}
	return fault.Input("two %s share the key %s = %s; %s", s, quote(s.Key), literal(key), remedy)
}

func (s nodeSet) badKeyError(key any) error {
	return fault.Input("one of the %s has %s = %s, which is neither an integer nor a string; choose another --node-key",
		s, quote(s.Key), escapeControls(fmt.Sprintf("%.80s", fmt.Sprint(key))))
}
