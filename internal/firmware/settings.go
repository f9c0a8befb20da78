package firmware

import (
	"cmp"
	"path/filepath"
	"sync"

	"zpost/internal/read/settings"
)

// LoadSettings reads the zpost.yaml that the options name, or else the first in
// the working directory and in dirs. Without one the settings are empty.
func (o Options) LoadSettings(dirs ...string) (*settings.File, error) {
	file := cmp.Or(o.SettingsFile, settings.Find(append([]string{"."}, dirs...)...))
	if file == "" || o.Rules == nil {
		return &settings.File{}, nil
	}
	load := sync.OnceValues(func() (*settings.File, error) { return settings.Load(file, o.Rules) })
	if o.SettingsRead != nil {
		first, _ := o.SettingsRead.LoadOrStore(file, load)
		load = first.(func() (*settings.File, error))
	}
	return load()
}

// shareSettings gives all images of a build the settings of its main one. It
// looks in the build directory, in the one above, and in the application's.
func shareSettings(path string, builds []*Build, main *Build) error {
	dir := main.Files.Dir
	if main.Path != path { // a sysbuild
		dir = path
	} else if filepath.Base(dir) == "zephyr" {
		dir = filepath.Dir(dir)
	}
	file, err := main.options.LoadSettings(dir, filepath.Join(dir, ".."), main.CMakeValue("APPLICATION_SOURCE_DIR"))
	for _, b := range builds {
		b.Settings = file
	}
	return err
}
