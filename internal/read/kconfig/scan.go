package kconfig

import (
	"io/fs"
	"path/filepath"
	"slices"
	"strings"
)

// driverDirectories leaves out the rest of a module, as a vendor's can hold gigabytes.
func driverDirectories(roots []string) []string {
	var dirs []string
	for _, root := range roots {
		for _, name := range []string{"drivers", "subsys", "soc", "src", "zephyr/drivers", "module/drivers"} {
			dirs = append(dirs, filepath.Join(root, name))
		}
	}
	return dirs
}

// driverFile is a C file that is written for some compatible.
type driverFile struct {
	path     string
	noDevice bool
}

// scanDrivers lists the C files under dir by the DT_DRV_COMPAT token that they
// declare or, if they define devices, that one of their headers does.
func scanDrivers(dir string) map[string][]driverFile {
	type source struct {
		driverFile
		tokens  []string
		headers []string
	}
	var sources []source
	declaredBy := map[string][]string{} // a header's base name to its tokens
	// Unreadable directories are passed over, so the walk cannot fail.
	_ = filepath.WalkDir(dir, func(path string, _ fs.DirEntry, _ error) error {
		switch filepath.Ext(path) {
		case ".h":
			name := filepath.Base(path)
			declaredBy[name] = append(declaredBy[name], declaredTokens(readOptional(path))...)
		case ".c", ".cpp":
			if text := readOptional(path); definesDevices(text) {
				sources = append(sources, source{driverFile{path, false}, declaredTokens(text), wordsAfter(text, `#include "`)})
			} else if !strings.Contains(text, "EMUL_DT_") {
				sources = append(sources, source{driverFile{path, true}, wordsAfter(text, "define DT_DRV_COMPAT"), nil})
			}
		}
		return nil
	})
	byToken := map[string][]driverFile{}
	for _, s := range sources {
		for _, header := range s.headers {
			s.tokens = append(s.tokens, declaredBy[filepath.Base(header)]...)
		}
		for _, token := range s.tokens {
			if !slices.Contains(byToken[token], s.driverFile) {
				byToken[token] = append(byToken[token], s.driverFile)
			}
		}
	}
	return byToken
}

// definesDevices looks for DEVICE_DT_INST_DEFINE and the many macros that wrap it.
func definesDevices(text string) bool {
	notDevices := []string{"EMUL", "PINCTRL", "PM_DEVICE", "DECODER_API", "IODEV"}
	sawOther := false
	for _, suffix := range []string{"_DT_INST_DEFINE", "_DT_DEFINE", "_DEINIT_DEFINE", "_OFFLOAD_DEFINE"} {
		for before, rest, found := strings.Cut(text, suffix); found; before, rest, found = strings.Cut(rest, suffix) {
			if !slices.ContainsFunc(notDevices, func(prefix string) bool { return strings.HasSuffix(before, prefix) }) {
				return true
			}
			sawOther = true
		}
	}
	// The definition may be hidden in a macro from a header.
	return !sawOther && strings.Contains(text, "\nDT_INST_FOREACH_STATUS_OKAY")
}

func declaredTokens(text string) []string {
	return slices.Concat(
		wordsAfter(text, "define DT_DRV_COMPAT"),
		wordsAfter(text, "\nDT_FOREACH_STATUS_OKAY("),
		wordsAfter(text, "\nDT_FOREACH_STATUS_OKAY_VARGS("))
}

// wordsAfter returns copies, so that the file's text can be freed.
func wordsAfter(text, prefix string) []string {
	var words []string
	for {
		_, rest, found := strings.Cut(text, prefix)
		if !found {
			return words
		}
		text = strings.TrimLeft(rest, " \t")
		words = append(words, strings.Clone(text[:indexOrEnd(text, " \t\r\n,\")")]))
	}
}
