// Package dtreport holds the results of the "zpost dt" commands, and finds the
// devicetree that they and templates read.
package dtreport

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"sync"

	"zpost/internal/dt"
	"zpost/internal/dt/query"
	"zpost/internal/files/textfile"
	"zpost/internal/firmware"
	"zpost/internal/read/kconfig"
	"zpost/internal/text/document"
)

// Source is a devicetree with whatever came with it. It records which files
// it has read, for depfiles.
type Source struct {
	Tree *dt.Tree

	build    *firmware.Build // nil for a file that stands alone
	settings string
	devices  func() ([]dt.Device, error)
	inputs   []string
}

// StandsAlone reports whether path is an export or a generated header, and not
// a build directory, an ELF or a pickle.
func StandsAlone(path string) bool {
	info, err := os.Stat(path)
	switch {
	case err != nil || info.IsDir() || slices.Contains([]string{".elf", ".exe", ".pickle"}, filepath.Ext(path)):
		return false
	case !info.Mode().IsRegular():
		return true // a pipe, which cannot be read twice
	}
	file, err := os.Open(path)
	if err != nil {
		return true // reading it will say why
	}
	defer func() { _ = file.Close() }()
	magic, _ := io.ReadAll(io.LimitReader(file, 4))
	return string(magic) != "\x7fELF"
}

// FromFile reads a file that stands alone.
func FromFile(path string) (*Source, error) {
	var tree *dt.Tree
	var devices []dt.Device
	var err error
	switch filepath.Ext(path) {
	case ".dts":
		err = fmt.Errorf("%s: devicetree source has no types or ordinals; name the build directory", path)
	case ".h":
		tree, err = dt.ReadHeader(path)
	default:
		var text string
		if text, err = textfile.Read(path); err == nil {
			tree, devices, err = dt.ParseExport(path, []byte(text))
		}
	}
	if err != nil {
		return nil, err
	}
	return &Source{Tree: tree, inputs: []string{path}, devices: func() ([]dt.Device, error) {
		if devices == nil {
			return nil, fmt.Errorf("%s: %w came with it, so it has no devices; use a finished build or an export of one", path, firmware.ErrNoImage)
		}
		return devices, nil
	}}, nil
}

// FromBuild reads a build's devicetree. The image is read only for Devices.
// settings is the zpost.yaml that b was opened with, or "".
func FromBuild(b *firmware.Build, settings string) (*Source, error) {
	tree, err := b.Devicetree()
	if err != nil {
		return nil, err
	}
	s := &Source{Tree: tree, build: b, settings: settings, inputs: []string{tree.File}}
	s.devices, tree.LevelBits = sync.OnceValues(s.readDevices), s.levelBits
	return s, nil
}

// Inputs lists the files that have been read so far.
func (s *Source) Inputs() []string { return slices.Clone(s.inputs) }

func (s *Source) use(path string) {
	if path != "" && !slices.Contains(s.inputs, path) {
		s.inputs = append(s.inputs, path)
	}
}

// Devices returns the image's devices in handle order. An image from another
// build than the devicetree is an error.
func (s *Source) Devices() ([]dt.Device, error) { return s.devices() }

func (s *Source) readDevices() ([]dt.Device, error) {
	if _, err := s.build.MatchedDevicetree(); err != nil {
		return nil, err
	}
	found, err := s.build.Devices()
	if err != nil {
		return nil, err
	}
	apis, err := s.build.APIs()
	if err != nil {
		return nil, err
	}
	s.use(s.build.Files.Image)
	s.use(s.build.Files.StructTags)
	s.use(s.settings)
	devices := make([]dt.Device, len(found))
	for i, d := range found {
		devices[i] = dt.Device{
			Handle: d.Handle, Name: d.Name, Symbol: d.Symbol.Name,
			Class: document.OrNull(apis[i].Class), ParentClasses: document.List(apis[i].Parents),
		}
		if d.Node != nil {
			devices[i].Node = &d.Node.Path
		}
	}
	return devices, nil
}

// DevicesIfKnown is Devices for a result that is of use without them. The
// reason says why they are nil; faulty is set unless there simply is no image.
func (s *Source) DevicesIfKnown() (devices []dt.Device, reason []string, faulty bool) {
	devices, err := s.Devices()
	switch {
	case err == nil:
		return devices, []string{}, false
	case errors.Is(err, firmware.ErrNoImage):
		return nil, []string{"devices: there is no linked image"}, false
	}
	return nil, []string{"devices: " + err.Error()}, true
}

// Kconfig returns the build's Kconfig options.
func (s *Source) Kconfig() (kconfig.Config, error) {
	if s.build == nil {
		return nil, s.lacks("Kconfig options")
	}
	s.use(s.build.Files.DotConfig)
	return s.build.DotConfig()
}

// levelBits is a [dt.LevelBits] that asks the build's Kconfig options.
func (s *Source) levelBits() (bits [2]int, err error) {
	options, err := s.Kconfig()
	if err != nil {
		return bits, errors.New("their form depends on the build's .config, which cannot be read")
	}
	if options.Text("CONFIG_MULTI_LEVEL_INTERRUPTS") != "y" {
		return bits, errors.New("the build has none for nested controllers, as CONFIG_MULTI_LEVEL_INTERRUPTS is off")
	}
	for i, name := range []string{"CONFIG_1ST_LEVEL_INTERRUPT_BITS", "CONFIG_2ND_LEVEL_INTERRUPT_BITS"} {
		// Releases without these options have 8 bits a level.
		if bits[i], err = strconv.Atoi(cmp.Or(options.Text(name), "8")); err != nil || bits[i] < 0 || bits[i] > 31 {
			return bits, fmt.Errorf("%s is not a width from 0 to 31", name)
		}
	}
	return bits, nil
}

// CMakeCache returns the build's CMake cache variables.
func (s *Source) CMakeCache() (map[string]string, error) {
	if s.build == nil {
		return nil, s.lacks("CMake cache variables")
	}
	s.use(s.build.Files.CMakeCache)
	return s.build.CMakeCache()
}

func (s *Source) lacks(what string) error {
	return fmt.Errorf("%s has no %s; name the build directory in its place", s.Tree.File, what)
}

// generated joins the tree with the build's header, if there is one.
func (s *Source) generated() (g query.Generated, err error) {
	g.Tree = s.Tree
	switch {
	case strings.HasSuffix(s.Tree.File, ".h"):
		g.Header = s.Tree
	case s.build != nil && s.build.Files.Header != "":
		g.Header, err = dt.ReadHeader(s.build.Files.Header)
	}
	return g, err
}
