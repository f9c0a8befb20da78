// Conformance holds the zpost program to references from outside the project:
// the files that real builds generated, binutils, and Zephyr's own scripts.
// It drives zpost as a user would, so that it shares no code and no mistake with it.
package main

import (
	"errors"
	"flag"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
)

const needs = `nothing to compare. Run: make conformance BUILDS="DIR..." TREES="DIR..."
  BUILDS  directories that are, or hold, finished Zephyr builds
  TREES   directories that are, or hold, Zephyr trees`

func main() {
	zpost := flag.String("zpost", "bin/zpost", "the `program` to examine")
	builds := flag.String("builds", "", "`directories` with builds, parted by spaces")
	trees := flag.String("trees", "", "`directories` with Zephyr trees, parted by spaces")
	flag.Parse()
	if err := conform(os.Stdout, *zpost, strings.Fields(*builds), strings.Fields(*trees)); err != nil {
		fmt.Fprintln(os.Stderr, "conformance:", err)
		os.Exit(1)
	}
}

func conform(w io.Writer, zpostPath string, buildRoots, treeRoots []string) error {
	if len(buildRoots)+len(treeRoots) == 0 {
		return errors.New(needs)
	}
	zpostPath, err := filepath.Abs(zpostPath)
	if err != nil {
		return err
	}
	for _, tool := range []string{zpostPath, "readelf", "nm", "c++filt", standInPython} {
		if _, err := exec.LookPath(tool); err != nil {
			return fmt.Errorf("a tool is missing: %w", err)
		}
	}
	zpost := programAt(zpostPath)

	treeDirs, err := findAll(treeRoots, "Zephyr tree", isTree)
	if err != nil {
		return err
	}
	buildDirs, err := findAll(buildRoots, "finished build", isBuild)
	if err != nil {
		return err
	}
	rows := newRows()
	var trees []*tree
	for _, dir := range treeDirs {
		tr := &tree{dir: dir, zpost: zpost}
		trees = append(trees, tr)
		for _, r := range rows {
			r.compareTree(tr)
		}
	}
	for _, dir := range buildDirs {
		b := openBuild(dir, zpost, trees)
		for _, r := range rows {
			r.compareBuild(b)
		}
	}
	return report(w, rows)
}
