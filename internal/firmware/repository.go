package firmware

import (
	"cmp"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"zpost/internal/files/source"
)

// PathMatches reports whether a pattern matches the file of a place as it is
// shown, in whole, or from the repository, the application or the west workspace.
func (b *Build) PathMatches(place source.Place, patterns []source.Pattern) bool {
	file := cmp.Or(place.Recorded, place.File)
	if len(patterns) == 0 || file == "" {
		return false
	}
	tree := b.sourceTree()
	forms := []string{file, place.File}
	if _, rootless, _ := strings.Cut(place.File, "/"); source.IsAbs(place.File) {
		forms = append(forms, rootless) // it is below no known root, and ** can still match its start
	}
	if relative, found := b.fromRepository(file); found {
		forms = append(forms, relative)
	}
	roots := append([]string{tree.application, b.CMakeValue("APPLICATION_SOURCE_DIR")}, tree.workspaces...)
	if !tree.inSDK(file) {
		roots = append(roots, tree.likelyRepositories()...)
	}
	for _, root := range roots {
		if relative, inside := source.Below(root, file); inside {
			forms = append(forms, relative)
		}
	}
	return slices.ContainsFunc(patterns, func(p source.Pattern) bool { return slices.ContainsFunc(forms, p.Matches) })
}

// likelyRepositories stand in for the repository of a build from another
// machine: the application's parent, and its project in the workspace.
func (t *sourceTree) likelyRepositories() []string {
	dirs := []string{path.Dir(t.application)}
	for _, workspace := range t.workspaces {
		if relative, inside := source.Below(workspace, t.application); inside {
			project, _, _ := strings.Cut(relative, "/")
			dirs = append(dirs, path.Join(workspace, project))
		}
	}
	return dirs
}

// RepositoryPath gives the file of a place as a CI server needs it: from the root
// of the user's repository. A file outside that is given from the west workspace.
func (b *Build) RepositoryPath(place source.Place) string {
	file := cmp.Or(place.Recorded, place.File)
	if relative, found := b.fromRepository(file); found {
		return relative
	}
	if tree := b.sourceTree(); tree.inSDK(file) {
		for _, workspace := range tree.workspaces {
			if relative, inside := source.Below(workspace, file); inside {
				return relative
			}
		}
	}
	return place.File
}

func (b *Build) fromRepository(file string) (relative string, found bool) {
	tree := b.sourceTree()
	here, _ := b.workingDir.get(os.Getwd) // without it the other roots have to do
	root := b.options.SourceRoot
	switch {
	case root == "":
		root = repositoryOf(tree.application)
		if tree.application == "" && !tree.inSDK(file) {
			root = repositoryOf(path.Dir(file))
		}
		root = cmp.Or(root, repositoryOf(here))
	case !source.IsAbs(source.Slashed(root)):
		root = filepath.Join(here, root)
	}
	if root == "" {
		return "", false
	}
	if relative, inside := source.Below(root, file); inside {
		return relative, true
	}
	if onThisMachine(file) {
		return source.Below(withoutLinks(root), withoutLinks(file))
	}
	if tree.inSDK(file) {
		return "", false
	}
	// The build was made elsewhere, as in a container, so the checkout has the end of its path.
	for rest, more := file, true; more; _, rest, more = strings.Cut(rest, "/") {
		if !source.IsAbs(rest) && filepath.IsLocal(rest) && existing(root, rest) != "" {
			return rest, true
		}
	}
	return "", false
}

// repositoryOf gives the checkout on this machine that holds dir, or "". Sources
// that came without their history are known by their west manifest or module file.
func repositoryOf(dir string) string {
	if !onThisMachine(dir) {
		return ""
	}
	project := ""
	for dir = filepath.Clean(dir); dir != filepath.Dir(dir); dir = filepath.Dir(dir) {
		if onThisMachine(filepath.Join(dir, ".git")) {
			return dir
		}
		if existing(dir, "west.yml", "zephyr/module.yml") != "" {
			project = dir
		}
	}
	return project
}

func onThisMachine(file string) bool {
	_, err := os.Stat(file)
	return err == nil && filepath.IsAbs(file)
}

func withoutLinks(file string) string {
	resolved, _ := filepath.EvalSymlinks(file) // what is not there has none
	return cmp.Or(resolved, file)
}
