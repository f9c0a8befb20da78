// Package kobjects makes the kernel object table of a user-mode build: the list
// of addresses that the kernel accepts from user threads, each with its type.
//
// It stands in for the ELF step of Zephyr's gen_kobject_list.py and must give
// that script's table, blind spots included. What changes from tree to tree is
// read from the tree's own copy of the script.
package kobjects

import (
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"zpost/internal/files/textfile"
	"zpost/internal/read/pysource"
	"zpost/internal/text/escape"
)

// ErrUnknownScript means that zpost cannot be sure to give the same table as
// the tree's script. Running that script is then the safe course.
var ErrUnknownScript = errors.New("zpost cannot be sure to match this script")

// Script is what a Zephyr tree's gen_kobject_list.py says, as data.
type Script struct {
	path string
	// userMemoryOK has a key for each struct that is a kernel object, and says
	// whether it may lie where user threads can write.
	userMemoryOK   map[string]bool
	header, footer string // of gperf's input
	stackLenMacro  string

	followsTypedefs bool // also those that come before the type they name
	hasPinnedMemory bool
	hasFutexData    bool

	unfamiliar []string // definitions that zpost was not checked against
}

// ReadScript reads the script of the Zephyr tree at base. It never runs it.
func ReadScript(base string) (*Script, error) {
	path := filepath.Join(base, "scripts", "build", "gen_kobject_list.py")
	source, err := textfile.Read(path)
	if err != nil {
		return nil, fmt.Errorf("%w: %w", ErrUnknownScript, err)
	}
	return parseScript(path, source)
}

func parseScript(path, source string) (*Script, error) {
	s := &Script{path: path, stackLenMacro: "K_KERNEL_STACK_LEN"}
	statements, err := pysource.Parse([]byte(source))
	if err != nil {
		return nil, s.unknown(err.Error())
	}
	// Imports pass unread, so one of these that is missing may have moved to another file.
	required := []string{
		"find_kobjects", "write_gperf_table", "main", "parse_subsystems_list_file", "kobject_to_enum", "subsystem_to_enum",
		"analyze_die_struct", "analyze_die_const", "analyze_die_array", "analyze_typedef", "device_get_api_addr",
		"KobjectType", "ArrayType", "AggregateType", "AggregateTypeMember", "ConstType",
	}
	for _, d := range pysource.Definitions(statements) {
		required = slices.DeleteFunc(required, func(name string) bool { return name == d.Name })
		s.noteBehaviour(d)
		if !s.takeData(d) && !isFamiliar(d) {
			s.unfamiliar = append(s.unfamiliar, fmt.Sprintf("%s (line %d)", d.Name, d.Statements[0].Line))
		}
	}
	for _, name := range required {
		s.unfamiliar = append(s.unfamiliar, name+" (missing)")
	}
	switch {
	case s.userMemoryOK == nil:
		return nil, s.unknown(`its "kobjects" is not a plain list of types`)
	case s.header == "" || s.footer == "":
		return nil, s.unknown(`its "header" and "footer" are not plain strings`)
	}
	return s, nil
}

func (s *Script) unknown(why string) error {
	return fmt.Errorf("%s: %w: %s", s.path, ErrUnknownScript, why)
}

// Check returns nil if every part of the script that shapes the table is one
// that zpost was checked against. Otherwise the error wraps ErrUnknownScript.
func (s *Script) Check() error {
	const shown = 3
	if len(s.unfamiliar) == 0 {
		return nil
	}
	names := strings.Join(s.unfamiliar[:min(len(s.unfamiliar), shown)], ", ")
	if more := len(s.unfamiliar) - shown; more > 0 {
		names += fmt.Sprintf(" and %d more", more)
	}
	return s.unknown("it differs from every known release in " + names)
}

// noteBehaviour looks for the marks of what came and went between releases.
func (s *Script) noteBehaviour(d pysource.Definition) {
	mentions := func(text string) bool {
		return slices.ContainsFunc(d.Statements, func(statement pysource.Statement) bool {
			return slices.ContainsFunc(statement.Tokens, func(t pysource.Token) bool { return strings.Contains(t.Text, text) })
		})
	}
	switch d.Name {
	case "analyze_typedef":
		s.followsTypedefs = mentions("TypedefType")
	case "find_kobjects":
		s.hasPinnedMemory = mentions(pinnedStart)
		s.hasFutexData = mentions("futex_data")
	case "write_gperf_table":
		if mentions("Z_KERNEL_STACK_LEN") {
			s.stackLenMacro = "Z_KERNEL_STACK_LEN"
		}
	}
}

// takeData reports whether d is the first assignment of one of the script's
// constants, in a form that can be read without running it.
func (s *Script) takeData(d pysource.Definition) bool {
	tokens := d.Statements[0].Tokens
	if len(tokens) < 3 || tokens[1].Text != "=" {
		return false
	}
	switch value := tokens[2:]; {
	case d.Name == "kobjects" && s.userMemoryOK == nil:
		s.userMemoryOK = parseTypes(value)
		return s.userMemoryOK != nil
	case d.Name == "header" && s.header == "":
		s.header = plainString(value)
		return s.header != ""
	case d.Name == "footer" && s.footer == "":
		s.footer = plainString(value)
		return s.footer != ""
	}
	return false
}

func plainString(tokens []pysource.Token) string {
	if t := tokens[0]; len(tokens) == 1 && t.Kind == pysource.String && t.Prefix == "" && !strings.Contains(t.Text, `\`) {
		return t.Text
	}
	return ""
}

// parseTypes reads a list of pairs or a dict, in which a name has three values:
// a Kconfig option or None, whether user memory may hold it, and whether it can
// be allocated. It returns nil for anything else.
func parseTypes(tokens []pysource.Token) map[string]bool {
	if tokens[0].Text == "OrderedDict" {
		tokens = tokens[1:]
	}
	var items []pysource.Token
	for _, t := range tokens {
		if t.Kind != pysource.Mark || !strings.Contains("()[]{},:", t.Text) {
			items = append(items, t)
		}
	}
	if len(items) == 0 || len(items)%4 != 0 {
		return nil
	}
	isBool := func(t pysource.Token) bool { return t.Kind == pysource.Word && (t.Text == "True" || t.Text == "False") }
	types := map[string]bool{}
	for row := range slices.Chunk(items, 4) {
		name := plainString(row[:1])
		if !escape.IsCIdentifier(name) || row[1].Kind != pysource.String && row[1].Text != "None" || !isBool(row[2]) || !isBool(row[3]) {
			return nil
		}
		types[name] = row[2].Text == "True"
	}
	return types
}
