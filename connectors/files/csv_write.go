package files

import (
	"bytes"
	"encoding/json"
	"io"
	"math"
	"strconv"
	"strings"
	"time"

	"github.com/klauspost/compress/gzip"

	"github.com/graphdist/graphdist/internal/spelling"
	"github.com/graphdist/graphdist/internal/storage"
)

const csvBufferSize = 256 << 10

// csvStyle says how text is escaped, which depends on who will read the CSV.
type csvStyle struct {
	// raw leaves text that looks like a spreadsheet formula as it is. terminal escapes
	// control characters.
	raw, terminal bool
}

func csvFormat(style csvStyle) outputFormat {
	return outputFormat{
		open: func(to io.Writer, result storage.Result) (encoder, error) {
			return newCSVEncoder(to, result, style), nil
		},
		sizeRatio:      1,
		secondsPerCell: 12e-9,
		query:          func(path string) string { return "head " + shellPath(path) },
	}
}

func gzipFormat(style csvStyle) outputFormat {
	return outputFormat{
		open: func(to io.Writer, result storage.Result) (encoder, error) {
			compressor := gzip.NewWriter(to)
			return gzipEncoder{newCSVEncoder(compressor, result, style), compressor}, nil
		},
		sizeRatio:      0.3,
		secondsPerCell: 45e-9,
		query:          func(path string) string { return "gzip -dc " + shellPath(path) + " | head" },
	}
}

// csvRowBytes estimates the length of a row.
func csvRowBytes(result storage.Result) float64 {
	const keysInList = 8
	size := 0.0
	for _, column := range result.Columns {
		switch key := meanKeyBytes(result.KeysOf(column.Type)); {
		case column.Type == storage.NodeColumn:
			size += 1 + key
		case column.Type.IsList():
			size += 1 + keysInList*(key+1)
		case column.Type == storage.RealColumn, column.Type.IsTime(), column.Type == storage.TextColumn && column.IsKey():
			size += 15
		default:
			size += 4
		}
	}
	return size
}

func meanKeyBytes(keys *storage.Keys) float64 {
	const sampled, usual = 256, 8
	if keys == nil || keys.Len() == 0 {
		return usual
	}
	total := 0
	for i := range int64(sampled) {
		total += len(keys.Text(int32(i * int64(keys.Len()) / sampled)))
	}
	return float64(total) / sampled
}

// encodedKeys holds the output text of each node's key. Keys are quoted and escaped
// once, so that writing a row only copies bytes.
type encodedKeys struct {
	text []byte
	// Key i runs from starts[i] to starts[i+1].
	starts []int
}

func encodeKeys(keys *storage.Keys, appendText func(to []byte, key string) []byte) encodedKeys {
	s := encodedKeys{starts: make([]int, 1, keys.Len()+1)}
	for _, key := range keys.Ints {
		s.text = strconv.AppendInt(s.text, key, 10)
		s.starts = append(s.starts, len(s.text))
	}
	for _, key := range keys.Texts {
		s.text = appendText(s.text, key)
		s.starts = append(s.starts, len(s.text))
	}
	return s
}

func (s *encodedKeys) of(node int32) []byte { return s.text[s.starts[node]:s.starts[node+1]] }

type csvEncoder struct {
	to      io.Writer
	style   csvStyle
	columns []storage.Column
	// cells holds the keys encoded as CSV cells. elements holds, for each column of lists,
	// its keys encoded as elements of a JSON array inside a quoted cell.
	cells    encodedKeys
	elements []encodedKeys
	buffer   []byte
}

func newCSVEncoder(to io.Writer, result storage.Result, style csvStyle) *csvEncoder {
	e := &csvEncoder{to: to, style: style, columns: result.Columns, cells: encodeKeys(result.Keys, style.appendCell)}
	e.elements = make([]encodedKeys, len(result.Columns))
	for i, column := range result.Columns {
		e.buffer = append(style.appendCell(e.buffer, column.Name), ',')
		if column.Type.IsList() {
			e.elements[i] = encodeKeys(result.KeysOf(column.Type), style.appendElement)
		}
	}
	e.buffer[len(e.buffer)-1] = '\n'
	return e
}

