package firmware

import (
	"io/fs"
	"path/filepath"
	"strings"
)

// maxDiscoveryDepth is well above twister's platform/toolchain/path/to/test/scenario.
const maxDiscoveryDepth = 16

// Discover lists by name the build and sysbuild directories below root, such as
// a twister output tree. It is empty if root is a build itself.
func Discover(root string) (builds []string) {
	if IsBuild(root) {
		return nil
	}
	// The separator makes the walk follow a root that is a symbolic link.
	start := root + string(filepath.Separator)
	_ = filepath.WalkDir(start, func(path string, entry fs.DirEntry, err error) error { // the function returns no errors
		switch {
		case path == start || err == nil && !entry.IsDir():
			return nil
		case err != nil, strings.HasPrefix(entry.Name(), "."), depth(path)-depth(root) > maxDiscoveryDepth:
			return fs.SkipDir
		case IsBuild(path):
			builds = append(builds, path)
			return fs.SkipDir
		}
		return nil
	})
	return builds
}

func depth(path string) int { return strings.Count(path, string(filepath.Separator)) }

// IsBuild reports whether path is a file, a build directory or a sysbuild directory.
func IsBuild(path string) bool {
	_, _, err := locate(path, Options{})
	return err == nil || existing(path, "domains.yaml") != ""
}
