package files

import (
	"bufio"
	"bytes"
	"encoding/binary"
	"errors"
	"io"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/encoding/ianaindex"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"

	"github.com/graphdist/graphdist/internal/fault"
)

const byteOrderMark = "\xef\xbb\xbf"

func parseEncoding(name string) (encoding.Encoding, error) {
	name = strings.ToLower(strings.TrimSpace(name))
	switch name {
	case "", "auto":
		return nil, nil
	case "utf-8-sig":
		return unicode.UTF8, nil
	case "macroman", "mac-roman", "mac_roman":
		return charmap.Macintosh, nil
	}
	for _, spelling := range []string{name, strings.ReplaceAll(name, "-", ""), strings.Replace(name, "utf", "utf-", 1)} {
		if found, err := htmlindex.Get(spelling); err == nil && found != encoding.Replacement {
			return found, nil
		}
		if found, err := ianaindex.IANA.Encoding(spelling); err == nil && found != nil {
			return found, nil
		}
	}
	return nil, fault.Input("--encoding %q is not known; use a name such as utf-8, utf-16, windows-1252 or shift_jis", name)
}

// charset is what the lines read so far have shown about a file's encoding.
type charset int

const (
	onlyASCII charset = iota
	provenUTF8
	assumedWindows1252
)

// decode converts a file to UTF-8 if its encoding is given or can be detected from its
// start. A byte order mark overrides the given encoding. If the encoding is still
// unknown, the bytes pass unchanged and the charset is onlyASCII, so that later lines
// decide between UTF-8 and Windows-1252.
func decode(from io.Reader, given encoding.Encoding) (io.Reader, charset, error) {
	buffered := bufio.NewReader(from)
	start, err := buffered.Peek(magicLength)
	if err != nil && !errors.Is(err, io.EOF) {
		return nil, 0, err
	}
	if marked := markedEncoding(start); marked != nil {
		given = marked
	} else if given == nil {
		given = unmarkedUTF16(start)
	}
	switch given {
	case nil:
		return buffered, onlyASCII, nil
	case unicode.UTF8:
		return buffered, provenUTF8, nil
	}
	return given.NewDecoder().Reader(buffered), provenUTF8, nil
}

func markedEncoding(start []byte) encoding.Encoding {
	for _, marked := range []struct {
		mark     string
		encoding encoding.Encoding
	}{
		{byteOrderMark, unicode.UTF8},
		{"\xff\xfe\x00\x00", utf32.UTF32(utf32.LittleEndian, utf32.UseBOM)},
		{"\x00\x00\xfe\xff", utf32.UTF32(utf32.BigEndian, utf32.UseBOM)},
		{"\xff\xfe", unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)},
		{"\xfe\xff", unicode.UTF16(unicode.BigEndian, unicode.UseBOM)},
	} {
		if bytes.HasPrefix(start, []byte(marked.mark)) {
			return marked.encoding
		}
	}
	return nil
}

// unmarkedUTF16 detects UTF-16 without a byte order mark, or returns nil. In UTF-16, one
// of the two bytes of every delimiter and digit is zero.
func unmarkedUTF16(start []byte) encoding.Encoding {
	var zeros [2]int
	for i, b := range start {
		if b == 0 {
			zeros[i%2]++
		}
	}
	switch often := len(start) / 16; {
	case zeros[1] > often && zeros[1] > 8*zeros[0]:
		return unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)
	case zeros[0] > often && zeros[0] > 8*zeros[1]:
		return unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)
	}
	return nil
}

// toUTF8 checks a block of whole lines, and converts it if it is Windows-1252. On
// failure it returns the offset and a description of the problem.
func (c *charset) toUTF8(block []byte) (text []byte, offset int, problem string) {
	if at := bytes.IndexByte(block, 0); at >= 0 {
		return nil, at, "has a zero byte, so it is binary, damaged, or text in an encoding that --encoding must name"
	}
	if isASCII(block) {
		return block, 0, ""
	}
	if *c != assumedWindows1252 && utf8.Valid(block) {
		*c = provenUTF8
		return block, 0, ""
	}
	for rest := block; len(rest) > 0; {
		end := bytes.IndexAny(rest, "\r\n") + 1
		if end == 0 {
			end = len(rest)
		}
		if problem := c.observe(rest[:end]); problem != "" {
			return nil, len(block) - len(rest), problem
		}
		rest = rest[end:]
	}
	text = make([]byte, 0, len(block)+len(block)/8)
	for _, b := range block {
		text = utf8.AppendRune(text, charmap.Windows1252.DecodeByte(b))
	}
	return text, 0, ""
}

func isASCII(text []byte) bool {
	var seen uint64
	for ; len(text) >= 8; text = text[8:] {
		seen |= binary.LittleEndian.Uint64(text)
	}
	for _, b := range text {
		seen |= uint64(b)
	}
	return seen&0x8080808080808080 == 0
}

// observe updates the charset from one line, or says why the line does not fit it.
func (c *charset) observe(line []byte) (problem string) {
	switch valid := utf8.Valid(line); {
	case isASCII(line):
	case valid && *c == assumedWindows1252:
		return "is UTF-8, unlike the lines before it; save the file in one encoding, or name it with --encoding"
	case valid:
		*c = provenUTF8
	case *c == provenUTF8, hasUTF8Letter(line):
		return "is not UTF-8, unlike the rest; save the file in one encoding, or name it with --encoding"
	case !couldBeWindows1252(line):
		return "is neither UTF-8 nor, by its look, Windows-1252; name the encoding with --encoding"
	default:
		*c = assumedWindows1252
	}
	return ""
}

// hasUTF8Letter finds an accented Latin letter in UTF-8, which Windows-1252
// would turn into nonsense such as "Ã©".
func hasUTF8Letter(line []byte) bool {
	return bytes.ContainsFunc(line, func(r rune) bool { return r >= 'À' && r <= 'ÿ' })
}

// couldBeWindows1252 reports whether a line is plausible as Windows-1252. Text in other
// code pages, when read that way, tends to have unassigned bytes, long runs of accented
// letters, or symbols and capitals inside words.
func couldBeWindows1252(line []byte) bool {
	const longestAccentRun = 3
	letter := func(i int) bool { return i >= 0 && i < len(line) && line[i]|0x20 >= 'a' && line[i]|0x20 <= 'z' }
	run := 0
	for i, b := range line {
		if run++; b < 0xa1 {
			run = 0
		}
		if b < utf8.RuneSelf {
			continue
		}
		r := charmap.Windows1252.DecodeByte(b)
		if r == utf8.RuneError || run > longestAccentRun ||
			letter(i-1) && letter(i+1) && strings.ContainsRune("‚ƒ„†‡ˆ‰‹›˜¡¢£¤¥¦§¨¯±³¶¸¹¼½¾¿", r) ||
			letter(i-1) && line[i-1] >= 'a' && strings.ContainsRune("ŠŒŽŸ", r) {
			return false
		}
	}
	return true
}
