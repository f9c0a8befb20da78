package firmware

import (
	"fmt"
	"os"
	"path"
	"strings"

	"zpost/internal/files/textfile"
)

// Kconfig returns the options in the build's .config by their full names, with
// strings unquoted. An option that is not set is "n".
func (b *Build) Kconfig() (map[string]string, error) {
	return b.kconfig.get(func() (map[string]string, error) {
		return b.readSettings(b.Files.DotConfig, ".config", kconfigLine)
	})
}

// CMakeCache returns the variables in the build's CMakeCache.txt.
func (b *Build) CMakeCache() (map[string]string, error) {
	return b.cache.get(func() (map[string]string, error) {
		return b.readSettings(b.Files.CMakeCache, "CMakeCache.txt", cacheLine)
	})
}

func (b *Build) readSettings(file, name string, parse func(line string) (key, value string, ok bool)) (map[string]string, error) {
	if file == "" {
		return nil, fmt.Errorf("%s: the build has no %s; use the whole build directory", b.Path, name)
	}
	text, err := textfile.Read(file)
	if err != nil {
		return nil, err
	}
	settings := map[string]string{}
	for line := range strings.SplitSeq(text, "\n") {
		if key, value, ok := parse(line); ok {
			settings[key] = value
		}
	}
	return settings, nil
}

func kconfigLine(line string) (key, value string, ok bool) {
	if comment, isComment := strings.CutPrefix(line, "#"); isComment {
		key, ok = strings.CutSuffix(strings.TrimSpace(comment), " is not set")
		return key, "n", ok
	}
	key, value, ok = strings.Cut(line, "=")
	if len(value) >= 2 && value[0] == '"' && value[len(value)-1] == '"' {
		value = value[1 : len(value)-1]
		if strings.Contains(value, `\`) {
			value = strings.NewReplacer(`\\`, `\`, `\"`, `"`).Replace(value)
		}
	}
	return key, value, ok
}

func cacheLine(line string) (key, value string, ok bool) {
	if strings.HasPrefix(line, "#") || strings.HasPrefix(line, "//") {
		return "", "", false
	}
	typed, value, ok := strings.Cut(line, "=")
	if colon := strings.LastIndexByte(typed, ':'); colon >= 0 {
		typed = typed[:colon]
	}
	return strings.Trim(typed, `"`), value, ok
}

// ZephyrBase returns the Zephyr tree that made the build, or "" if the build
// does not say or the tree is not on this machine.
func (b *Build) ZephyrBase() string {
	cache, _ := b.CMakeCache() // without it nothing is known
	if base := cache["ZEPHYR_BASE"]; base != "" && existing(base, "Kconfig.zephyr") != "" {
		return base
	}
	return ""
}

// SourcePath shortens a path from DWARF to what the user would type. A file
// below the working directory is relative to that; any other is relative to the
// application, its repository or the west workspace, on whichever machine the
// build was made. buildDir is where the compiler ran, or "".
func (b *Build) SourcePath(file, buildDir string) string {
	cache, _ := b.CMakeCache() // without it the build directory's place is the only hint
	here, _ := os.Getwd()
	parent := func(dir string) string { return path.Dir(slashed(dir)) }
	application, zephyr := cache["APPLICATION_SOURCE_DIR"], cache["ZEPHYR_BASE"]
	roots := []string{here, application}
	if _, inZephyr := below(zephyr, file); !inZephyr {
		roots = append(roots, parent(application))
	}
	for _, root := range append(roots, parent(zephyr), parent(buildDir), parent(parent(buildDir))) {
		if relative, inside := below(root, file); inside {
			return relative
		}
	}
	return slashed(file)
}

func slashed(name string) string {
	if name == "" {
		return ""
	}
	return path.Clean(strings.ReplaceAll(name, `\`, "/"))
}

// below returns file relative to dir. Both may come from another system.
func below(dir, file string) (relative string, inside bool) {
	dir, file = slashed(dir), slashed(file)
	if len(dir) <= 1 || len(file) <= len(dir) || file[len(dir)] != '/' {
		return "", false
	}
	onWindows := dir[1] == ':'
	if head := file[:len(dir)]; head != dir && (!onWindows || !strings.EqualFold(head, dir)) {
		return "", false
	}
	return file[len(dir)+1:], true
}
