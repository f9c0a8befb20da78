// Package zephyr carries the files of the Zephyr module inside the zpost binary.
package zephyr

import (
	"embed"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"zpost/internal/files/safefile"
	"zpost/internal/files/textfile"
)

//go:embed module.yml CMakeLists.txt Kconfig cmake include modules west-commands.yml west/*.py
var files embed.FS

// WriteModule makes dir a Zephyr module, by writing or updating dir/zephyr.
// It refuses a dir/zephyr that holds anything but this module, such as Zephyr.
func WriteModule(dir string) error {
	root := filepath.Join(dir, "zephyr")
	if err := requireFreeOrOurs(root); err != nil {
		return err
	}
	var outputs []safefile.File
	err := fs.WalkDir(files, ".", func(name string, entry fs.DirEntry, err error) error {
		path := filepath.Join(root, filepath.FromSlash(name))
		if err != nil {
			return err
		}
		if entry.IsDir() {
			return os.MkdirAll(path, 0o777)
		}
		data, err := files.ReadFile(name)
		outputs = append(outputs, safefile.File{Path: path, Data: data})
		return err
	})
	if err != nil {
		return err
	}
	return safefile.WriteAll(outputs...)
}

func requireFreeOrOurs(root string) error {
	manifest, err := textfile.Read(filepath.Join(root, "module.yml"))
	if err == nil && strings.HasPrefix(manifest, "name: zpost\n") {
		return nil
	}
	// A run that was cut short leaves only directories.
	err = filepath.WalkDir(root, func(_ string, entry fs.DirEntry, err error) error {
		if err == nil && !entry.IsDir() {
			return fmt.Errorf("%s holds something other than zpost's module; name a new or empty directory", root)
		}
		return err
	})
	if errors.Is(err, fs.ErrNotExist) {
		return nil
	}
	return err
}
