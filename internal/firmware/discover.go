package firmware

import (
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"syscall"

	"zpost/internal/files/textfile"
)

// IsBuild reports whether path is a file, a build directory or a sysbuild directory.
func IsBuild(path string) bool {
	_, _, err := locate(path, Options{})
	return err == nil || existing(path, "domains.yaml") != ""
}

// Discover opens every image of the builds below root, such as a twister output
// tree, in the order of the builds' names. It is empty if root is a build
// itself. What may hold a build and cannot be read is there too, as a Build
// whose Image says why.
func Discover(root string, options Options) (images []*Build) {
	if info, err := os.Stat(root); err != nil || !info.IsDir() || IsBuild(root) {
		return nil
	}
	s := &search{options: options, root: realPath(root), seen: map[string]bool{}, found: map[string][]*Build{}}
	s.seen[s.root] = true
	s.descend(root)
	// Links come last, so that a build with two names goes by its own.
	for i := 0; i < len(s.links); i++ {
		s.follow(s.links[i])
	}
	dirs := slices.SortedFunc(maps.Keys(s.found), func(a, b string) int {
		return slices.Compare(strings.Split(a, string(filepath.Separator)), strings.Split(b, string(filepath.Separator)))
	})
	for _, dir := range dirs {
		images = append(images, s.found[dir]...)
	}
	return images
}

// search is one walk of a tree of builds.
type search struct {
	options Options
	root    string              // the real path
	seen    map[string]bool     // directories, by their real paths
	links   []string            // the symbolic links that were met
	found   map[string][]*Build // the images of each build directory
	due     int                 // how many of those directories were to be built
}

func (s *search) descend(dir string) {
	entries, err := os.ReadDir(dir)
	if err != nil {
		s.addImageless(dir, unreadable(dir, err))
	}
	for _, entry := range entries {
		switch path := filepath.Join(dir, entry.Name()); {
		case strings.HasPrefix(entry.Name(), "."):
		case entry.Name() == "twister_links": // second names for this tree's builds, which dangle once it has moved
		case entry.IsDir():
			s.visit(path)
		case entry.Type()&(fs.ModeSymlink|fs.ModeIrregular) != 0: // a junction of Windows is irregular
			s.links = append(s.links, path)
		}
	}
}

func (s *search) follow(link string) {
	info, err := os.Stat(link)
	switch {
	case errors.Is(err, syscall.ELOOP): // links that lead only to each other hide nothing
	case err != nil:
		s.addImageless(link, unreadable(link, err))
	case info.IsDir():
		// A link to a directory around the tree is a loop, and no part of the tree.
		if down, err := filepath.Rel(realPath(link), s.root); err != nil || !filepath.IsLocal(down) {
			s.visit(link)
		}
	}
}

func (s *search) visit(dir string) {
	resolved := realPath(dir)
	if s.seen[resolved] {
		return
	}
	s.seen[resolved] = true
	if IsBuild(dir) {
		s.addBuild(dir)
		return
	}
	before := s.due
	s.descend(dir)
	// CMake failed before it had a devicetree or a list of domains, or the files were cleaned away.
	if s.due == before && isZephyrCache(dir) {
		s.addImageless(dir, openDirectory(dir, s.options).noImage)
	}
}

func (s *search) addBuild(dir string) {
	images, err := OpenAll(dir, s.options)
	if err != nil {
		s.addImageless(dir, err)
		return
	}
	configuredOnly := onlyConfigured(dir, images)
	for _, b := range images {
		s.seen[realPath(b.Path)] = true
		if configuredOnly {
			b.noImage = &NeverLinkedError{b.Path, "it was configured and never built"}
		}
	}
	if s.found[dir] = images; !configuredOnly {
		s.due++
	}
}

func (s *search) addImageless(path string, why error) {
	b := newBuild(path, path, s.options)
	b.noImage = why
	s.found[path] = []*Build{b}
	s.due++
}

func unreadable(path string, cause error) error {
	if target, err := os.Readlink(path); err == nil {
		return fmt.Errorf("%s: cannot follow the link to %s: %w; mend or remove it", path, target, textfile.WithoutPath(cause))
	}
	return fmt.Errorf("%s: %w; make it readable, or name the builds one by one", path, textfile.WithoutPath(cause))
}

// realPath is the one name that all links to a directory share.
func realPath(path string) string {
	if absolute, err := filepath.Abs(path); err == nil {
		path = absolute
	}
	if resolved, err := filepath.EvalSymlinks(path); err == nil {
		return resolved
	}
	return path
}
