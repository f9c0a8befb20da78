// Package settings reads the files that a project keeps for zpost: zpost.yaml and
// baselines. Both are read strictly, since a mistyped key that did nothing
// would leave a check weaker than its owner believes.
package settings

import (
	"os"
	"path/filepath"
	"slices"

	"gopkg.in/yaml.v3"
)

// Off is the severity that turns a rule off.
const Off = "off"

// File is the content of a zpost.yaml. The zero value stands for no file.
type File struct {
	Path string
	// Severities maps a rule to "error", "warning", "note" or [Off].
	Severities map[string]string
	Ignores    []Ignore
	// ClassTypes and ClassSymbols map API struct types and symbols to classes.
	ClassTypes, ClassSymbols map[string]string
}

// Ignore accepts findings of one rule: all of them, or those that match
// Device and Subject where these are set.
type Ignore struct {
	Rule, Device, Subject, Reason string
}

// Find returns the zpost.yaml in the first of dirs that has one, or "".
func Find(dirs ...string) string {
	for _, dir := range dirs {
		path := filepath.Join(dir, "zpost.yaml")
		if info, err := os.Stat(path); dir != "" && err == nil && !info.IsDir() {
			return path
		}
	}
	return ""
}

// Load reads the zpost.yaml at path, which may name only the given rules.
func Load(path string, rules []string) (*File, error) {
	r, root := open(path)
	top := r.versioned(root, "severities", "ignore", "classes")
	file := &File{Path: path, Severities: map[string]string{}}
	for _, p := range r.pairs(top["severities"], "severities") {
		rule := r.oneOf(p.key, "rule", rules)
		file.Severities[rule] = r.oneOf(p.value, "severity", []string{"error", "warning", "note", Off})
	}
	for _, item := range r.items(top["ignore"], "ignore") {
		file.Ignores = append(file.Ignores, r.ignore(item, rules))
	}
	classes := r.fields(top["classes"], "classes", "types", "symbols")
	file.ClassTypes, file.ClassSymbols = r.names(classes["types"], "types"), r.names(classes["symbols"], "symbols")
	if r.err != nil {
		return nil, r.err
	}
	return file, nil
}

func (r *reader) ignore(item *yaml.Node, rules []string) Ignore {
	const what = "an item of ignore"
	fields := r.fields(item, what, "rule", "device", "subject", "reason")
	r.require(item, fields, what, "rule", "reason")
	return Ignore{
		Rule:    r.oneOf(fields["rule"], "rule", rules),
		Device:  r.text(fields["device"], "device"),
		Subject: r.text(fields["subject"], "subject"),
		Reason:  r.text(fields["reason"], "reason"),
	}
}

func (r *reader) names(node *yaml.Node, what string) map[string]string {
	classes := map[string]string{}
	for _, p := range r.pairs(node, what) {
		classes[r.text(p.key, "a name")] = r.text(p.value, "the class of "+p.key.Value)
	}
	return classes
}

func (r *reader) oneOf(node *yaml.Node, what string, allowed []string) string {
	value := r.text(node, what)
	if node != nil && !slices.Contains(allowed, value) {
		r.unknown(node, what, allowed)
	}
	return value
}
