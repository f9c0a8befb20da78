package main

import (
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"zpost/internal/firmware"
)

// cutWestBuildDir takes off the first argument that "west zpost" passes: the
// build directory that west has found. Where that goes is decided here, so that
// the extension need not know the commands and their flags.
func cutWestBuildDir(args []string) (dir string, rest []string) {
	if len(args) > 0 {
		if dir, found := strings.CutPrefix(args[0], "--west-build-dir="); found {
			return dir, args[1:]
		}
	}
	return "", args
}

// supplyBuildDir makes dir the PATH of cmd and of those below it, where the user gives none.
func supplyBuildDir(cmd *cobra.Command, dir string) {
	for _, sub := range cmd.Commands() {
		supplyBuildDir(sub, dir)
	}
	validate, run := cmd.Args, cmd.RunE
	complete := func(args []string) []string {
		if cmd.Flags().Changed("elf-file") { // check-init's other way to name its input
			return args
		}
		return withBuildDir(strings.Fields(cmd.Use)[1:], args, dir)
	}
	if validate != nil {
		cmd.Args = func(cmd *cobra.Command, args []string) error { return validate(cmd, complete(args)) }
	}
	if run != nil {
		cmd.RunE = func(cmd *cobra.Command, args []string) error {
			// A link step reads its arguments from the flag set.
			if err := cmd.Flags().Parse(slices.Concat([]string{"--"}, complete(args))); err != nil {
				return err
			}
			return run(cmd, cmd.Flags().Args())
		}
	}
}

// withBuildDir puts dir among args, going by the words of the command's usage line.
func withBuildDir(usage, args []string, dir string) []string {
	if slices.Equal(usage, []string{"OLD", "NEW"}) && len(args) == 1 {
		return []string{args[0], dir}
	}
	if len(usage) == 0 || strings.Trim(usage[0], "[.]") != "PATH" {
		return args
	}
	required, optional := 0, 0 // the arguments after PATH
	for _, word := range usage[1:] {
		if strings.HasPrefix(strings.TrimPrefix(word, "["), "-") {
			break
		}
		if strings.HasPrefix(word, "[") || optional > 0 {
			optional++
		} else {
			required++
		}
	}
	if len(args) > required && (optional == 0 || firmware.IsBuild(args[0])) {
		return args
	}
	return slices.Concat([]string{dir}, args)
}
