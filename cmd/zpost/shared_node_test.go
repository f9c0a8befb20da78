package main

import (
	"bytes"
	"debug/elf"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
)

// sharedNodeBuild copies the Arm fixture and moves its LOOPBACK device to the
// node of uart0, by giving its symbol that device's name.
func sharedNodeBuild(t *testing.T) string {
	t.Helper()
	dir := t.TempDir()
	if err := os.CopyFS(dir, os.DirFS("../../testdata/builds/arm")); err != nil {
		t.Fatal(err)
	}
	image := filepath.Join(dir, "zephyr", "zephyr.elf")
	data, err := os.ReadFile(image)
	if err != nil {
		t.Fatal(err)
	}
	file, err := elf.NewFile(bytes.NewReader(data))
	if err != nil {
		t.Fatal(err)
	}
	symbols, err := file.Symbols()
	if err != nil {
		t.Fatal(err)
	}
	nameField := func(name string) []byte {
		i := 1 + slices.IndexFunc(symbols, func(s elf.Symbol) bool { return s.Name == name }) // Symbols drops entry 0
		return data[int(file.Section(".symtab").Offset)+i*elf.Sym32Size:][:4]
	}
	copy(nameField("__device_loopback"), nameField("__device_dts_ord_18"))
	if err := os.WriteFile(image, data, 0o666); err != nil {
		t.Fatal(err)
	}
	return dir
}

func TestTwoDevicesOnOneNode(t *testing.T) {
	dir := sharedNodeBuild(t)
	for command, patterns := range map[string][]string{
		"features DIR":      {`uart: /soc/serial@40020000 \(LOOPBACK\)\n`, `uart: /soc/serial@40020000, /soc/serial@40021000 \(MODEM_UART\)\n`},
		"irqs DIR":          {`priority\n.*\n +1 +1 +acme_uart_isr +/soc/serial@40020000 +rx +1\n +2 +1 +\(not served\)`},
		"graph DIR":         {`/soc/serial@40020000\n`, `─ /soc/serial@40020000 \(LOOPBACK\)\n`},
		"show DIR LOOPBACK": {`Node +/soc/serial@40020000`, `API +loopback_api`},
		"show DIR uart0":    {`names 2 devices; use a handle`},
		"diff DIR DIR":      {`No differences`},
	} {
		args := strings.Fields(command)
		for i := range args {
			args[i] = strings.Replace(args[i], "DIR", dir, 1)
		}
		var out bytes.Buffer
		run(args, nil, &out, &out)
		for _, pattern := range patterns {
			if !regexp.MustCompile("(?i)" + pattern).Match(out.Bytes()) {
				t.Errorf("%s: no match for %s in:\n%s", command, pattern, &out)
			}
		}
	}
}
