package main

import (
	"cmp"
	"path/filepath"

	"github.com/spf13/cobra"

	"zpost/internal/check"
	"zpost/internal/firmware"
	"zpost/internal/read/settings"
	"zpost/internal/text/prose"
	"zpost/internal/view"
)

// buildFlags are the flags of every command that takes a PATH.
type buildFlags struct {
	domain, config string
	zephyrBase     zephyrTree
}

func addBuildFlags(cmd *cobra.Command) *buildFlags {
	f := &buildFlags{}
	cmd.Flags().StringVar(&f.domain, "domain", "", "`name` of the image to read in a sysbuild")
	cmd.Flags().StringVar(&f.config, "config", "", "settings `file` (default: zpost.yaml here, or beside the build)")
	return f
}

// settings loads the zpost.yaml that applies to the build at path, if there is one.
func (f *buildFlags) settings(path string) (*settings.File, error) {
	file := cmp.Or(f.config, settings.Find("."))
	if file == "" {
		file = configBeside(path)
	}
	if file == "" {
		return &settings.File{}, nil
	}
	return settings.Load(file, check.RuleIDs())
}

// configBeside looks in the build directory, in the one above, and in the application's.
func configBeside(path string) string {
	b, err := firmware.Open(path, firmware.Options{})
	if err != nil {
		return "" // the command reports it when it opens the build
	}
	dir := b.Files.Dir
	if b.Domain != "" {
		dir = path
	} else if filepath.Base(dir) == "zephyr" {
		dir = filepath.Dir(dir)
	}
	return settings.Find(dir, filepath.Join(dir, ".."), b.CMakeValue("APPLICATION_SOURCE_DIR"))
}

func (f *buildFlags) optionsWith(settings *settings.File) firmware.Options {
	return firmware.Options{Domain: f.domain, ZephyrBase: f.zephyrBase.path, ClassTypes: settings.ClassTypes, ClassSymbols: settings.ClassSymbols}
}

// optionsFor is what to open the build at path with.
func (f *buildFlags) optionsFor(path string) (firmware.Options, error) {
	settings, err := f.settings(path)
	if err != nil {
		return firmware.Options{}, err
	}
	return f.optionsWith(settings), nil
}

// withBuild runs use on the build at path, then prints the build's warnings.
func (f *buildFlags) withBuild(c *console, path string, use func(*firmware.Build) error) error {
	options, err := f.optionsFor(path)
	if err != nil {
		return err
	}
	b, err := firmware.Open(path, options)
	if err != nil {
		return err
	}
	defer b.Close()
	err = use(b)
	c.warn(prose.Errors(b.Warnings())...)
	return err
}

// print writes the result that answer gives for the build at path.
func (f *buildFlags) print(c *console, path string, format *choice, answer func(*firmware.Build) (view.Result, error)) error {
	return f.withBuild(c, path, func(b *firmware.Build) error {
		result, err := answer(b)
		if err != nil {
			return err
		}
		return c.print(format, result)
	})
}

// pathArgument is the optional PATH at the start of args.
func pathArgument(args []string) string {
	if len(args) == 0 {
		return firmware.DefaultPath()
	}
	return args[0]
}
