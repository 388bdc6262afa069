package storage

import (
	"errors"
	"fmt"
	"io/fs"
	"syscall"

	"github.com/dustin/go-humanize"

	"github.com/graphdist/graphdist/internal/disk"
)

// LeastBytes returns a size that the stored result will surely reach, unless it is
// compressed. It is 0 except for all pairs of an undirected graph, whose number is known.
// Then only the size of a value is a guess, and a value takes 1 to 8 bytes.
func (i Intent) LeastBytes() int64 {
	if !i.Matrix || i.Lists != nil || !i.FillsComponents() || i.Layout == LabelsLayout {
		return 0
	}
	return i.Bytes / 10
}

// CheckWritable returns the finding on a file or a folder that a run must change. The
// noun is "file" or "folder".
func CheckWritable(noun, path string) Finding {
	found := Finding{Subject: "permission", Severity: InOrder, Text: fmt.Sprintf("the %s %q is writable", noun, path)}
	err := disk.CheckWritable(path)
	if err == nil {
		return found
	}
	found.Severity, found.Text = Blocking, fmt.Sprintf("cannot write to the %s %q: %v", noun, path, err)
	switch {
	case errors.Is(err, fs.ErrNotExist), errors.Is(err, syscall.ENOTDIR):
		found.Remedy = "create the folder, or change --to"
	case errors.Is(err, syscall.EROFS):
		found.Remedy = "mount its disk for writing, or change --to"
	default:
		found.Remedy = "give this user write permission with chmod, or change --to"
	}
	return found
}

// Room compares what a run needs in a folder with what it can have there, in bytes.
type Room struct {
	Folder string
	// Use says what takes the space, such as "the result".
	Use string
	// Forecast may be wrong, and Least is sure.
	Forecast, Least, Free int64
	// Elsewhere says how to use another folder.
	Elsewhere string
}

// Finding blocks a run only if it surely cannot fit.
func (r Room) Finding() Finding {
	size := func(bytes int64) string { return humanize.Bytes(uint64(max(bytes, 0))) }
	free := size(r.Free)
	if r.Free >= disk.Unknown {
		free = "an unknown amount"
	}
	found := Finding{
		Subject: "free space", Severity: InOrder,
		Text: fmt.Sprintf("%s needs about %s, and %s is free in %q", r.Use, size(r.Forecast), free, r.Folder),
	}
	if r.Forecast <= r.Free {
		return found
	}
	found.Severity, found.Remedy = Warning, fmt.Sprintf("free %s there, or %s", size(r.Forecast-r.Free), r.Elsewhere)
	if r.Least > r.Free {
		found.Severity = Blocking
	}
	return found
}
