package main

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
)

// findAll returns the real paths of the matching directories at or below the
// roots. A root without one is an error, so that a typing slip cannot pass.
func findAll(roots []string, what string, matches func(dir string) bool) ([]string, error) {
	var all []string
	for _, root := range roots {
		found, err := find(root, matches, map[string]bool{})
		if err != nil {
			return nil, err
		}
		if len(found) == 0 {
			return nil, fmt.Errorf("there is no %s at or below %s", what, root)
		}
		all = append(all, found...)
	}
	slices.Sort(all)
	return slices.Compact(all), nil
}

func find(dir string, matches func(string) bool, seen map[string]bool) ([]string, error) {
	dir = realPath(dir)
	if seen[dir] {
		return nil, nil
	}
	seen[dir] = true
	var found []string
	if matches(dir) {
		found = append(found, dir)
	}
	// A build may hold the builds of further images, and a tree builds, but no tree another.
	if len(found) > 0 && isTree(dir) {
		return found, nil
	}
	entries, err := os.ReadDir(dir)
	if err != nil {
		return nil, err
	}
	for _, entry := range entries {
		if entry.Type().IsRegular() || strings.HasPrefix(entry.Name(), ".") {
			continue
		}
		path := filepath.Join(dir, entry.Name())
		if info, err := os.Stat(path); err == nil && info.IsDir() {
			below, err := find(path, matches, seen)
			if err != nil {
				return nil, err
			}
			found = append(found, below...)
		}
	}
	return found, nil
}

// realPath resolves path as far as it can.
func realPath(path string) string {
	if absolute, err := filepath.Abs(path); err == nil {
		path = absolute
	}
	if resolved, err := filepath.EvalSymlinks(path); err == nil {
		return resolved
	}
	return path
}

// firstFile returns the path of the first of names that dir holds, or "".
func firstFile(dir string, names ...string) string {
	for _, name := range names {
		path := filepath.Join(dir, name)
		if info, err := os.Stat(path); err == nil && !info.IsDir() {
			return path
		}
	}
	return ""
}
