package load

import (
	"bytes"
	"math"
	"regexp"
	"strconv"

	"github.com/graphdist/graphdist/internal/fault"
	"github.com/graphdist/graphdist/internal/storage"
)

// number is a weight or a capacity as read.
type number struct {
	// bits is an int64 or, if isReal is set, a float64.
	bits   uint64
	isReal bool
	// typed is set if the store calls the number real, even if it is whole.
	typed bool
	// mark is the comma or point of 1,234 or 1.234, which may start a fraction
	// or group thousands, or else 0. Then bits holds 1234.
	mark byte
}

func wholeOrReal(value float64) number {
	if isWhole(value) {
		return number{bits: uint64(int64(value))}
	}
	return number{bits: math.Float64bits(value), isReal: true}
}

func (n number) value() float64 {
	if n.isReal {
		return math.Float64frombits(n.bits)
	}
	return float64(int64(n.bits))
}

// Numbers with marks between their thousands, by the mark of their fraction.
var (
	groupedForPoint = regexp.MustCompile(`^[+-]?[1-9]\d{0,2}([,'’ \x{a0}\x{202f}]\d{3})+(\.\d*)?$`)
	groupedForComma = regexp.MustCompile(`^[+-]?[1-9]\d{0,2}([.'’ \x{a0}\x{202f}]\d{3})+(,\d*)?$`)
)

// sighting is a value to show in a message.
type sighting struct {
	row  int64
	text string
}

func (s *sighting) note(row int64, text []byte) {
	if s.row == 0 {
		*s = sighting{row, string(text)}
	}
}

// numbers gathers weights or capacities. What 1,234 means, and whether all are
// whole, is known only at the end.
type numbers struct {
	bits pile[uint64]
	// forms has an entry for each number: wholeForm, realForm or its mark.
	forms     pile[byte]
	typedReal bool
	// These hold the first value that shows a decimal point, the first that shows
	// a decimal comma, and the first like each of 1,234, 1.234 and 1.200.
	point, comma, unclearComma, unclearPoint, paddedPoint sighting
	// hasUnmarked is set once a number is written with no mark at all.
	hasUnmarked bool
}

const (
	wholeForm = iota
	realForm
)

// read reports false for a value that is no finite number.
func (c *numbers) read(row int64, value *storage.Value, from *column) (number, bool) {
	switch value.Kind {
	case storage.IntValue:
		c.hasUnmarked = c.hasUnmarked || value.Int > 0
		return number{bits: uint64(value.Int)}, true
	case storage.RealValue:
		return number{bits: math.Float64bits(value.Real), isReal: true, typed: true}, finite(value.Real)
	case storage.TextValue:
		if whole, ok := plainInt(value.Text); ok {
			c.hasUnmarked = c.hasUnmarked || whole > 0
			return number{bits: uint64(whole)}, true
		}
		if !from.Untyped {
			return parseNumber(bytes.TrimSpace(value.Text))
		}
		return c.readWritten(row, bytes.TrimSpace(value.Text))
	default:
		return number{}, false
	}
}

// readWritten reads a number as people write them, and notes its decimal mark.
func (c *numbers) readWritten(row int64, text []byte) (number, bool) {
	if n, ok := parseUnclear(text); ok {
		if n.mark == ',' {
			c.unclearComma.note(row, text)
		} else if c.unclearPoint.note(row, text); n.value() > 0 && text[len(text)-1] == '0' {
			c.paddedPoint.note(row, text)
		}
		return n, true
	}
	if n, ok := parseNumber(text); ok {
		if c.point.row == 0 && bytes.IndexByte(text, '.') >= 0 {
			c.point.note(row, text)
		}
		return n, true
	}
	text = bytes.Replace(text, []byte("−"), []byte("-"), 1)
	mark, seen, plain := byte(','), &c.comma, text
	if groupedForPoint.Match(text) && (bytes.IndexByte(text, '.') >= 0 || !groupedForComma.Match(text)) {
		mark, seen, plain = '.', &c.point, ungroup(text, '.')
	} else if groupedForComma.Match(text) {
		plain = ungroup(text, ',')
	} else if bytes.IndexByte(text, ',') < 0 {
		mark, seen = '.', &c.point
	}
	n, ok := parseNumber(bytes.Replace(plain, []byte{mark}, []byte{'.'}, 1))
	if ok && bytes.ContainsAny(text, ".,") {
		seen.note(row, text)
	}
	return n, ok
}

func ungroup(text []byte, mark rune) []byte {
	return bytes.Map(func(r rune) rune {
		if r == mark || r == '-' || '0' <= r && r <= '9' {
			return r
		}
		return -1
	}, text)
}

// parseUnclear reads one to three digits, a comma or point, and three digits.
func parseUnclear(text []byte) (number, bool) {
	at := len(text) - 4
	if at < 1 || text[at] != ',' && text[at] != '.' {
		return number{}, false
	}
	lead, ok := plainInt(bytes.TrimPrefix(text[:at], []byte("+")))
	if !ok || lead == 0 || lead <= -1000 || lead >= 1000 {
		return number{}, false
	}
	sign := max(-1, min(lead, 1))
	for _, digit := range text[at+1:] {
		if digit -= '0'; digit > 9 {
			return number{}, false
		}
		lead = 10*lead + sign*int64(digit)
	}
	return number{bits: uint64(lead), mark: text[at]}, true
}

