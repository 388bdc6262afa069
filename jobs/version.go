package jobs

import "runtime/debug"

const modulePath = "github.com/graphdist/graphdist"

// version is set by the linker in a release build.
var version string

// Version returns the version of graphdist that the program was built with.
func Version() string {
	if version != "" {
		return version
	}
	if build, ok := debug.ReadBuildInfo(); ok {
		for _, module := range append(build.Deps, &build.Main) {
			if module.Path == modulePath && module.Version != "" {
				return module.Version
			}
		}
	}
	return "(devel)"
}
