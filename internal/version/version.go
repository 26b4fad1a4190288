// Package version tells which version of grasp is running.
package version

import (
	"runtime/debug"
	"slices"
)

// releaseVersion is set by the linker in a release build.
var releaseVersion string

// String returns the version of this module, also when it is built into somebody
// else's main. A build from a checkout has its commit in the version.
func String() string {
	if releaseVersion != "" {
		return releaseVersion
	}
	if info, ok := debug.ReadBuildInfo(); ok {
		modules := append([]*debug.Module{&info.Main}, info.Deps...)
		i := slices.IndexFunc(modules, func(m *debug.Module) bool { return m.Path == "github.com/grasp/grasp" })
		if i >= 0 && modules[i].Version != "" {
			return modules[i].Version
		}
	}
	return "(devel)"
}
