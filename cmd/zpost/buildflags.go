package main

import (
	"github.com/spf13/cobra"

	"zpost/internal/firmware"
)

// buildFlags are the flags of every command that takes a PATH.
type buildFlags struct {
	domain string
}

func addBuildFlags(cmd *cobra.Command) *buildFlags {
	f := &buildFlags{}
	cmd.Flags().StringVar(&f.domain, "domain", "", "`name` of the image to read in a sysbuild")
	return f
}

func (f *buildFlags) options() (firmware.Options, error) {
	return firmware.Options{Domain: f.domain}, nil
}

// withBuild runs use on the build at path, then prints the build's warnings.
func (f *buildFlags) withBuild(c *console, path string, use func(*firmware.Build) error) error {
	options, err := f.options()
	if err != nil {
		return err
	}
	b, err := firmware.Open(path, options)
	if err != nil {
		return err
	}
	defer b.Close()
	err = use(b)
	c.warn(b.Warnings()...)
	return err
}

// pathArgument is the optional PATH at the start of args.
func pathArgument(args []string) string {
	if len(args) == 0 {
		return firmware.DefaultPath()
	}
	return args[0]
}
