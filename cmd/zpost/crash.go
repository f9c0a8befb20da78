package main

import (
	"errors"
	"fmt"
	"io"
	"os"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"zpost/internal/firmware"
	"zpost/internal/read/faultlog"
	"zpost/internal/view"
)

func newCrashCommand(c *console) *cobra.Command {
	cmd := &cobra.Command{
		Use:   "crash [PATH] [ADDRESS ...]",
		Short: "Explain a fault dump or a failed assertion",
		Long: `Read a console log from standard input, and give for each crash in it the source lines, the thread
or interrupt, what the registers point at and, where the evidence settles it, the cause. Timestamps,
colour and log prefixes may stay. In place of a log, name addresses in hexadecimal.`,
		Example: "  cat console.log | zpost crash build\n  zpost crash build 0x1a2c 0x20000410",
		Args:    cobra.ArbitraryArgs,
	}
	build, format := addBuildFlags(cmd), addFormat(cmd)
	cmd.RunE = func(_ *cobra.Command, args []string) error {
		path, addresses, err := splitCrashArguments(args)
		if err != nil {
			return err
		}
		return build.print(c, path, format, func(b *firmware.Build) (view.Result, error) {
			if len(addresses) > 0 {
				return view.CrashAddresses(b, addresses)
			}
			return explainConsoleLog(c, b)
		})
	}
	return cmd
}

func explainConsoleLog(c *console, b *firmware.Build) (view.Result, error) {
	if file, ok := c.stdin.(io.Writer); ok && isTerminal(file) {
		c.note("reading a console log from the terminal; paste it, then press Ctrl-D (Ctrl-Z on Windows)")
	}
	log, err := faultlog.Read(c.stdin)
	if err != nil {
		return nil, err
	}
	if len(log.Dumps) == 0 {
		return nil, errors.New("standard input holds no fault dump or failed assertion; give it the console's log, or name addresses")
	}
	crashes, err := view.CrashLog(b, log)
	if err != nil {
		return nil, err
	}
	c.warn(crashes.Warnings()...)
	return crashes, nil
}

// splitCrashArguments lets PATH be left out before an address that is no file.
func splitCrashArguments(args []string) (path string, addresses []uint64, err error) {
	path = pathArgument(args)
	if len(args) > 0 {
		_, noFile := os.Stat(path)
		if _, noAddress := parseAddress(path); noFile != nil && noAddress == nil {
			path = firmware.DefaultPath()
		} else {
			args = args[1:]
		}
	}
	for _, arg := range args {
		addr, err := parseAddress(arg)
		if err != nil {
			return "", nil, fmt.Errorf("%q is no address; give one in hexadecimal, such as 0x1a2c, and a log on standard input", arg)
		}
		addresses = append(addresses, addr)
	}
	return path, addresses, nil
}

// parseAddress needs no "0x", as RISC-V's dumps print none.
func parseAddress(text string) (uint64, error) {
	return strconv.ParseUint(strings.TrimPrefix(strings.ToLower(text), "0x"), 16, 64)
}
