package load

import (
	"math"
	"strconv"
	"strings"
	"testing"

	"golang.org/x/text/width"

	"github.com/graphdist/graphdist/internal/storage"
)

var numberSeeds = []string{
	"0", "-0", "007", "12.0", "12,0", "1e+05", "-1.234", "1,234", "1.234,5", "1,234,567.8", "1 000", "−3", "1_000", "１２",
	"9223372036854775807", "9223372036854775808", "-9223372036854775808", "NaN", "0x1p4", "0x1e+0", "1e400", ".", "",
	"0.1", ".5", "5.", "1.2.3", "0.12345678901234", "99999999999999.9", "9007199254740993.5",
}

func FuzzKeySpellings(f *testing.F) {
	for _, seed := range numberSeeds {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		want, err := strconv.ParseInt(text, 10, 64)
		plain := err == nil && strconv.FormatInt(want, 10) == text
		if got, ok := plainInt([]byte(text)); ok != plain || ok && got != want {
			t.Errorf("plainInt gives %d, %t", got, ok)
		}
		if got, ok := wholeNumber([]byte(text)); ok {
			if value, err := strconv.ParseFloat(strings.Replace(width.Narrow.String(text), ",", ".", 1), 64); err != nil || value != float64(got) {
				t.Errorf("wholeNumber gives %d", got)
			}
		}
		if got := textKey([]byte(text)).spelling(); string(got) != text {
			t.Errorf("the key comes back as %q", got)
		}
	})
}

func FuzzWrittenNumbers(f *testing.F) {
	for _, seed := range numberSeeds {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		var weights numberColumn
		n, ok := weights.read(1, &storage.Value{Kind: storage.TextValue, Text: []byte(text)}, &column{Field: storage.Field{Untyped: true}})
		want, err := strconv.ParseFloat(text, 64)
		decimal := err == nil && strings.Trim(text, "0123456789+-.eE") == ""
		if !ok {
			if decimal {
				t.Errorf("%v was refused", want)
			}
			return
		}
		weights.add(n)
		_, got := weights.finish('.', false)
		if math.IsNaN(got[0]) || math.IsInf(got[0], 0) || decimal && got[0] != want {
			t.Errorf("read %v, want %v", got[0], want)
		}
	})
}
