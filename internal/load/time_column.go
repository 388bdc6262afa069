package load

import (
	"bytes"
	"cmp"
	"slices"
	"strconv"

	"github.com/graphdist/graphdist/internal/fault"
	"github.com/graphdist/graphdist/internal/storage"
)

// timeForm is how a time is written. Times of different forms have no certain order.
type timeForm int

const (
	plainNumber timeForm = iota
	localTime
	zonedTime
)

var timeFormNames = [...]string{plainNumber: "a number", localTime: "a time without a zone", zonedTime: "a time with a zone"}

// timeColumn collects times as decimal numbers. Only after the last row is it known how
// many places they need.
type timeColumn struct {
	digits chunkedSlice[int64]
	places chunkedSlice[int16]
	// firsts has the first value of each form.
	firsts [len(timeFormNames)]example

	last     decimal
	lastForm timeForm
	lastRow  int64
	lastText []byte
	spelled  []byte
}

func (c *timeColumn) read(row int64, value *storage.Value, from *column) string {
	c.lastRow, c.lastForm = row, plainNumber
	switch value.Kind {
	case storage.IntValue:
		c.spelled = strconv.AppendInt(c.spelled[:0], value.Int, 10)
		c.lastText = c.spelled
	case storage.RealValue:
		// The shortest spellings of two floats are in the same order as the floats.
		c.spelled = strconv.AppendFloat(c.spelled[:0], value.Real, 'g', -1, 64)
		c.lastText = c.spelled
	case storage.TextValue:
		c.lastText = bytes.TrimSpace(value.Text)
	case storage.NullValue:
		return "every edge needs its time"
	}
	text, ok := c.lastText, false
	if value.Kind == storage.TextValue {
		var zoned bool
		if c.last, zoned, ok = parseClockTime(text); ok {
			if c.lastForm = localTime; zoned {
				c.lastForm = zonedTime
			}
			return ""
		}
		if isNullMarker(value, from) {
			return "that stands for a missing or rounded time"
		}
		if from.Untyped && from.decimalComma {
			if _, isAmbiguous := parseAmbiguous(text); isAmbiguous && bytes.Contains(text, []byte(".")) {
				return "its point may start a fraction or group thousands (--decimal point says the first)"
			}
			text = bytes.Replace(text, []byte(","), []byte("."), 1)
		}
	}
	if c.last, ok = parseDecimal(text); !ok {
		return "a time must be a number of at most 18 digits, or be written like 2024-03-31 or 2024-03-31T14:30:00Z"
	}
	return ""
}

func (c *timeColumn) add() {
	c.firsts[c.lastForm].keepFirst(c.lastRow, c.lastText)
	c.digits.add(c.last.digits)
	c.places.add(c.last.places)
}

func (c *timeColumn) bytes() int64 { return 10 * int64(c.digits.size()) }

func (c *timeColumn) finish(s *scan, from column, into *EdgeColumns) error {
	form := timeForm(max(slices.IndexFunc(c.firsts[:], func(first example) bool { return first.row != 0 }), 0))
	for other := form + 1; int(other) < len(c.firsts); other++ {
		if a, b := c.firsts[form], c.firsts[other]; b.row != 0 {
			return fault.Input("%s: %s has %s in row %d (%s) and %s in row %d (%s), so their order is not certain; write its times one way",
				s.origin, from, timeFormNames[form], a.row, quote(a.text), timeFormNames[other], b.row, quote(b.text))
		}
	}
	digits, places := drain(&c.digits, copyAll), drain(&c.places, copyAll)
	times := &Times{Ticks: digits, Clock: form != plainNumber, Zoned: form == zonedTime, Fractional: from.Fractional}
	if into.Times = times; len(digits) == 0 {
		return nil
	}
	needed := int(slices.Max(places))
	times.Decimals = mostPlaces(digits, places, needed)
	if times.Decimals < needed {
		if times.Decimals < 0 || times.Clock || !roundingKeepsOrder(digits, places, times.Decimals) {
			return fault.Input("%s: the times in %s need more than 18 digits, from the largest down to the finest fraction; "+
				"round them, or correct those that are far from the rest", s.origin, from)
		}
		s.note("The times in %s were rounded to %d decimal places, which keeps their order.", from, times.Decimals)
	}
	for i := range digits {
		digits[i], _ = decimal{digits[i], places[i]}.ticks(times.Decimals)
	}
	return nil
}

// ticks returns the number in units of 10^-places, rounded toward zero, and whether it fits.
func (d decimal) ticks(places int) (int64, bool) {
	switch cut := int(d.places) - places; {
	case cut <= 0:
		return shiftLeft(d.digits, -cut)
	case cut < len(powersOfTen):
		return d.digits / powersOfTen[cut], true
	}
	return 0, true
}

// mostPlaces returns the most places, up to needed, at which all numbers and their
// differences fit an int64, or -1.
func mostPlaces(digits []int64, places []int16, needed int) int {
	most, least, greatest := needed, int64(0), int64(0)
	for i := 0; i < len(digits) && most >= 0; {
		tick, fits := decimal{digits[i], places[i]}.ticks(most)
		if least, greatest = min(least, tick), max(greatest, tick); fits && greatest-least >= 0 {
			i++
		} else {
			most, i, least, greatest = most-1, 0, 0, 0
		}
	}
	return most
}

// roundingKeepsOrder reports whether numbers may be cut to so many places. Floating-point
// numbers of different sizes need that. Each number that changes must have as many digits as
// those do, and no two may become equal.
func roundingKeepsOrder(digits []int64, places []int16, kept int) bool {
	const leastOfFloat = 1e9
	type rounded struct {
		tick int64
		decimal
	}
	all := make([]rounded, len(digits))
	for i := range all {
		if int(places[i]) > kept && max(digits[i], -digits[i]) < leastOfFloat {
			return false
		}
		all[i].decimal = decimal{digits[i], places[i]}
		all[i].tick, _ = all[i].ticks(kept)
	}
	slices.SortFunc(all, func(a, b rounded) int { return cmp.Compare(a.tick, b.tick) })
	for i := 1; i < len(all); i++ {
		if all[i].tick == all[i-1].tick && all[i] != all[i-1] {
			return false
		}
	}
	return true
}
