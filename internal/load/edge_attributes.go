package load

import (
	"bytes"
	"fmt"
	"math"
	"strconv"

	"github.com/graphdist/graphdist/internal/storage"
)

// directions says which arcs a row gives.
type directions struct{ forward, backward bool }

// addWithAttributes adds the arcs of a row that has more than its two ends.
func (r *edgeReader) addWithAttributes(row int64, values []storage.Value) error {
	ways := directions{true, r.reverseIndex != 0}
	if r.directionIndex != 0 {
		var ok bool
		if ways, ok = parseDirection(&values[r.directionIndex], r.marksOneWay); !ok {
			return r.badRow(row, r.directionIndex, fmt.Sprintf("is %s, and a direction must be yes, no, true, false, 1, 0 or empty, or -1 under --one-way",
				describe(&values[r.directionIndex])))
		}
	}
	var forward, backward, capacity number
	if r.capacityIndex != 0 {
		var ok bool
		if capacity, ok = r.readCapacity(row, &values[r.capacityIndex]); !ok {
			return r.badCapacity(row, &values[r.capacityIndex])
		}
	}
	switch {
	case r.reverseIndex != 0:
		var err error
		if forward, backward, ways, err = r.readBothWeights(row, values, ways); err != nil {
			return err
		}
	case r.weightIndex != 0:
		var ok bool
		if forward, ok = r.weights.read(row, &values[r.weightIndex], &r.columns[r.weightIndex]); !ok || forward.value() < 0 {
			return r.badWeight(row, r.weightIndex, values, ok, skipRemedy)
		}
		backward = forward
	}
	if ways.forward || ways.backward {
		if ok, err := r.readEdgeColumns(row, values); !ok {
			return err
		}
	}
	if r.spaces != nil || !ways.forward && !ways.backward {
		r.addEndsOnly(values)
	}
	if ways.forward {
		r.addArc(values, 0, forward, capacity)
	}
	if ways.backward && (r.directed || !ways.forward || backward != forward) {
		r.addArc(values, 1, backward, capacity)
	}
	return nil
}

// readBothWeights reads a row that has a weight for each direction. A negative one means
// that there is no arc that way. A bad one costs only its own direction.
func (r *edgeReader) readBothWeights(row int64, values []storage.Value, ways directions) (forward, backward number, left directions, err error) {
	forwardOK, backwardOK := true, true
	if ways.forward {
		forward, forwardOK = r.weights.read(row, &values[r.weightIndex], &r.columns[r.weightIndex])
	}
	if ways.backward {
		backward, backwardOK = r.weights.read(row, &values[r.reverseIndex], &r.columns[r.reverseIndex])
	}
	if !forwardOK || !backwardOK {
		index, remedy := r.weightIndex, skipRemedy
		if forwardOK {
			index = r.reverseIndex
		}
		if forwardOK != backwardOK && isEmpty(&values[index], &r.columns[index]) {
			r.bad.halves++
			remedy = "if that means no edge in this direction, add --skip-bad-rows, which keeps the other direction"
		}
		err = r.badWeight(row, index, values, false, remedy)
	}
	return forward, backward, directions{ways.forward && forwardOK && forward.value() >= 0, ways.backward && backwardOK && backward.value() >= 0}, err
}

func (r *edgeReader) badWeight(row int64, index int, values []storage.Value, isNumber bool, remedy string) error {
	problem := "a weight must be a finite number"
	if isNumber && r.opts.Weight == "" {
		problem = "a weight must not be negative (--weight none counts hops instead)"
	} else if isNumber {
		problem = "a weight must not be negative (with --reverse-weight, that means no edge)"
	}
	return r.badValue(row, index, "is "+describe(&values[index])+", and "+problem, remedy)
}

// readCapacity also takes infinity, for an edge with no limit, and a null if
// --null-capacity says what that is.
func (r *edgeReader) readCapacity(row int64, value *storage.Value) (number, bool) {
	from := &r.columns[r.capacityIndex]
	if capacity, ok := r.capacities.read(row, value, from); ok {
		return capacity, true
	}
	if isInfinity(value) {
		return wholeOrReal(math.Inf(1)), true
	}
	if r.opts.NullCapacity != nil && isEmpty(value, from) {
		return wholeOrReal(*r.opts.NullCapacity), true
	}
	return number{}, false
}

func (r *edgeReader) badCapacity(row int64, value *storage.Value) error {
	remedy := skipRemedy
	if isEmpty(value, &r.columns[r.capacityIndex]) {
		remedy = "if that means no limit, add --null-capacity inf"
		r.skippedNullCapacity = true
	}
	return r.badValue(row, r.capacityIndex, "is "+describe(value)+", and a capacity must be a number or Infinity", remedy)
}

func isInfinity(value *storage.Value) bool {
	if value.Kind != storage.TextValue {
		return value.Kind == storage.RealValue && math.IsInf(value.Real, 1)
	}
	text := string(bytes.TrimSpace(value.Text))
	parsed, err := strconv.ParseFloat(text, 64)
	return text == "∞" || err == nil && math.IsInf(parsed, 1)
}

// isEmpty reports whether a cell is null, or has a word that exports write for that.
func isEmpty(value *storage.Value, from *column) bool {
	return value.Kind == storage.NullValue || isNullMarker(value, from) && !isInfinity(value) && value.Text[0] != '#'
}

// parseDirection reads a cell of the --one-way or the --two-way column.
func parseDirection(value *storage.Value, marksOneWay bool) (directions, bool) {
	word := ""
	if value.Kind != storage.NullValue {
		word = string(bytes.ToLower(bytes.TrimSpace(keyOf(value).spelling())))
	}
	switch word {
	case "1", "1.0", "yes", "y", "true", "t":
		return directions{true, !marksOneWay}, true
	case "0", "0.0", "no", "n", "false", "f", "", "null", "na", "nan", "none":
		return directions{true, marksOneWay}, true
	case "-1", "-1.0", "−1":
		return directions{false, true}, marksOneWay
	}
	return directions{}, false
}

// addArc adds an arc that starts at the row's first key or, if from is 1, at its second.
func (r *edgeReader) addArc(values []storage.Value, from int, weight, capacity number) {
	tailIsVia, headIsVia := r.addEnd(values, from, r.tails.reserve()), r.addEnd(values, 1-from, r.heads.reserve())
	if r.via.isUsed {
		r.via.ends.add([2]bool{tailIsVia, headIsVia})
	}
	if r.weightIndex != 0 {
		r.weights.add(weight)
	}
	if r.capacityIndex != 0 {
		r.capacities.add(capacity)
	}
	for _, c := range r.further {
		c.add()
	}
}

func (r *edgeReader) addEnd(values []storage.Value, index int, into *provisionalID) (isVia bool) {
	keys := r.keys
	if isVia = values[index].Via || r.via.isColumn && index == 1; isVia {
		keys = &r.via.keys
	}
	keys.add(&values[index], &r.columns[index], into)
	return isVia
}

// addEndsOnly makes a row's keys nodes, and notes the key space of each.
func (r *edgeReader) addEndsOnly(values []storage.Value) {
	for index := range 2 {
		into := &r.keys.discard
		if r.spaces != nil {
			into = r.spaces.ids[index].reserve()
		}
		r.addEnd(values, index, into)
	}
}
