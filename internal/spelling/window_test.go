package spelling

import "testing"

func TestParseWindow(t *testing.T) {
	for text, want := range map[string]float64{"7d": 604800, "1h30m": 5400, "1.1h": 3960, "2 w": 1209600, "300ms": 0.3, "0s": 0} {
		if got, hasUnit, err := ParseWindow(text); got != want || !hasUnit || err != nil {
			t.Errorf("%q gives %v, %t, %v; want %v seconds", text, got, hasUnit, err, want)
		}
	}
	if got, hasUnit, err := ParseWindow("2.5"); got != 2.5 || hasUnit || err != nil {
		t.Errorf("a plain number gives %v, %t, %v", got, hasUnit, err)
	}
	for _, text := range []string{"", "-1d", "d", "1y", "1M", "1mo", "1h30", "1 2", "1e3", "7d!"} {
		if _, _, err := ParseWindow(text); err == nil {
			t.Errorf("%q was accepted", text)
		}
	}
}
