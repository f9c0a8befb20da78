package check

import (
	"zpost/internal/firmware"
)

// Target is an image to check.
type Target struct {
	Build *firmware.Build
	// Optional marks an image that the user did not name, such as one of a
	// sysbuild. It is no error if that was never linked.
	Optional bool
}

// Targets opens every image that the paths stand for. Only a directory that the
// user named is searched for builds, and so not the default one.
func Targets(paths []string, options firmware.Options) (targets []Target, err error) {
	named := len(paths) > 0
	if !named {
		paths = []string{firmware.DefaultPath()}
	}
	for _, path := range paths {
		dirs, inTree := []string{path}, false
		if named && !firmware.IsBuild(path) {
			if found := firmware.Discover(path); len(found) > 0 {
				dirs, inTree = found, true
			}
		}
		for _, dir := range dirs {
			builds, err := firmware.OpenAll(dir, options)
			if err != nil {
				return nil, err
			}
			for _, b := range builds {
				targets = append(targets, Target{Build: b, Optional: inTree || b.Domain != ""})
			}
		}
	}
	return targets, nil
}
