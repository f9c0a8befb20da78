package apisections

import (
	"bytes"
	"cmp"
	_ "embed"
	"fmt"
	"maps"
	"slices"
	"strconv"

	"zpost/elfparse"
	"zpost/internal/text/escape"
)

//go:embed enum_macros.h.in
var enumMacros string

// EnumDevice is a device for [Catalog.EnumHeader].
type EnumDevice struct {
	Device elfparse.Device
	API    API
	// NodePath and NodeID, the DT_N_S_... name, are empty without a node.
	NodePath, NodeID string
}

func (d *EnumDevice) title() string { return cmp.Or(d.NodePath, d.Device.Name, d.Device.Symbol.Name) }

// globalSymbol returns the name by which any file can refer to the device, or
// "". The binding in the image does not tell, as LTO makes global symbols local.
func (d *EnumDevice) globalSymbol() string {
	name := elfparse.SourceName(d.Device.Symbol.Name)
	if name == "__device_dts_ord_"+strconv.Itoa(d.Device.Ordinal) {
		return name
	}
	return ""
}

// EnumHeader returns the device enumeration header: C and C++ macros that list
// the devices by class. A device also counts under each class that its own
// extends, and one without a class is left out. Within a class the order is by
// node path, then by name for the devices without a node.
func (c *Catalog) EnumHeader(devices []EnumDevice) ([]byte, error) {
	w := newEnumWriter(c.options)
	for _, class := range c.classes {
		w.members[class.Name] = nil
	}
	for i := range devices {
		if d := &devices[i]; d.API.Class != "" {
			w.devices = append(w.devices, d)
		}
	}
	slices.SortStableFunc(w.devices, compareEnumDevices)
	for _, d := range w.devices {
		for _, class := range append([]string{d.API.Class}, d.API.Parents...) {
			w.members[class] = append(w.members[class], d)
		}
	}
	if err := w.declare(c.image); err != nil {
		return nil, err
	}
	header, err := w.finish(false)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", c.image.Path(), err)
	}
	return header, nil
}

// EnumStub returns the header for the first link, before any device is known.
// Its loops are empty and its counts are 0. Each class that options name gets a
// DE_CNT_ macro, as it does in the real header.
func EnumStub(options Options) ([]byte, error) {
	w := newEnumWriter(options)
	// Unlike a null pointer, its address draws no warning wherever it is used.
	w.declarations.WriteString("extern const struct device z_de_no_device __attribute__((__weak__));\n")
	return w.finish(true)
}

func compareEnumDevices(a, b *EnumDevice) int {
	if (a.NodePath == "") != (b.NodePath == "") {
		return cmp.Compare(b.NodePath, a.NodePath)
	}
	// Of several devices on one node, the one that DEVICE_DT_GET finds is first.
	return cmp.Or(cmp.Compare(a.NodePath, b.NodePath), cmp.Compare(b.globalSymbol(), a.globalSymbol()),
		cmp.Compare(a.Device.Name, b.Device.Name), cmp.Compare(a.Device.Symbol.Name, b.Device.Symbol.Name))
}

type enumWriter struct {
	devices []*EnumDevice
	members map[string][]*EnumDevice // by class, in index order
	objects map[*EnumDevice]string   // the C expression for each device's struct

	declarations, macros bytes.Buffer
	owners               map[string]string // what each generated name stands for
	clash                error
}

func newEnumWriter(options Options) *enumWriter {
	w := &enumWriter{members: map[string][]*EnumDevice{}, objects: map[*EnumDevice]string{}, owners: map[string]string{}}
	for structType := range options.Tagged {
		w.members[className(structType)] = nil
	}
	for _, class := range slices.AppendSeq(slices.Collect(maps.Values(options.Types)), maps.Values(options.Symbols)) {
		w.members[class] = nil
	}
	return w
}

// declare makes each device reachable: by its symbol, or else by its place in the list.
func (w *enumWriter) declare(img *elfparse.Image) error {
	var local []*EnumDevice
	for _, d := range w.devices {
		symbol, mutable := d.globalSymbol(), d.Device.Handle == 0
		switch {
		case symbol != "" && mutable:
			fmt.Fprintf(&w.declarations, "extern struct device %s;\n", symbol)
		case symbol != "":
			fmt.Fprintf(&w.declarations, "extern const struct device %s;\n", symbol)
		case mutable:
			return fmt.Errorf("%s: no other file can refer to the mutable device %s; define it with DEVICE_DT_DEFINE", img.Path(), d.title())
		default:
			local = append(local, d)
		}
		w.objects[d] = symbol
	}
	if len(local) == 0 {
		return nil
	}
	start, err := img.DeviceListStart()
	if err != nil {
		return err
	}
	listed, err := img.Devices()
	if err != nil {
		return err
	}
	fmt.Fprintf(&w.declarations, deviceListDeclaration, escape.CString(start.Name), len(listed))
	for _, d := range local {
		w.objects[d] = fmt.Sprintf("Z_DE_LISTED(%d, %d)", d.Device.Handle-1, d.Device.Symbol.Addr-start.Addr)
	}
	return nil
}

