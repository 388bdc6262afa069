package load

import (
	"math"
	"math/big"
	"strconv"
	"strings"
	"time"

	"github.com/graphdist/graphdist/internal/storage"
)

// Times holds the time of each edge as a whole number of ticks, so that times compare
// exactly. The difference of any two fits an int64.
type Times struct {
	Ticks []int64
	// Decimals is the number of digits after the point: a tick is 10^-Decimals seconds,
	// or that much of a plain number.
	Decimals int
	// Clock is set for dates and timestamps, whose ticks count from the start of 1970.
	// Zoned is set if they have time zones. Otherwise they are taken as they are written.
	Clock, Zoned bool
	// Fractional is set if the column's declared type has numbers that are not whole.
	Fractional bool
}

// Span returns the most ticks that are no longer than a length of 0 or more, which is in
// seconds or in the unit of plain numbers. It takes the length as it is printed, so that
// 0.3 is three tenths.
func (t *Times) Span(length float64) int64 {
	exact, finite := new(big.Rat).SetString(strconv.FormatFloat(length, 'f', -1, 64) + "e" + strconv.Itoa(t.Decimals))
	if !finite {
		return math.MaxInt64
	}
	if ticks := new(big.Int).Quo(exact.Num(), exact.Denom()); ticks.IsInt64() {
		return ticks.Int64()
	}
	return math.MaxInt64
}

// Time returns the moment of a tick of a Clock, in UTC.
func (t *Times) Time(tick int64) time.Time {
	perSecond := powersOfTen[t.Decimals]
	return time.Unix(tick/perSecond, tick%perSecond*(int64(time.Second)/perSecond)).UTC()
}

// Number returns the float64 that is nearest to the plain number of a tick.
func (t *Times) Number(tick int64) float64 {
	number, _ := strconv.ParseFloat(strconv.FormatInt(tick, 10)+"e-"+strconv.Itoa(t.Decimals), 64)
	return number
}

// Text spells a tick with all its digits: in ISO 8601, or as a decimal number.
func (t *Times) Text(tick int64) string {
	switch {
	case t.Zoned:
		return t.Time(tick).Format(time.RFC3339Nano)
	case t.Clock:
		return t.Time(tick).Format(storage.LocalTimeLayout)
	}
	digits, isNegative := strings.CutPrefix(strconv.FormatInt(tick, 10), "-")
	digits = strings.Repeat("0", max(t.Decimals+1-len(digits), 0)) + digits
	point := len(digits) - t.Decimals
	text := strings.TrimSuffix(digits[:point]+"."+strings.TrimRight(digits[point:], "0"), ".")
	if isNegative {
		return "-" + text
	}
	return text
}
