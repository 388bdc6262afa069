package settings

import (
	"errors"
	"testing"

	"github.com/spf13/pflag"

	"github.com/graphdist/graphdist/internal/fault"
)

func FuzzJobFile(f *testing.F) {
	f.Add([]byte("from: a.csv\njobs:\n  - {job: apsp, additive: 2, max-memory: 1GB}\n"), false)
	f.Add([]byte("jobs: &a {x: {<<: *a, job: girth, from: '${HOME}$${A}'}}"), false)
	f.Add([]byte("\xff\xfej\x00o\x00b\x00s\x00:\x00"), false)
	f.Add([]byte("from = 'a'\n[[jobs]]\njob = 'cycles'\ntimeout = 1979-05-27\n"), true)
	f.Fuzz(func(t *testing.T, raw []byte, isTOML bool) {
		file, err := parseJobText(raw, isTOML)
		if err == nil {
			err = file.checkKeys()
		}
		if err == nil {
			_, err = file.build(file.jobs[0], pflag.NewFlagSet("fuzz", pflag.ContinueOnError))
		}
		if err != nil && !errors.Is(err, fault.ErrInput) {
			t.Errorf("the error is not marked as bad input: %v", err)
		}
	})
}
