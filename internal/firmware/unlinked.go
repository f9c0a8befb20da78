package firmware

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"zpost/internal/files/textfile"
	"zpost/internal/read/cmakecache"
)

// NeverLinkedError is the [ErrNoImage] of a directory in which nothing went
// wrong, as no link was due there. Without evidence of that, a missing image
// counts as one that failed.
type NeverLinkedError struct{ Path, Why string }

func (e *NeverLinkedError) Error() string {
	return fmt.Sprintf("%s: %v, as %s", e.Path, ErrNoImage, e.Why)
}

func (e *NeverLinkedError) Unwrap() error { return ErrNoImage }

// NeverLinked returns the build's [*NeverLinkedError], or nil if a link was due.
func (b *Build) NeverLinked() *NeverLinkedError {
	never, _ := errors.AsType[*NeverLinkedError](b.noImage)
	return never
}

// Unlinked reports whether the build lacks an image, for whatever reason.
func (b *Build) Unlinked() bool { return errors.Is(b.noImage, ErrNoImage) }

// lacksKernel reports whether the build got on without Zephyr's kernel, as a
// sysbuild domain does that only generates data. One that failed early has no
// kernel either, but it has neither its build rules nor its result.
func (b *Build) lacksKernel() bool {
	if b.CMakeValue(kernelVariable) != "" || b.hasKernelFiles() {
		return false
	}
	return b.CMakeValue("CMAKE_PROJECT_NAME") != "" && hasBuildRules(b.Path) || existing(b.Files.Dir, "zephyr.hex") != ""
}

// hasKernelFiles looks for what building the kernel makes on its way to an image.
func (b *Build) hasKernelFiles() bool {
	return existing(b.Files.Dir, "include/generated/zephyr/version.h", "include/generated/version.h",
		"misc/generated/struct_tags.json", "libzephyr.a", "zephyr_pre0.map", "zephyr.map") != ""
}

// kernelVariable is in the CMake cache of each build that has Zephyr's kernel.
const kernelVariable = "Zephyr-Kernel_BINARY_DIR"

// hasBuildRules tells that CMake succeeded, as it writes them last.
func hasBuildRules(dir string) bool { return existing(dir, "build.ninja", "Makefile") != "" }

// onlyConfigured reports whether the build in dir was configured without a
// fault and never started, as twister leaves a test that a filter drops. It
// takes all images together, as one that fails keeps the next from starting.
func onlyConfigured(dir string, images []*Build) bool {
	if existing(dir, ".ninja_log") != "" || slices.ContainsFunc(images, func(b *Build) bool { return !b.untouched() }) {
		return false
	}
	if existing(dir, "CMakeCache.txt") != "" {
		return hasBuildRules(dir)
	}
	// For a filter on the devicetree or Kconfig, twister runs a part of CMake as
	// a script. That leaves no cache, so only twister's log tells how it ended.
	log, err := textfile.Read(existing(dir, "build.log"))
	return err == nil && strings.Contains(log, "Loading Zephyr module(s)") && !strings.Contains(log, "CMake Error")
}

// untouched reports whether the image has its devicetree, and none of what a
// build makes first. Ninja's log is not enough: archives often drop hidden files.
func (b *Build) untouched() bool {
	return b.Unlinked() && b.Files.Pickle+b.Files.Header != "" && existing(b.Path, ".ninja_log") == "" && !b.hasKernelFiles()
}

// isZephyrCache reports whether CMake has run in dir for a Zephyr application.
func isZephyrCache(dir string) bool {
	text, err := textfile.Read(existing(dir, "CMakeCache.txt"))
	return err == nil && cmakecache.Parse(text)["APPLICATION_SOURCE_DIR"] != ""
}
