package load

import (
	"bytes"
	"math"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"
	"golang.org/x/text/width"

	"github.com/graphdist/graphdist/internal/storage"
)

// Every integer up to maxExactInteger can be held exactly in a float64.
const maxExactInteger = 1 << 53

// plainInt reads an integer that is spelled just as it would be printed.
func plainInt(text []byte) (int64, bool) {
	digits := text
	if len(text) > 1 && text[0] == '-' {
		digits = text[1:]
	}
	if len(digits) == 0 || len(digits) > 19 || digits[0] == '0' && len(text) > 1 {
		return 0, false
	}
	var value uint64
	for _, digit := range digits {
		if digit -= '0'; digit > 9 {
			return 0, false
		}
		value = value*10 + uint64(digit)
	}
	if len(digits) < len(text) {
		return -int64(value), value <= 1<<63
	}
	return int64(value), value < 1<<63
}

// wholeNumber is a more lenient [plainInt]. It also reads an integer that has passed
// through a floating-point column (12.0 and 12,0 from spreadsheets, 1e+05 from R,
// 1.2e+01 from NumPy), and one typed in full-width digits. It rejects 007, +7 and 1E5,
// which are codes, and 1,000, whose comma may group thousands.
func wholeNumber(text []byte) (int64, bool) {
	if !isASCII(text) {
		return plainInt(width.Narrow.Bytes(text))
	}
	if bytes.Contains(text, []byte("e+")) || bytes.Contains(text, []byte("E+")) {
		value, err := strconv.ParseFloat(string(text), 64)
		return int64(value), err == nil && isWhole(value) && math.Abs(value) < maxExactInteger
	}
	mark := bytes.IndexAny(text, ".,")
	if mark < 0 {
		return plainInt(text)
	}
	zeros := text[mark+1:]
	if len(zeros) == 0 || len(bytes.Trim(zeros, "0")) > 0 || text[mark] == ',' && len(zeros) == 3 {
		return 0, false
	}
	return plainInt(text[:mark])
}

// ungroupKey turns a text key with thousands separators, such as 1,001, into its
// integer. It is for lists that refer to a graph with integer keys, where such a key can
// mean nothing else.
func ungroupKey(value *storage.Value, from *column) {
	if !from.Untyped || value.Kind != storage.TextValue {
		return
	}
	grouped, mark := groupedForPoint, '.'
	if from.decimalComma {
		grouped, mark = groupedForComma, ','
	}
	if _, plain := plainInt(value.Text); !plain && grouped.Match(value.Text) {
		if whole, ok := plainInt(ungroup(value.Text, mark)); ok {
			*value = storage.Value{Kind: storage.IntValue, Int: whole}
		}
	}
}

func finite(value float64) bool { return !math.IsNaN(value) && !math.IsInf(value, 0) }

// isWhole reports whether an int64 can hold the value.
func isWhole(value float64) bool { return value == math.Trunc(value) && math.Abs(value) < 1<<63 }

// isUUID reports whether text is a UUID with its hyphens, in either case.
func isUUID[T string | []byte](text T) bool {
	if len(text) != 36 {
		return false
	}
	for i := range len(text) {
		allowed := "0123456789abcdefABCDEF"
		if i == 8 || i == 13 || i == 18 || i == 23 {
			allowed = "-"
		}
		if strings.IndexByte(allowed, text[i]) < 0 {
			return false
		}
	}
	return true
}

func isASCII(text []byte) bool {
	return !slices.ContainsFunc(text, func(b byte) bool { return b >= utf8.RuneSelf })
}

// equivalentSpellings returns other spellings of the same key, as lists from different
// tools may have them. For a UUID these are its lower and upper case. For other text
// they are the ones that look the same on a screen: the Unicode forms NFC and NFD, also
// with ordinary spaces in place of no-break ones.
func equivalentSpellings(text []byte) [][]byte {
	if isUUID(text) {
		return [][]byte{bytes.ToLower(text), bytes.ToUpper(text)}
	}
	if isASCII(text) {
		return nil
	}
	spaced := bytes.ReplaceAll(text, []byte("\u00a0"), []byte(" "))
	return [][]byte{norm.NFC.Bytes(text), norm.NFD.Bytes(text), norm.NFC.Bytes(spaced), norm.NFD.Bytes(spaced)}
}