// The list has a name of our own, because releases declare theirs with
// differing types. C has no arrays of a struct that is not yet complete, and
// C++ has no casts in constant expressions, so each has its own form.
const deviceListDeclaration = `
/* A device without a node has a file-local symbol, and is reached through the device list. */
#ifdef __cplusplus
extern const struct device z_de_device_list[%[2]d] __asm__(%[1]s);
#define Z_DE_LISTED(index, offset) (z_de_device_list[index])
#else
extern const char z_de_device_list[] __asm__(%[1]s) __attribute__((__aligned__(sizeof(void *))));
#define Z_DE_LISTED(index, offset) (*(const struct device *)(const void *)(z_de_device_list + offset))
#endif
`

// claim reserves a name, and records the first one that two things need.
func (w *enumWriter) claim(name, owner string) {
	if earlier, taken := w.owners[name]; taken && w.clash == nil {
		w.clash = fmt.Errorf("%s and %s would both become the C identifier %s; rename one of them", earlier, owner, name)
	}
	w.owners[name] = owner
}

func (w *enumWriter) define(name, owner, value string) {
	w.claim(name, owner)
	fmt.Fprintf(&w.macros, "#define %s %s\n", name, value)
}

func (w *enumWriter) defineLoop(name string, tokens []string) {
	w.macros.WriteString("#define " + name + "(fn)")
	for _, token := range tokens {
		w.macros.WriteString(" \\\n\tfn(" + token + ")")
	}
	w.macros.WriteByte('\n')
}

// class defines the macros of a class and returns the token of each member.
func (w *enumWriter) class(name string) (tokens []string) {
	id, owner := escape.CToken(name), fmt.Sprintf("the class %q", name)
	key := "DE_E_" + id
	members := w.members[name]
	fmt.Fprintf(&w.macros, "\n/* Class %s */\n", escape.CComment(name))
	w.define("DE_CNT_"+id, owner, strconv.Itoa(len(members)))
	w.claim(key, owner)
	for i := range members {
		tokens = append(tokens, key+"_"+strconv.Itoa(i))
	}
	w.defineLoop("DE_FOREACH_"+id, tokens)
	if len(members) > 0 {
		w.define("Z_COUNT_"+key, owner, "~, DE_CNT_"+id)
		w.define("Z_LOOP_"+key, owner, "~, DE_FOREACH_"+id)
	}
	for i, d := range members {
		fmt.Fprintf(&w.macros, "\n/* %s */\n", escape.CComment(d.title()))
		w.define(tokens[i]+"_SYM", owner, w.objects[d])
		w.define(tokens[i]+"_CLASS", owner, id)
		w.define(tokens[i]+"_KEY", owner, key)
		w.define(tokens[i]+"_INDEX", owner, strconv.Itoa(i))
		w.define(tokens[i]+"_DT_NODE", owner, cmp.Or(escape.CToken(d.NodeID), "DT_INVALID_NODE"))
	}
	return tokens
}

func (w *enumWriter) finish(stub bool) ([]byte, error) {
	var all []string
	own := make(map[*EnumDevice]string, len(w.devices))
	for _, name := range slices.Sorted(maps.Keys(w.members)) {
		for i, token := range w.class(name) {
			if d := w.members[name][i]; d.API.Class == name {
				all, own[d] = append(all, token), token
			}
		}
	}
	w.macros.WriteString("\n/* Every device once, under its own class */\n")
	w.defineLoop("DE_FOREACH", all)
	for i, d := range w.devices {
		if d.NodePath != "" && (i == 0 || w.devices[i-1].NodePath != d.NodePath) {
			w.define("DE_DT_RL_"+escape.CToken(d.NodeID), "the node "+d.NodePath, own[d])
		}
	}
	if w.clash != nil {
		return nil, w.clash
	}
	isStub := 0
	if stub {
		isStub = 1
	}
	return fmt.Appendf(nil, enumFrame, isStub, enumMacros, w.declarations.Bytes(), w.macros.Bytes()), nil
}

const enumFrame = `/* The linked devices by API class. Generated by zpost gen enum; do not edit. */
#ifndef ZPOST_DEVICE_ENUM_H_
#define ZPOST_DEVICE_ENUM_H_

/* 1 in the header for the first link, which knows no devices. */
#define DEVICE_ENUM_IS_STUB %d

%s
#ifdef __cplusplus
extern "C" {
#endif

struct device;

%s
#ifdef __cplusplus
}
#endif
%s
#endif
`
