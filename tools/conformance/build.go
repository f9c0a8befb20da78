package main

import (
	"cmp"
	"encoding/json"
	"path/filepath"
	"regexp"
	"strings"
	"sync"
)

// A build is the build directory of one image.
type build struct {
	dir, elf string
	zpost    program
	config   map[string]string // .config, with values as they are written
	cache    map[string]string // CMakeCache.txt
	tree     *tree             // the given tree that made it on this machine, or nil

	image    func() (*image, error)
	header   func() (facts, error)
	calls    func() (map[uint64]call, error)
	branches func() (map[uint64]*branch, error)
	stacks   func() ([]stack, error)
}

var (
	configLine = regexp.MustCompile(`(?m)^(CONFIG_\w+)=(.*)$`)
	cacheLine  = regexp.MustCompile(`(?m)^(\w+):\w+=(.*)$`)
)

func isBuild(dir string) bool { return finalImage(dir) != "" }

func finalImage(dir string) string {
	name := settings(filepath.Join(dir, "zephyr/.config"), configLine)["CONFIG_KERNEL_BIN_NAME"]
	return firstFile(filepath.Join(dir, "zephyr"), cmp.Or(strings.Trim(name, `"`), "zephyr")+".elf")
}

func settings(path string, line *regexp.Regexp) map[string]string {
	text, _ := readText(path) // a build need not have the file
	values := map[string]string{}
	for _, m := range line.FindAllStringSubmatch(text, -1) {
		values[m[1]] = m[2]
	}
	return values
}

func openBuild(dir string, zpost program, trees []*tree) *build {
	b := &build{dir: dir, elf: finalImage(dir), zpost: zpost}
	b.config = settings(b.file(".config"), configLine)
	b.cache = settings(filepath.Join(dir, "CMakeCache.txt"), cacheLine)
	b.image = sync.OnceValues(func() (*image, error) { return readImage(b.elf) })
	b.header = sync.OnceValues(func() (facts, error) { return readHeader(b) })
	b.calls = sync.OnceValues(func() (map[uint64]call, error) { return askCalls(b) })
	b.branches = sync.OnceValues(func() (map[uint64]*branch, error) { return readBranches(b) })
	b.stacks = sync.OnceValues(func() ([]stack, error) { return measureStacks(b) })

	// Python's loader runs whatever a pickle names, so a stranger's build must get no tree.
	names := func(variable, dir string) bool {
		return filepath.IsAbs(b.cache[variable]) && realPath(b.cache[variable]) == dir
	}
	for _, tr := range trees {
		if names("ZEPHYR_BASE", tr.dir) && names("CMAKE_CACHEFILE_DIR", dir) {
			b.tree = tr
		}
	}
	return b
}

// file returns the first of names that the build's zephyr directory holds, or "".
func (b *build) file(names ...string) string {
	return firstFile(filepath.Join(b.dir, "zephyr"), names...)
}

// scriptOutput is file for what a replaceable script writes. Where zpost wrote it, it is no reference.
func (b *build) scriptOutput(names ...string) string {
	if b.config["CONFIG_ZPOST"] == "y" {
		return ""
	}
	return b.file(names...)
}

func (b *build) firstLink() string { return b.file("zephyr_pre0.elf", "zephyr_prebuilt.elf") }

// lastLink is the one before the final link.
func (b *build) lastLink() string {
	return b.file("zephyr_prebuilt.elf", "zephyr_pre2.elf", "zephyr_pre1.elf", "zephyr_pre0.elf")
}

func (b *build) structTags() string { return b.file("misc/generated/struct_tags.json") }

// ask decodes what a zpost command prints as JSON.
func ask[T any](b *build, args ...string) (answer T, err error) {
	out := b.zpost(b.dir, append(args, "--format", "json")...)
	if out.err != nil {
		return answer, out.err
	}
	err = json.Unmarshal([]byte(out.stdout), &answer)
	return answer, err
}