func (e *csvEncoder) write(rows *storage.Rows) error {
	out := e.buffer
	for row := range rows.Count {
		for i := range e.columns {
			switch vector := &rows.Vectors[i]; {
			case vector.IsNull(row):
			case e.columns[i].Type == storage.NodeColumn:
				out = append(out, e.cells.of(vector.Nodes[row])...)
			case e.columns[i].Type == storage.IntColumn:
				out = strconv.AppendInt(out, vector.Ints[row], 10)
			case e.columns[i].Type == storage.RealColumn:
				out = appendReal(out, vector.Reals[row])
			case e.columns[i].Type == storage.TextColumn:
				out = e.style.appendCell(out, vector.Texts[row])
			case e.columns[i].Type.IsTime():
				out = append(out, e.columns[i].Type.TimeText(time.UnixMicro(vector.Ints[row]))...)
			default:
				out = e.elements[i].appendList(out, vector.Paths[row])
			}
			out = append(out, ',')
		}
		if out[len(out)-1] = '\n'; len(out) >= csvBufferSize {
			if _, err := e.to.Write(out); err != nil {
				return err
			}
			out = out[:0]
		}
	}
	e.buffer = out
	return nil
}

func (e *csvEncoder) Close() error {
	_, err := e.to.Write(e.buffer)
	e.buffer = nil
	return err
}

func (s *encodedKeys) appendList(out []byte, path []int32) []byte {
	out = append(out, `"[`...)
	for i, node := range path {
		if i > 0 {
			out = append(out, ',')
		}
		out = append(out, s.of(node)...)
	}
	return append(out, `]"`...)
}

// appendReal writes the fewest digits that read back the same, with an exponent
// only where JSON would have one.
func appendReal(out []byte, value float64) []byte {
	if math.IsInf(value, 1) {
		return append(out, spelling.Infinity...)
	}
	if size := math.Abs(value); size != 0 && (size < 1e-6 || size >= 1e21) {
		return strconv.AppendFloat(out, value, 'e', -1, 64)
	}
	return strconv.AppendFloat(out, value, 'f', -1, 64)
}

// needsQuotes reports whether text could be misread without quotes, either by this
// package's reader or by a spreadsheet that is set to another separator.
func needsQuotes(text string) bool {
	return text == "" || text == `\N` || text == `\.` || text[0] == '#' || text[0] == '%' ||
		strings.ContainsAny(text, ",;|\"\t\r\n"+endOfFileMark) || strings.HasPrefix(text, byteOrderMark) ||
		len(strings.TrimSpace(text)) < len(text)
}

func (s csvStyle) appendCell(out []byte, text string) []byte {
	if !s.raw {
		text = spelling.Inert(text)
	}
	if s.terminal {
		text = spelling.Printable(text)
	}
	if !needsQuotes(text) {
		return append(out, text...)
	}
	return append(append(append(out, '"'), strings.ReplaceAll(text, `"`, `""`)...), '"')
}

func (s csvStyle) appendElement(out []byte, text string) []byte {
	var quoted bytes.Buffer
	encoder := json.NewEncoder(&quoted)
	encoder.SetEscapeHTML(false)
	_ = encoder.Encode(text) // a string always encodes
	if text = strings.TrimSuffix(quoted.String(), "\n"); s.terminal {
		text = spelling.Printable(text)
	}
	return append(out, strings.ReplaceAll(text, `"`, `""`)...)
}

type gzipEncoder struct {
	*csvEncoder
	compressor *gzip.Writer
}

func (e gzipEncoder) Close() error {
	if err := e.csvEncoder.Close(); err != nil {
		return err
	}
	return e.compressor.Close()
}
