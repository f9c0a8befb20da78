package main

import (
	"bufio"
	"encoding/hex"
	"fmt"
	"io"
	"slices"
	"strings"
)

// A debugger speaks GDB's remote protocol to QEMU. After an error it does nothing more.
type debugger struct {
	link    io.Writer
	replies *bufio.Reader
	err     error
}

// packetData is how many bytes of memory fit one of QEMU's packets, with room to spare.
const packetData = 2000

func (d *debugger) send(packet string) {
	var sum byte
	for _, c := range []byte(packet) {
		sum += c
	}
	d.sendRaw(fmt.Sprintf("$%s#%02x", packet, sum))
}

func (d *debugger) sendRaw(text string) {
	if d.err == nil {
		_, d.err = io.WriteString(d.link, text)
	}
}

// receive ignores the checksum, as a local socket loses nothing.
func (d *debugger) receive() (packet string) {
	if d.err == nil {
		_, d.err = d.replies.ReadString('$')
	}
	if d.err == nil {
		packet, d.err = d.replies.ReadString('#')
	}
	d.sendRaw("+")
	return strings.TrimSuffix(packet, "#")
}

func (d *debugger) ask(format string, args ...any) string {
	d.send(fmt.Sprintf(format, args...))
	return d.receive()
}

// order is ask for a packet that has no other answer than OK.
func (d *debugger) order(format string, args ...any) {
	if reply := d.ask(format, args...); d.err == nil && reply != "OK" {
		d.err = fmt.Errorf("QEMU answers %q to %.20q", reply, fmt.Sprintf(format, args...))
	}
}

func (d *debugger) write(address uint64, data []byte) {
	for part := range slices.Chunk(data, packetData) {
		d.order("M%x,%x:%x", address, len(part), part)
		address += uint64(len(part))
	}
}

// read takes memory as the core sees it. Where its protection unit forbids that, it asks the bus.
func (d *debugger) read(s region) []byte {
	data := make([]byte, s.Size)
	address := s.Address
	for part := range slices.Chunk(data, packetData) {
		reply := d.ask("m%x,%x", address, len(part))
		if len(reply) != 2*len(part) {
			d.order("Qqemu.PhyMemMode:1")
			reply = d.ask("m%x,%x", address, len(part))
			d.order("Qqemu.PhyMemMode:0")
		}
		got, err := hex.DecodeString(reply)
		if d.err == nil && (err != nil || len(got) != len(part)) {
			d.err = fmt.Errorf("QEMU cannot read %#x: it answers %.20q", address, reply)
		}
		copy(part, got)
		address += uint64(len(part))
	}
	return data
}
