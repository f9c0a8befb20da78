package main

import (
	"bufio"
	"cmp"
	"fmt"
	"io"
	"net"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"time"
)

// A machine is QEMU under a debugger, on a socket in a private directory.
type machine struct {
	debugger
	dir         string
	kill        func()
	socket      net.Conn
	keyboard    io.Writer
	breakpoints []uint64
}

// patience is how long QEMU may take to answer on a busy computer.
const patience = 30 * time.Second

// startHalted returns a machine that has run no instruction. Its console goes to a file of that name.
func startHalted(command []string) (*machine, error) {
	dir, err := os.MkdirTemp("", "qemu")
	if err != nil {
		return nil, err
	}
	m := &machine{dir: dir}
	if err := m.start(command); err != nil {
		m.close()
		return nil, err
	}
	return m, nil
}

func (m *machine) start(command []string) error {
	listener, err := net.ListenUnix("unix", &net.UnixAddr{Name: filepath.Join(m.dir, "debugger")})
	if err != nil {
		return err
	}
	defer func() { _ = listener.Close() }() // it has done its job
	console, err := os.Create(filepath.Join(m.dir, "console"))
	if err != nil {
		return err
	}
	defer func() { _ = console.Close() }() // QEMU has its own
	var complaints strings.Builder
	qemu := exec.Command(command[0], slices.Concat(command[1:], []string{"-S", "-no-shutdown", "-gdb", "unix:debugger"})...)
	qemu.Dir, qemu.Stdout, qemu.Stderr = m.dir, console, &complaints
	if m.keyboard, err = qemu.StdinPipe(); err != nil {
		return err
	}
	if err := qemu.Start(); err != nil {
		return err
	}
	ended := make(chan struct{})
	go func() {
		_ = qemu.Wait() // it ends by being killed
		_ = listener.Close()
		close(ended)
	}()
	m.kill = func() {
		_ = qemu.Process.Kill() // it may have ended by itself
		<-ended
	}
	if err = listener.SetDeadline(time.Now().Add(patience)); err == nil {
		m.socket, err = listener.Accept()
	}
	if err != nil {
		m.kill()
		return fmt.Errorf("%s did not start: %s", command[0], cmp.Or(strings.TrimSpace(complaints.String()), err.Error()))
	}
	m.link, m.replies = m.socket, bufio.NewReader(m.socket)
	return m.socket.SetDeadline(time.Now().Add(patience))
}

func (m *machine) close() {
	if m.kill != nil {
		m.kill()
	}
	if m.socket != nil {
		_ = m.socket.Close() // its other end is gone
	}
	_ = os.RemoveAll(m.dir) // a leftover changes no result
}

// A halt is why a machine has stopped, as the signal that QEMU reports.
type halt string

const (
	poweredOff   halt = "T03"
	atBreakpoint halt = "T05"
)

func (m *machine) breakAt(address uint64) {
	m.order("Z1,%x,2", address)
	m.breakpoints = append(m.breakpoints, address)
}

func (m *machine) runTo(address uint64) {
	m.breakAt(address)
	m.send("c")
	if why := m.awaitHalt(); m.err == nil && why != atBreakpoint {
		m.err = fmt.Errorf("the machine stopped before %#x", address)
	}
}

// runFor runs the machine until it stops or the time is up.
func (m *machine) runFor(duration time.Duration) halt {
	m.send("c")
	time.Sleep(duration)
	m.sendRaw("\x03") // a machine that has stopped ignores it
	return m.awaitHalt()
}

// awaitHalt clears all breakpoints once one is met, so that the machine can go on.
func (m *machine) awaitHalt() halt {
	if m.err == nil {
		m.err = m.socket.SetDeadline(time.Now().Add(patience))
	}
	reply := m.receive()
	why := halt(reply[:min(len(reply), len(atBreakpoint))])
	if why == atBreakpoint {
		for _, address := range m.breakpoints {
			m.order("z1,%x,2", address)
		}
		m.breakpoints = nil
	}
	return why
}
