package load

import (
	"bytes"
	"math"
	"strconv"
	"time"
)

// decimal is the number digits·10^-places. It has no more places than it needs.
type decimal struct {
	digits int64
	places int16
}

var powersOfTen = func() (powers [19]int64) {
	for i := range powers {
		powers[i] = int64(math.Pow10(i))
	}
	return powers
}()

// shiftLeft multiplies by a power of ten, and reports whether the product fits.
func shiftLeft(digits int64, places int) (int64, bool) {
	if digits == 0 || places >= len(powersOfTen) {
		return 0, digits == 0
	}
	product := digits * powersOfTen[places]
	return product, product/powersOfTen[places] == digits
}

// parseDecimal reads a number such as -12.50 or 1.2e+09 exactly, if its digits fit an int64.
func parseDecimal(text []byte) (decimal, bool) {
	const largestExponent = 400
	exponent := 0
	if at := bytes.IndexAny(text, "eE"); at >= 0 {
		var err error
		if exponent, err = strconv.Atoi(string(text[at+1:])); err != nil || exponent < -largestExponent || exponent > largestExponent {
			return decimal{}, false
		}
		text = text[:at]
	}
	text, isNegative := bytes.CutPrefix(text, []byte("-"))
	if !isNegative {
		text = bytes.TrimPrefix(text, []byte("+"))
	}
	whole, fraction, _ := bytes.Cut(text, []byte("."))
	if len(whole)+len(fraction) == 0 || len(fraction) > largestExponent {
		return decimal{}, false
	}
	fraction = bytes.TrimRight(fraction, "0")
	var digits int64
	for _, part := range [...][]byte{whole, fraction} {
		for _, digit := range part {
			if digit -= '0'; digit > 9 || digits > (math.MaxInt64-int64(digit))/10 {
				return decimal{}, false
			}
			digits = 10*digits + int64(digit)
		}
	}
	if isNegative {
		digits = -digits
	}
	places := len(fraction) - exponent
	for ; places > 0 && digits%10 == 0; places-- {
		digits /= 10
	}
	digits, fits := shiftLeft(digits, max(-places, 0))
	return decimal{digits, int16(max(places, 0))}, fits
}

// timeParser reads a time from left to right. After a mismatch it stays failed.
type timeParser struct {
	rest   []byte
	failed bool
}

// skip passes over the next byte if it is one of these.
func (p *timeParser) skip(oneOf string) bool {
	for i := 0; i < len(oneOf) && len(p.rest) > 0; i++ {
		if p.rest[0] == oneOf[i] {
			p.rest = p.rest[1:]
			return true
		}
	}
	return false
}

func (p *timeParser) expect(oneOf string) { p.failed = !p.skip(oneOf) || p.failed }

func (p *timeParser) atDigit() bool { return len(p.rest) > 0 && p.rest[0]-'0' <= 9 }

// field reads a number of so many digits, which is at most largest.
func (p *timeParser) field(digits, largest int) (value int) {
	for range digits {
		if !p.atDigit() {
			p.failed = true
			return 0
		}
		value, p.rest = 10*value+int(p.rest[0]-'0'), p.rest[1:]
	}
	p.failed = p.failed || value > largest
	return value
}

// date returns the seconds from 1970 to the start of a day.
func (p *timeParser) date() int64 {
	year := p.field(4, 9999)
	p.expect("-")
	month := p.field(2, 12)
	p.expect("-")
	day := p.field(2, 31)
	start := time.Date(year, time.Month(month), day, 0, 0, 0, 0, time.UTC)
	p.failed = p.failed || month == 0 || start.Day() != day
	return start.Unix()
}

// clock returns the seconds since midnight, and the digits of their fraction.
func (p *timeParser) clock() (seconds int64, fraction []byte) {
	hour := p.field(2, 24)
	p.expect(":")
	seconds = int64(3600*hour + 60*p.field(2, 59))
	if p.skip(":") {
		if seconds += int64(p.field(2, 59)); p.skip(".,") {
			fraction = p.rest
			for p.field(1, 9); p.atDigit(); {
				p.rest = p.rest[1:]
			}
			fraction = bytes.TrimRight(fraction[:len(fraction)-len(p.rest)], "0")
		}
	}
	p.failed = p.failed || hour == 24 && (seconds > 24*3600 || len(fraction) > 0)
	return seconds, fraction
}

// offset returns the seconds by which a zone is ahead of UTC. It passes over a zone's name
// in brackets, which Neo4j and Java write after the offset.
func (p *timeParser) offset() (seconds int64) {
	p.skip(" ")
	if string(p.rest) == "UTC" {
		p.rest = nil
	} else if !p.skip("Zz") {
		isBehind := bytes.HasPrefix(p.rest, []byte("-"))
		p.expect("+-")
		seconds = 3600 * int64(p.field(2, 23))
		for unit := int64(60); unit > 0 && (p.skip(":") || p.atDigit()); unit /= 60 {
			seconds += unit * int64(p.field(2, 59))
		}
		if isBehind {
			seconds = -seconds
		}
	}
	if bytes.HasPrefix(p.rest, []byte("[")) && bytes.HasSuffix(p.rest, []byte("]")) {
		p.rest = nil
	}
	return seconds
}

// parseClockTime reads a date or a timestamp of ISO 8601 as seconds since 1970. It takes a
// space in place of the T, as SQL writes it.
func parseClockTime(text []byte) (_ decimal, zoned, ok bool) {
	const nanosecondPlaces = 9
	p := timeParser{rest: text}
	seconds := p.date()
	var fraction []byte
	if p.skip("Tt ") {
		var sinceMidnight int64
		sinceMidnight, fraction = p.clock()
		if seconds, zoned = seconds+sinceMidnight, len(p.rest) > 0; zoned {
			seconds -= p.offset()
		}
	}
	if p.failed || len(p.rest) > 0 || len(fraction) > nanosecondPlaces {
		return decimal{}, false, false
	}
	digits, fits := shiftLeft(seconds, len(fraction))
	p.rest = fraction
	total := digits + int64(p.field(len(fraction), math.MaxInt32))
	return decimal{total, int16(len(fraction))}, zoned, fits && total >= digits
}
