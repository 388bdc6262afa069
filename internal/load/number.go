package load

import (
	"bytes"
	"math"
	"regexp"
	"strconv"
)

// number is a weight or a capacity as read.
type number struct {
	// bits is an int64 or, if isReal is set, a float64.
	bits   uint64
	isReal bool
	// typed is set if the source gave the number a floating-point type, even if its value
	// is whole.
	typed bool
	// mark is the comma or point of an ambiguous number such as 1,234 or 1.234, where it
	// may start a fraction or group thousands. In that case bits holds 1234. For any other
	// number, mark is 0.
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

// These match numbers with thousands separators: the first those with a decimal point
// (1,234.5), and the second those with a decimal comma (1.234,5).
var (
	groupedForPoint = regexp.MustCompile(`^[+-]?[1-9]\d{0,2}([,'’ \x{a0}\x{202f}]\d{3})+(\.\d*)?$`)
	groupedForComma = regexp.MustCompile(`^[+-]?[1-9]\d{0,2}([.'’ \x{a0}\x{202f}]\d{3})+(,\d*)?$`)
)

// ungroup removes thousands separators, and keeps the given decimal mark.
func ungroup(text []byte, mark rune) []byte {
	return bytes.Map(func(r rune) rune {
		if r == mark || r == '-' || '0' <= r && r <= '9' {
			return r
		}
		return -1
	}, text)
}

// parseAmbiguous parses a number whose mark may start a fraction or group thousands: one
// to three digits, a comma or point, and three more digits.
func parseAmbiguous(text []byte) (number, bool) {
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
	if math.Abs(value) >= maxExactInteger {
		digits, fraction, _ := bytes.Cut(text, []byte("."))
		if whole, err := strconv.ParseInt(string(digits), 10, 64); err == nil && len(bytes.Trim(fraction, "0")) == 0 {
			return number{bits: uint64(whole)}, true
		}
	}
	return wholeOrReal(value), true
}

// shortDecimal is a fast path for up to 15 digits with a point among them. Both the
// digits and the power of ten are then exact as a float64, so their quotient is
// correctly rounded.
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
