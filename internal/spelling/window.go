package spelling

import (
	"errors"
	"math/big"
	"regexp"
	"strings"
)

var (
	windowPart = regexp.MustCompile(`^(\d+\.?\d*|\.\d+) ?([a-z]*) ?`)
	// unitSeconds has no month and no year, whose lengths vary.
	unitSeconds = map[string]*big.Rat{
		"ms": big.NewRat(1, 1000), "s": big.NewRat(1, 1), "m": big.NewRat(60, 1), "min": big.NewRat(60, 1),
		"h": big.NewRat(3600, 1), "d": big.NewRat(86400, 1), "w": big.NewRat(7*86400, 1),
	}
)

// ParseWindow reads a length of time, such as 7d or 1h30m, as seconds. A number with no unit
// stays as it is.
func ParseWindow(text string) (length float64, hasUnit bool, err error) {
	total := new(big.Rat)
	for rest := strings.TrimSpace(text); ; {
		part := windowPart.FindStringSubmatch(rest)
		if part == nil || unitSeconds[part[2]] == nil && (part[2] != "" || hasUnit || part[0] != rest) {
			return 0, false, errors.New("use a number of 0 or more and one of the units ms, s, m, h, d and w, such as 7d or 1h30m")
		}
		amount, _ := new(big.Rat).SetString(part[1])
		if hasUnit = part[2] != ""; hasUnit {
			amount.Mul(amount, unitSeconds[part[2]])
		}
		total.Add(total, amount)
		if rest = rest[len(part[0]):]; rest == "" {
			length, _ = total.Float64()
			return length, hasUnit, nil
		}
	}
}