// parseNumber reads a decimal number with a point.
func parseNumber(text []byte) (number, bool) {
	if value, ok := shortDecimal(text); ok {
		return wholeOrReal(value), true
	}
	for _, b := range text {
		if b > '9' && b != 'e' && b != 'E' {
			return number{}, false
		}
	}
	value, err := strconv.ParseFloat(string(text), 64)
	if err != nil {
		return number{}, false
	}
	if math.Abs(value) >= exactReals {
		digits, fraction, _ := bytes.Cut(text, []byte("."))
		if whole, err := strconv.ParseInt(string(digits), 10, 64); err == nil && len(bytes.Trim(fraction, "0")) == 0 {
			return number{bits: uint64(whole)}, true
		}
	}
	return wholeOrReal(value), true
}

// shortDecimal reads up to 15 digits with a point among them. The digits and the
// power of ten are then exact, so their quotient is the nearest float64.
func shortDecimal(text []byte) (float64, bool) {
	const longest = 16
	if len(text) < 2 || len(text) > longest {
		return 0, false
	}
	digits, point := int64(0), -1
	for i, b := range text {
		switch {
		case b-'0' <= 9:
			digits = 10*digits + int64(b-'0')
		case b == '.' && point < 0:
			point = i
		default:
			return 0, false
		}
	}
	return float64(digits) / math.Pow10(len(text)-1-point), point >= 0
}

func (c *numbers) add(n number) {
	form := n.mark
	if n.isReal {
		form = realForm
	}
	c.typedReal = c.typedReal || n.typed
	c.bits.add(n.bits)
	c.forms.add(form)
}

// decimalMark returns the mark that starts a fraction in this column.
func (c *numbers) decimalMark(s *scan, of column) (byte, error) {
	point, comma := c.point.row != 0, c.comma.row != 0
	switch {
	case point && comma:
		return 0, fault.Input("%s: %s has a decimal point in row %d (%s) and a decimal comma in row %d (%s); write its numbers one way",
			s.origin, of, c.point.row, quote(c.point.text), c.comma.row, quote(c.comma.text))
	case s.opts.Decimal == "point" && comma, s.opts.Decimal == "comma" && point:
		seen := c.point
		if comma {
			seen = c.comma
		}
		return 0, fault.Input("%s, row %d: %s is %s, which has no decimal %s; change or leave out --decimal",
			s.origin, seen.row, of, quote(seen.text), s.opts.Decimal)
	case point, s.opts.Decimal == "point":
		return '.', nil
	case comma, s.opts.Decimal == "comma":
		return ',', nil
	case c.unclearComma.row != 0 && of.decimalComma:
		return ',', nil
	case c.unclearComma.row != 0:
		return 0, c.unclearComma.ambiguity(s, of, "comma")
	case c.unclearPoint.row != 0 && of.decimalComma:
		return 0, c.unclearPoint.ambiguity(s, of, "point")
	case c.paddedPoint.row != 0 && c.hasUnmarked: // who pads 1.2 to 1.200 would write 5 as 5.000
		return 0, c.paddedPoint.ambiguity(s, of, "point")
	}
	return '.', nil
}

func (s *sighting) ambiguity(in *scan, of column, mark string) error {
	return fault.Input("%s, row %d: %s is %s, whose %s may start a fraction or group thousands; add --decimal comma or --decimal point",
		in.origin, s.row, of, quote(s.text), mark)
}

// finish returns the numbers as integers if they are all whole and that is
// allowed, and otherwise as reals.
func (c *numbers) finish(mark byte, allowInts bool) (ints []int64, reals []float64) {
	forms := drain(&c.forms, func(to, from []byte) { copy(to, from) })
	// Both operands are exact, so the quotient is the float64 nearest to the decimal.
	const thousand = 1000
	at := 0
	if allowInts && !c.typedReal && bytes.IndexByte(forms, realForm) < 0 && c.noFractions(forms, mark) {
		return drain(&c.bits, func(to []int64, from []uint64) {
			for i, bits := range from {
				if to[i] = int64(bits); forms[at+i] == mark {
					to[i] /= thousand
				}
			}
			at += len(from)
		}), nil
	}
	return nil, drain(&c.bits, func(to []float64, from []uint64) {
		for i, bits := range from {
			if to[i] = (number{bits: bits, isReal: forms[at+i] == realForm}).value(); forms[at+i] == mark {
				to[i] /= thousand
			}
		}
		at += len(from)
	})
}

// noFractions reports whether every number with this mark ends in three zeros.
func (c *numbers) noFractions(forms []byte, mark byte) bool {
	for _, chunk := range append(c.bits.full, c.bits.current) {
		for i, bits := range chunk {
			if forms[i] == mark && int64(bits)%1000 != 0 {
				return false
			}
		}
		forms = forms[len(chunk):]
	}
	return true
}
