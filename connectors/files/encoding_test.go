package files_test

import (
	"strings"
	"testing"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/japanese"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"

	"github.com/graphdist/graphdist/internal/storage"
)

func TestEncodings(t *testing.T) {
	const western, edge = "from,to\r\nZürich,Liège’s\r\n", "Zürich>Liège’s"
	in := func(e encoding.Encoding, text string) string {
		encoded, err := e.NewEncoder().String(text)
		if err != nil {
			t.Fatal(err)
		}
		return encoded
	}
	filler := "from,to\n" + strings.Repeat("\n", 300_000)
	checkReadCases(t, []readCase{
		{name: "UTF-8 with a mark", content: "\ufeff" + western, want: edge},
		{name: "UTF-16LE", content: in(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), western), want: edge},
		{name: "UTF-16BE", content: in(unicode.UTF16(unicode.BigEndian, unicode.UseBOM), western), want: edge},
		{name: "UTF-16LE unmarked", content: in(unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM), western), want: edge},
		{name: "UTF-16BE unmarked", content: in(unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM), western), want: edge},
		{name: "UTF-32", content: in(utf32.UTF32(utf32.LittleEndian, utf32.UseBOM), western), want: edge},
		{name: "Windows-1252", content: in(charmap.Windows1252, western), want: edge},
		{name: "Windows-1252 far down", content: filler + "Z\xfcrich,b\n", want: "Zürich>b"},
		{name: "mixed", content: "from,to\nZürich,b\nZ\xfcrich,b\n", want: "!line 3…--encoding"},
		{name: "mixed in a line", content: "from,to\nZ\xfcrich,Genève\n", want: "!line 2…--encoding"},
		{name: "mixed far down", content: filler + "Z\xfcrich,b\nZürich,b\n", want: "!line 300003…--encoding"},
		{name: "Cyrillic", content: in(charmap.Windows1251, "from,to\nМосква,Тула\n"), want: "!line 2…--encoding"},
		{name: "Mac Roman", content: in(charmap.Macintosh, western), want: "!--encoding"},
		{name: "DOS", content: in(charmap.CodePage850, "from,to\nOrléans,b\n"), want: "!--encoding"},
		{name: "named", content: in(japanese.ShiftJIS, "from,to\n東京,大阪\n"), file: storage.FileOptions{Encoding: "Shift_JIS"}, want: "東京>大阪"},
		{name: "named wrongly", content: "from,to\nZ\xfcrich,b\n", file: storage.FileOptions{Encoding: "utf8"}, want: "!line 2 is not UTF-8"},
		{name: "binary", content: "\x7fELF\x02\x01\x01\x00\x00\x00\x00\x00", want: "!zero byte"},
	})
}
