package files

import "testing"

func TestCellsAreSafeToOpenAndToPrint(t *testing.T) {
	for text, want := range map[string]string{
		"=A1": "'=A1", "+1": "'+1", "-x": "'-x", "@x": "'@x", " =A1": "' =A1", "\tx": "\"'\tx\"",
		"-1.5": "-1.5", "a=b": "a=b", "a;=b": `"a;=b"`, "": `""`,
	} {
		if got := string(csvStyle{}.appendCell(nil, text)); got != want {
			t.Errorf("%q is written %q, want %q", text, got, want)
		}
	}
	terminal := csvStyle{terminal: true}
	if got := string(terminal.appendElement(terminal.appendCell(nil, "\x1b[2J\n"), "\u009b\u202e")); got != `\u001b[2J\u000a""\u009b\u202e""` {
		t.Errorf("a terminal is sent %q", got)
	}
}
