package settings

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"gopkg.in/yaml.v3"

	"zpost/internal/files/textfile"
	"zpost/internal/text/suggest"
)

// formatVersion is that of both kinds of file. A file without one has this.
const formatVersion = 1

// reader takes values out of a YAML file and keeps the first error. A nil node
// is a key that was left out.
type reader struct {
	path string
	err  error
}

type pair struct{ key, value *yaml.Node }

func open(path string) (*reader, *yaml.Node) {
	r := &reader{path: path}
	text, err := textfile.Read(path)
	if err != nil {
		r.err = err
		return r, nil
	}
	var root *yaml.Node
	for decoder := yaml.NewDecoder(strings.NewReader(withoutSurrogates(text))); r.err == nil; {
		var document yaml.Node
		switch err := decoder.Decode(&document); {
		case errors.Is(err, io.EOF):
			return r, root
		case err != nil:
			r.err = syntaxError(path, err)
		case len(document.Content) == 0 || isEmpty(document.Content[0]):
		case root != nil:
			r.fail(&document, "a second document starts here; remove the --- line")
		default:
			root = document.Content[0]
		}
	}
	return r, nil
}

// withoutSurrogates spells out the one escape that JSON has and YAML lacks.
func withoutSurrogates(text string) string {
	if !strings.Contains(text, `\u`) || !json.Valid([]byte(text)) {
		return text
	}
	escapes := regexp.MustCompile(`\\\\|(?i:\\ud[89ab]\w\w\\ud[c-f]\w\w)`)
	return escapes.ReplaceAllStringFunc(text, func(escape string) string {
		var character string
		if escape == `\\` || json.Unmarshal([]byte(`"`+escape+`"`), &character) != nil {
			return escape
		}
		return character
	})
}

func syntaxError(path string, err error) error {
	cause := strings.TrimPrefix(err.Error(), "yaml: ")
	if rest, hasLine := strings.CutPrefix(cause, "line "); hasLine {
		line, rest, _ := strings.Cut(rest, ": ")
		path, cause = path+":"+line, rest
	}
	return fmt.Errorf("%s: %s; write valid YAML in UTF-8 or UTF-16, indented with spaces", path, cause)
}

func isEmpty(node *yaml.Node) bool { return node == nil || node.ShortTag() == "!!null" }

func resolved(node *yaml.Node) *yaml.Node {
	if node.Kind == yaml.AliasNode {
		return node.Alias
	}
	return node
}

func (r *reader) fail(node *yaml.Node, format string, args ...any) {
	if r.err == nil {
		r.err = fmt.Errorf("%s:%d: %s", r.path, node.Line, fmt.Sprintf(format, args...))
	}
}

func (r *reader) unknown(node *yaml.Node, what string, known []string) {
	if r.err == nil {
		r.fail(node, "unknown %s %q; the nearest is %q", what, node.Value, strings.Join(suggest.Nearest(node.Value, known, 1), ""))
	}
}

// versioned is fields for the top of a file. The version comes first, as keys
// of a later format are no typing mistakes.
func (r *reader) versioned(root *yaml.Node, keys ...string) map[string]*yaml.Node {
	for _, p := range r.pairs(root, "the file") {
		if p.key.Value == "version" && strings.TrimSuffix(r.text(p.value, "version"), ".0") != strconv.Itoa(formatVersion) {
			r.fail(p.value, "this zpost reads version %d of the format, not %q; correct it, or upgrade zpost", formatVersion, p.value.Value)
		}
	}
	return r.fields(root, "the file", append(keys, "version")...)
}

func (r *reader) pairs(node *yaml.Node, what string) (pairs []pair) {
	if r.err != nil || isEmpty(node) {
		return nil
	}
	if node.Kind != yaml.MappingNode {
		r.fail(node, `%s must hold "key: value" lines`, what)
		return nil
	}
	lines := map[string]int{}
	for i := 0; i+1 < len(node.Content); i += 2 {
		key := resolved(node.Content[i])
		if first, repeated := lines[key.Value]; repeated {
			r.fail(key, "%q is already set on line %d; keep one of the two", key.Value, first)
		}
		lines[key.Value] = key.Line
		pairs = append(pairs, pair{key, resolved(node.Content[i+1])})
	}
	return pairs
}

func (r *reader) fields(node *yaml.Node, what string, keys ...string) map[string]*yaml.Node {
	fields := map[string]*yaml.Node{}
	for _, p := range r.pairs(node, what) {
		if !slices.Contains(keys, p.key.Value) {
			r.unknown(p.key, "key", keys)
		}
		fields[p.key.Value] = p.value
	}
	return fields
}

func (r *reader) require(node *yaml.Node, fields map[string]*yaml.Node, what string, keys ...string) {
	for _, key := range keys {
		if fields[key] == nil {
			r.fail(node, "%s has no %s; add a line \"%s: ...\"", what, key, key)
		}
	}
}

func (r *reader) items(node *yaml.Node, what string) (items []*yaml.Node) {
	if r.err != nil || isEmpty(node) {
		return nil
	}
	if node.Kind != yaml.SequenceNode {
		r.fail(node, `%s must be a list; start each item with "- "`, what)
		return nil
	}
	for _, item := range node.Content {
		items = append(items, resolved(item))
	}
	return items
}

// text refuses an empty value: "device:" with nothing behind it must not come
// to mean every device.
func (r *reader) text(node *yaml.Node, what string) string {
	switch {
	case node == nil:
		return ""
	case node.Kind != yaml.ScalarNode:
		r.fail(node, "%s must be one value, not a list or a map", what)
	case isEmpty(node) || strings.TrimSpace(node.Value) == "":
		r.fail(node, "%s is empty; give it a value, in quotes if that starts with & or #", what)
	}
	return node.Value
}
