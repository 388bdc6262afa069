package files

import (
	"archive/zip"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path"
	"strings"

	"github.com/graphdist/graphdist/internal/fault"
)

// spool copies a stream to a temporary file, unless it is a file already. The copy
// counts as memory, which is where many systems keep such files.
func (c *content) spool() error {
	if c.whole != nil {
		c.packed.count.Store(c.whole.Size())
		return nil
	}
	file, err := os.CreateTemp("", "graphdist-*")
	if err != nil {
		return c.cannotSpool(err)
	}
	// Where an open file can be removed, not even a kill leaves it behind.
	removed := os.Remove(file.Name()) == nil
	c.onClose(func() {
		if _ = file.Close(); !removed {
			_ = os.Remove(file.Name())
		}
	})
	const step = 1 << 18
	for size := int64(0); ; {
		n, err := io.CopyN(file, c.stream, step)
		if err != nil && !errors.Is(err, io.EOF) {
			return c.cannotSpool(err)
		}
		if err := c.budget.Reserve(n, "a temporary copy of "+c.origin, "give it uncompressed and by its path"); err != nil {
			return err
		}
		if size += n; n < step {
			c.whole = io.NewSectionReader(file, 0, size)
			return nil
		}
	}
}

func (c *content) cannotSpool(err error) error {
	if errors.Is(err, fault.ErrInput) {
		return err
	}
	return fmt.Errorf("cannot make a temporary copy of %s: %w; give it uncompressed and by its path, or set TMPDIR", c.origin, err)
}

func (c *content) unzip(ctx context.Context) (io.Reader, error) {
	if err := c.spool(); err != nil {
		return nil, err
	}
	archive, err := zip.NewReader(c.whole, c.whole.Size())
	if err != nil && !errors.Is(err, zip.ErrInsecurePath) {
		return nil, c.damaged(err)
	}
	var members []*zip.File
	var names []string
	for _, member := range archive.File {
		switch base := strings.ToLower(path.Base(member.Name)); {
		case member.Name == "xl/workbook.xml":
			c.kind = workbookContent
			return nil, c.checkWorkbook(ctx, archive)
		case member.Name == "mimetype", member.Name == "xl/workbook.bin":
			return nil, fault.Input("%s is an OpenDocument or binary workbook; save it as .xlsx or as CSV", c.origin)
		case member.FileInfo().IsDir(), strings.HasPrefix(member.Name, "__MACOSX/"),
			strings.HasPrefix(base, "."), strings.HasPrefix(base, "readme"):
		default:
			members, names = append(members, member), append(names, excerpt(member.Name))
		}
	}
	if len(members) != 1 {
		return nil, fault.Input("%s is a zip archive of %d files %s; unpack it and name one of them",
			c.origin, len(members), names[:min(len(names), 5)])
	}
	if members[0].Flags&1 != 0 {
		return nil, fault.Input("%s is a zip archive with a password; unpack it first", c.origin)
	}
	inner, err := members[0].Open()
	return inner, c.damaged(err)
}

// checkWorkbook does what the library that reads workbooks does not: it keeps to
// the limits, and refuses a part whose checksum is wrong, of which rows would be lost.
func (c *content) checkWorkbook(ctx context.Context, archive *zip.Reader) error {
	room, memory := uint64(expansionLimit(c.packed.count.Load())), 2*c.whole.Size()
	for _, part := range archive.File {
		if part.UncompressedSize64 > room {
			return tooExpanded(c.origin)
		}
		room -= part.UncompressedSize64
		memory += partMemory(strings.ToLower(part.Name), int64(part.UncompressedSize64))
	}
	if err := c.budget.Reserve(memory, "the workbook in "+c.origin, "save the list as CSV"); err != nil {
		return err
	}
	for _, part := range archive.File {
		if err := ctx.Err(); err != nil {
			return err
		}
		inner, err := part.Open()
		if err == nil {
			_, err = io.CopyN(io.Discard, inner, int64(part.UncompressedSize64)+1)
		}
		if err != io.EOF { //nolint:errorlint // a wrapped EOF is a part cut short
			return c.damaged(err)
		}
	}
	return nil
}

// largePart is the size past which a sheet, or the table of strings, goes to a temporary file.
const largePart = 16 << 20

// partMemory bounds what a part of a workbook takes, in memory or in a temporary file.
func partMemory(name string, size int64) int64 {
	switch base := path.Base(name); {
	case base == "sharedstrings.xml" && size > largePart:
		return 4 * size // two files and an index
	case base == "sharedstrings.xml", base == "styles.xml", base == "calcchain.xml", base == "workbook.xml":
		return 12 * size // parsed whole
	case size <= largePart:
		return 3 * size // read into a buffer that doubles at the end
	}
	return size
}
