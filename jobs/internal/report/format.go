package report

import (
	"fmt"
	"math"
	"strconv"
	"strings"
	"time"

	"github.com/dustin/go-humanize"
)

func count(n int64) string { return humanize.Comma(n) }

func size(bytes int64) string { return humanize.Bytes(uint64(max(bytes, 0))) }

// number formats a value with four significant digits. From 1,000 to 1e15 it gives the
// whole number instead, with thousands separators.
func number(value float64) string {
	if 1000 <= value && value < 1e15 {
		return count(int64(math.Round(value)))
	}
	return strconv.FormatFloat(value, 'g', 4, 64)
}

// compactNumber formats a number to fit under a bar, such as 0.25, 4,096 or 1.2M.
func compactNumber(value float64) string {
	if value < 100_000 {
		return number(value)
	}
	scaled, prefix := humanize.ComputeSI(value)
	return strconv.FormatFloat(scaled, 'g', 4, 64) + prefix
}

// percent formats a ratio as a percentage. It never rounds up to 100% or down to 0%.
func percent(part, whole float64) string {
	switch share := 100 * ratio(part, whole); {
	case 0 < share && share < 0.1:
		return "<0.1%"
	case 99.9 < share && share < 100:
		return ">99.9%"
	default:
		return strings.TrimSuffix(fmt.Sprintf("%.1f", share), ".0") + "%"
	}
}

func ratio(part, whole float64) float64 {
	if whole <= 0 {
		return 0
	}
	return part / whole
}

func duration(seconds float64) string {
	switch {
	case seconds < 0.9995:
		return fmt.Sprintf("%.0f ms", 1000*seconds)
	case seconds < 100:
		return fmt.Sprintf("%.1f s", seconds)
	default:
		return time.Duration(seconds * float64(time.Second)).Round(time.Second).String()
	}
}
