package settings

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/pelletier/go-toml/v2"
	"go.yaml.in/yaml/v3"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"

	"github.com/graphdist/graphdist/internal/fault"
)

const maxJobFileBytes = 4 << 20

// parseJobFile reads a YAML or TOML job file. It does not use viper's readers, which
// would lower-case the names of jobs and turn 007 into 7.
func parseJobFile(path string) (*jobFile, error) {
	raw, err := readBounded(path)
	if err != nil {
		return nil, err
	}
	return parseJobText(raw, strings.EqualFold(filepath.Ext(path), ".toml"))
}

func readBounded(path string) ([]byte, error) {
	file, err := os.Open(path)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, fault.Input("there is no such job file; name one with --config")
	} else if err != nil {
		return nil, fault.Input("%w", err)
	}
	raw, err := io.ReadAll(io.LimitReader(file, maxJobFileBytes+1))
	if err := errors.Join(err, file.Close()); err != nil {
		return nil, fault.Input("%w", err)
	}
	if len(raw) > maxJobFileBytes {
		return nil, fault.Input("a job file has at most %d MiB; is this the right file?", maxJobFileBytes>>20)
	}
	return raw, nil
}

func parseJobText(raw []byte, isTOML bool) (*jobFile, error) {
	text, err := decodeText(raw)
	if err != nil {
		return nil, err
	}
	parse := parseYAML
	if isTOML {
		parse = parseTOML
	}
	root, err := parse(text)
	if err != nil {
		return nil, err
	}
	return readRoot(root)
}

// decodeText converts a file to UTF-8 with LF line ends. It accepts the encodings that
// editors save: UTF-8, UTF-16 and Windows-1252.
func decodeText(raw []byte) ([]byte, error) {
	fallback := unicode.UTF8
	switch {
	case len(raw) >= 2 && raw[1] == 0:
		fallback = unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)
	case len(raw) >= 2 && raw[0] == 0:
		fallback = unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)
	case !utf8.Valid(raw):
		fallback = charmap.Windows1252
	}
	text, _, err := transform.Bytes(unicode.BOMOverride(fallback.NewDecoder()), raw)
	if err != nil {
		return nil, fault.Input("it is not text (%w); save it as UTF-8", err)
	}
	return bytes.ReplaceAll(bytes.ReplaceAll(text, []byte("\r\n"), []byte("\n")), []byte("\r"), []byte("\n")), nil
}

func parseYAML(text []byte) (*yaml.Node, error) {
	decoder := yaml.NewDecoder(bytes.NewReader(text))
	root := &yaml.Node{Kind: yaml.MappingNode}
	for documents := 0; ; {
		var document yaml.Node
		if err := decoder.Decode(&document); errors.Is(err, io.EOF) {
			return root, nil
		} else if err != nil {
			return nil, fault.Input("%w; %s", err, cmp.Or(describePasteError(text, strayTab, strayFence, straySpace),
				"mend the syntax there (a TOML file's name must end in .toml)"))
		}
		if len(document.Content) == 0 || isNull(document.Content[0]) {
			continue
		}
		if root, documents = document.Content[0], documents+1; documents > 1 {
			return nil, fault.Input("a second document starts on line %d; put all jobs in one", root.Line)
		}
	}
}

// parseTOML parses TOML into a tree of YAML nodes, so that the same code reads both
// formats.
func parseTOML(text []byte) (*yaml.Node, error) {
	var document map[string]any
	if err := toml.Unmarshal(text, &document); err != nil {
		if located, ok := errors.AsType[*toml.DecodeError](err); ok {
			line, _ := located.Position()
			return nil, fault.Input("line %d: %w; %s", line, err, cmp.Or(describePasteError(text, strayFence, straySpace), "mend the syntax there"))
		}
		return nil, fault.Input("%w", err)
	}
	return asNode(document), nil
}

func asNode(value any) *yaml.Node {
	switch value := value.(type) {
	case map[string]any:
		node := &yaml.Node{Kind: yaml.MappingNode}
		for _, key := range slices.Sorted(maps.Keys(value)) {
			node.Content = append(node.Content, asNode(key), asNode(value[key]))
		}
		return node
	case []any:
		node := &yaml.Node{Kind: yaml.SequenceNode}
		for _, item := range value {
			node.Content = append(node.Content, asNode(item))
		}
		return node
	}
	return &yaml.Node{Kind: yaml.ScalarNode, Tag: "!!str", Value: fmt.Sprint(value)}
}
