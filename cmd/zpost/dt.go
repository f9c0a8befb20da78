package main

import (
	"fmt"
	"maps"
	"slices"

	"github.com/spf13/cobra"

	"zpost/internal/dt"
	"zpost/internal/firmware"
	"zpost/internal/view/dtreport"
)

func newDevicetreeCommand(c *console) *cobra.Command {
	cmd := group("dt", "Query or export the devicetree")
	cmd.Long = `Query or export a build's devicetree. These commands work as soon as CMake has run; where an
image exists, its devices are joined in. PATH may also be an export or a generated header.`
	cmd.Example = "  zpost dt get build zephyr,console reg/0/address\n  zpost dt list build --status okay"
	cmd.AddCommand(newDTExportCommand(c), newDTGetCommand(c), newDTListCommand(c), newDTMacroCommand(c))
	return cmd
}

// withDevicetree is withBuild for a command whose PATH may also be an export.
func (f *buildFlags) withDevicetree(c *console, path string, use func(*dtreport.Source) error) error {
	if !dtreport.StandsAlone(path) {
		return f.withBuild(c, path, func(b *firmware.Build) error {
			source, err := dtreport.FromBuild(b, b.Settings.Path)
			if err != nil {
				return err
			}
			return use(source)
		})
	}
	if f.domain != "" {
		return fmt.Errorf("%s: not a sysbuild directory; leave out --domain", path)
	}
	source, err := dtreport.FromFile(path)
	if err != nil {
		return err
	}
	return use(source)
}

// joinedDevices returns the devices, or nil and the reason. It warns of an image that is there but of no use.
func joinedDevices(c *console, source *dtreport.Source) (devices []dt.Device, unknown []string) {
	devices, unknown, faulty := source.DevicesIfKnown()
	if faulty {
		c.warn(unknown...)
	}
	return devices, unknown
}

// completeNode offers the names of nodes as the second argument.
func (f *buildFlags) completeNode(_ *cobra.Command, args []string, typed string) ([]string, cobra.ShellCompDirective) {
	if len(args) == 0 {
		return nil, cobra.ShellCompDirectiveDefault
	}
	return f.complete(args, typed, func(b *firmware.Build) []string {
		tree, err := b.Devicetree()
		if err != nil || len(args) > 1 {
			return nil
		}
		names := slices.AppendSeq(slices.Collect(maps.Keys(tree.Aliases)), maps.Keys(tree.Chosen))
		for _, n := range tree.Nodes {
			if names = append(names, n.Labels...); typed != "" {
				names = append(names, n.Path)
			}
		}
		return names
	})
}
