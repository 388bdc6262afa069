package jobs

import "runtime/debug"

const modulePath = "github.com/graphdist/graphdist"

// Version returns the version of graphdist that the program was built with.
func Version() string {
	if build, ok := debug.ReadBuildInfo(); ok {
		for _, module := range append(build.Deps, &build.Main) {
			if module.Path == modulePath && module.Version != "" {
				return module.Version
			}
		}
	}
	return "(devel)"
}
