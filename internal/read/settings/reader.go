package settings

import (
	"cmp"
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
	// remake is the cure for every fault in a file that zpost wrote as JSON, or "" for YAML.
	remake string
	err    error
}

type pair struct{ key, value *yaml.Node }

// open returns the top of the file.
func (r *reader) open() *yaml.Node {
	text, err := textfile.Read(r.path)
	if err != nil {
		r.err = err
		return nil
	}
	var root *yaml.Node
	for decoder := yaml.NewDecoder(strings.NewReader(withoutSurrogates(text))); r.err == nil; {
		var document yaml.Node
		switch err := decoder.Decode(&document); {
		case errors.Is(err, io.EOF):
			return root
		case err != nil:
			r.err = r.syntaxError(text, err)
		case len(document.Content) == 0 || isEmpty(document.Content[0]):
		case root != nil:
			r.fail(&document, "a second document starts here", "remove the --- line")
		default:
			root = document.Content[0]
		}
	}
	return nil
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

func (r *reader) syntaxError(text string, err error) error {
	if r.remake != "" {
		if broken, ok := errors.AsType[*json.SyntaxError](json.Unmarshal([]byte(text), new(json.RawMessage))); ok {
			line := 1 + strings.Count(text[:max(0, broken.Offset-1)], "\n")
			return fmt.Errorf("%s:%d: not valid JSON: %w; %s", r.path, line, broken, r.remake)
		}
	}
	place, cause := r.path, strings.TrimPrefix(err.Error(), "yaml: ")
	if rest, hasLine := strings.CutPrefix(cause, "line "); hasLine {
		line, rest, _ := strings.Cut(rest, ": ")
		place, cause = place+":"+line, rest
	}
	cure := "write valid YAML in UTF-8 or UTF-16, indented with spaces"
	if regexp.MustCompile(`(?m)[:\[,-] *\*[*/.]`).MatchString(text) {
		cure = "put a pattern that starts with * in quotes, and " + cure
	}
	if strings.Contains(text, "\u00a0") {
		cure = "replace each no-break space, as a web page leaves them, and " + cure
	}
	return fmt.Errorf("%s: %s; %s", place, cause, cmp.Or(r.remake, cure))
}

func isEmpty(node *yaml.Node) bool { return node == nil || node.ShortTag() == "!!null" }

func resolved(node *yaml.Node) *yaml.Node {
	if node.Kind == yaml.AliasNode {
		return node.Alias
	}
	return node
}

func (r *reader) fail(node *yaml.Node, problem, cure string) {
	if r.err == nil {
		r.err = fmt.Errorf("%s:%d: %s; %s", r.path, node.Line, problem, cmp.Or(r.remake, cure))
	}
}

func (r *reader) unknown(node *yaml.Node, what string, known []string) {
	cure := "choose from " + strings.Join(known, ", ")
	if near := suggest.Nearest(node.Value, known, 1); len(near) > 0 {
		cure = fmt.Sprintf("the nearest is %q", near[0])
	}
	r.fail(node, fmt.Sprintf("unknown %s %q", what, node.Value), cure)
}

// versioned is fields for the top of a file. The version comes first, as keys
// of a later format are no typing mistakes.
func (r *reader) versioned(root *yaml.Node, keys ...string) map[string]*yaml.Node {
	for _, p := range r.pairs(root, "the file") {
		if p.key.Value == "version" && strings.TrimSuffix(r.text(p.value, "version"), ".0") != strconv.Itoa(formatVersion) {
			r.fail(p.value, fmt.Sprintf("this zpost reads version %d of the format, not %q", formatVersion, p.value.Value), "correct it, or upgrade zpost")
		}
	}
	return r.fields(root, "the file", append(keys, "version")...)
}

func (r *reader) pairs(node *yaml.Node, what string) (pairs []pair) {
	if r.err != nil || isEmpty(node) {
		return nil
	}
	if node.Kind != yaml.MappingNode {
		r.fail(node, what+" must hold keys with values", `write "key: value" lines`)
		return nil
	}
	lines := map[string]int{}
	for i := 0; i+1 < len(node.Content); i += 2 {
		key := resolved(node.Content[i])
		if first, repeated := lines[key.Value]; repeated {
			r.fail(key, fmt.Sprintf("%q is already set on line %d", key.Value, first), "keep one of the two")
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
			r.fail(node, what+" has no "+key, `add a line "`+key+`: ..."`)
		}
	}
}

func (r *reader) items(node *yaml.Node, what string) (items []*yaml.Node) {
	if r.err != nil || isEmpty(node) {
		return nil
	}
	if node.Kind != yaml.SequenceNode {
		r.fail(node, what+" must be a list", `start each item with "- "`)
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
		r.fail(node, what+" must be one value, not a list or a map", "give it a single word or text")
	case isEmpty(node) || strings.TrimSpace(node.Value) == "":
		r.fail(node, what+" is empty", "give it a value, in quotes if that starts with & or #")
	}
	return node.Value
}
