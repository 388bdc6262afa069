package load

import (
	"bytes"
	"regexp"

	"github.com/graphdist/graphdist/internal/storage"
)

// roundedKey is what Excel saves of a number of twelve digits or more. The rest
// of its digits are lost, so that different nodes would become one.
var roundedKey = regexp.MustCompile(`^\d([.,]\d{1,5})?E\+(1[1-9]|[2-9]\d)$`)

// isNullWord knows what exports write for a value that is missing or lost. Among
// numbers that is what it means; among words, NA is Namibia.
func isNullWord(value *storage.Value, from *column) bool {
	if !from.Untyped || value.Kind != storage.TextValue {
		return false
	}
	text := value.Text
	if len(text) > 0 && text[0]-'0' <= 9 {
		return len(text) > 4 && text[len(text)-4] == 'E' && roundedKey.Match(text)
	}
	switch string(text) {
	case "NULL", "null", "Null", "NA", "N/A", "n/a", "#N/A", "<NA>", "NaN", "nan", "None", "inf", "Inf", "Infinity",
		"#REF!", "#VALUE!", "#DIV/0!", "#NAME?", "#NUM!", "#NULL!":
		return true
	}
	return false
}

// nullWordIn returns the first of a row's keys that is a null word, or -1.
func (s *scan) nullWordIn(keys []storage.Value) int {
	for slot := range keys {
		if isNullWord(&keys[slot], &s.columns[slot]) {
			return slot
		}
	}
	return -1
}

func (s *scan) refuseNullWord(row int64, slot int, values []storage.Value) error {
	return s.badRow(row, slot, "is "+describe(&values[slot])+", which among keys that are numbers stands for a missing or rounded one")
}

// heldRows keeps back the rows with a null word until it is known whether the
// other keys are all numbers, so that the order of rows does not decide.
type heldRows []heldRow

type heldRow struct {
	number int64
	values []storage.Value
}

// bytesPerHeldRow allows for five values and their text.
const bytesPerHeldRow = 384

func (h *heldRows) hold(number int64, values []storage.Value) {
	copied := make([]storage.Value, len(values))
	for i, value := range values {
		value.Text = bytes.Clone(value.Text)
		copied[i] = value
	}
	*h = append(*h, heldRow{number, copied})
}

// release refuses the held rows, or adds them. Their first keyCount values are keys.
func (h *heldRows) release(s *scan, keys *keySet, keyCount int, add func(int64, []storage.Value) error) error {
	words := keys.hasWords || keys.wantsText(1)
	for _, row := range *h {
		for slot := range keyCount {
			if value := &row.values[slot]; value.Kind == storage.TextValue && !isNullWord(value, &s.columns[slot]) {
				_, whole := wholeNumber(value.Text)
				words = words || !whole
			}
		}
	}
	for _, row := range *h {
		var err error
		if words {
			err = add(row.number, row.values)
		} else {
			err = s.refuseNullWord(row.number, s.nullWordIn(row.values[:keyCount]), row.values)
		}
		if err != nil {
			return err
		}
	}
	*h = nil
	return nil
}
