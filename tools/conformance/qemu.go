package main

import (
	"bufio"
	"cmp"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"slices"
	"strings"
	"time"
)

// emulators has the command line for each board. None comes from a build, whose own may open a network.
var emulators = map[string]string{
	"mps2/an383":      "qemu-system-arm -machine mps2-an385",
	"mps2/an385":      "qemu-system-arm -machine mps2-an385",
	"mps2/an521":      "qemu-system-arm -machine mps2-an521",
	"qemu_cortex_m0":  "qemu-system-arm -machine microbit",
	"qemu_cortex_m3":  "qemu-system-arm -machine lm3s6965evb",
	"qemu_cortex_a53": "qemu-system-aarch64 -machine virt,secure=on,gic-version=3 -cpu cortex-a53",
	"qemu_riscv32":    "qemu-system-riscv32 -machine virt -bios none -m 256",
	"qemu_riscv64":    "qemu-system-riscv64 -machine virt -bios none -m 256",
	"qemu_x86":        "qemu-system-i386 -machine q35,acpi=off -cpu qemu32,+nx,+pae -m 32",
}

// qemuCommand returns nil for a board that QEMU does not run. The trace of several cores would be interleaved.
func qemuCommand(b *build) []string {
	if b.config["CONFIG_SMP"] == "y" {
		return nil
	}
	board := strings.Trim(cmp.Or(b.config["CONFIG_BOARD_TARGET"], b.config["CONFIG_BOARD"]), `"`)
	board = strings.Replace(board, "mps2_", "mps2/", 1) // its name before Zephyr 3.7
	for name, command := range emulators {
		if strings.HasPrefix(board+"/", name+"/") {
			// With -icount, the clock counts instructions and skips the time that the image sleeps.
			const common = " -nodefaults -nic none -display none -serial stdio -no-reboot -icount shift=6,sleep=off -rtc clock=vm"
			return append(strings.Fields(command+common), "-kernel", b.elf)
		}
	}
	return nil
}

// typedLines makes a shell run commands, complete one and reject one. Each fits its input buffer.
// Another image gets one line, for the sake of its serial port's handlers.
func typedLines(b *build) []string {
	if b.config["CONFIG_SHELL"] != "y" {
		return []string{"hello"}
	}
	return []string{
		"kernel uptime", "device list", "kernel thread list", "log status", "demo ping", "dynamic add a", "dynamic execute a",
		"kernel ver\t", "log_test start demo", "net iface", "no_such_command", "history", "kernel -h",
	}
}

const (
	maxBlocks = 3_000_000
	maxTime   = 2 * time.Minute
	// An image has settled once it has run so many blocks without a new transfer, or none for so long.
	settledBlocks = 100_000
	settledTime   = time.Second
)

// emulate runs QEMU, types a line whenever the image has settled, and stops once it has settled after the last.
func emulate(command, lines []string, entry uint64, dir string) (*trace, error) {
	log, logEnd, err := os.Pipe()
	if err != nil {
		return nil, err
	}
	defer func() { _ = log.Close() }() // it is only read
	qemu := exec.Command(command[0], slices.Concat(command[1:], []string{"-d", "in_asm,exec,nochain,int"})...)
	qemu.Dir, qemu.Stderr = dir, logEnd
	keyboard, err := qemu.StdinPipe()
	if err == nil {
		err = qemu.Start()
	}
	_ = logEnd.Close() // QEMU has its own
	if err != nil {
		return nil, err
	}
	run := newTrace(entry)
	err = run.follow(log, keyboard, lines)
	_ = qemu.Process.Kill() // it may have ended by itself
	_ = qemu.Wait()
	if err == nil && run.blocks == 0 {
		err = fmt.Errorf("%s did not reach the image's entry: %s", command[0], run.lastMessage)
	}
	return run, err
}

func (tr *trace) follow(log *os.File, keyboard io.Writer, lines []string) error {
	end := time.Now().Add(maxTime)
	reader := bufio.NewReaderSize(impatient{log}, 1<<16)
	var line string
	for tr.blocks < maxBlocks && time.Now().Before(end) {
		more, err := reader.ReadString('\n')
		line += more
		silent := errors.Is(err, os.ErrDeadlineExceeded)
		switch {
		case err == nil:
			tr.read(line)
			line = ""
		case errors.Is(err, io.EOF):
			return nil
		case !silent:
			return err
		}
		if settled := silent && tr.blocks > 0 || tr.blocks-tr.lastNews >= settledBlocks; !settled {
			continue
		}
		if len(lines) == 0 {
			return nil
		}
		_, _ = io.WriteString(keyboard, lines[0]+"\r") // if QEMU has ended, so does its log
		lines, tr.lastNews = lines[1:], tr.blocks
	}
	return nil
}

// impatient is a pipe whose reads wait no longer than settledTime.
type impatient struct{ pipe *os.File }

func (p impatient) Read(data []byte) (int, error) {
	if err := p.pipe.SetReadDeadline(time.Now().Add(settledTime)); err != nil {
		return 0, err
	}
	return p.pipe.Read(data)
}
