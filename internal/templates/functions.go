package templates

import (
	"errors"
	"fmt"
	"math/big"
	"strings"
	"text/template"

	"zpost/internal/devicetree"
	"zpost/internal/dtquery"
	"zpost/internal/escape"
)

// functions is the template language beyond Go's own; see docs/templates.md.
func (r *renderer) functions() template.FuncMap {
	tree := r.build.Tree
	return template.FuncMap{
		"instances": r.instances,
		"nodes":     func() List { return wrapAll(r, tree.Nodes) },
		"node": func(name string) (Node, error) {
			n, err := dtquery.FindNode(tree, name)
			return Node{r, n}, err
		},
		"hasNode": func(name string) bool { return dtquery.Find(tree, name) != nil },
		"expand":  func(n Node, text string) (string, error) { return n.Expand(text) },
		"devices": r.devices,

		"config":    r.config,
		"configInt": r.configInt,
		"hasConfig": r.hasConfig,
		"enabled":   r.enabled,
		"cache":     r.cache,
		"hasCache":  r.hasCache,

		"include":     func(name string, dot ...any) (string, error) { return r.include(name, false, dot) },
		"includeOnce": func(name string, dot ...any) (string, error) { return r.include(name, true, dot) },
		"warning": func(format string, arguments ...any) string {
			r.Warnings = append(r.Warnings, r.describe("warning: ", message(format, arguments)))
			return ""
		},
		"error": func(format string, arguments ...any) (string, error) {
			return "", errors.New(message(format, arguments))
		},

		"ident":     eachText(identifier),
		"upper":     eachText(strings.ToUpper),
		"lower":     eachText(strings.ToLower),
		"cstring":   eachText(escape.CString),
		"ccomment":  eachText(escape.CComment),
		"markdown":  eachText(escape.Markdown),
		"csv":       eachText(csvField),
		"hex":       hex,
		"join":      join,
		"list":      func(items ...any) List { return items },
		"hasPrefix": func(prefix, text string) bool { return strings.HasPrefix(text, prefix) },
		"hasSuffix": func(suffix, text string) bool { return strings.HasSuffix(text, suffix) },
		"replace":   func(old, replacement, text string) string { return strings.ReplaceAll(text, old, replacement) },
		"add":       arithmetic((*big.Int).Add),
		"sub":       arithmetic((*big.Int).Sub),
		"mul":       arithmetic((*big.Int).Mul),
		"bitAnd":    arithmetic((*big.Int).And),
		"bitOr":     arithmetic((*big.Int).Or),
		"div":       divide,
		"index":     index,
	}
}

// instances returns the enabled nodes of a compatible, by instance number.
func (r *renderer) instances(compatible string) List {
	list := List{}
	for _, n := range dtquery.Instances(r.build.Tree, compatible) {
		if n.Enabled() {
			list = append(list, Node{r, n})
		}
	}
	return list
}

// message formats like printf, but leaves a lone text as it is.
func message(format string, arguments []any) string {
	if len(arguments) == 0 {
		return format
	}
	return fmt.Sprintf(format, arguments...)
}

// each applies f to a value or, if that is a list, to its items.
func each(value any, f func(any) (string, error)) (any, error) {
	list, ok := value.(List)
	if !ok {
		return f(value)
	}
	converted := make(List, len(list))
	for i, item := range list {
		var err error
		if converted[i], err = each(item, f); err != nil {
			return nil, err
		}
	}
	return converted, nil
}

func eachText(f func(string) string) func(any) (any, error) {
	return func(value any) (any, error) {
		return each(value, func(item any) (string, error) { return f(fmt.Sprint(item)), nil })
	}
}

// identifier makes a C identifier of any text, and of a devicetree name the one that Zephyr makes.
func identifier(text string) string {
	name := dtquery.Token(strings.ToLower(text))
	if !escape.IsCIdentifier(name) {
		return "_" + name
	}
	return name
}

func csvField(text string) string {
	text = escape.Spreadsheet(text)
	if strings.ContainsAny(text, `",;`) {
		return `"` + strings.ReplaceAll(text, `"`, `""`) + `"`
	}
	return text
}

func hex(value any) (any, error) {
	return each(value, func(item any) (string, error) {
		n, err := integer(item)
		return fmt.Sprintf("%#x", n), err
	})
}

func integer(value any) (*big.Int, error) {
	switch v := value.(type) {
	case int:
		return big.NewInt(int64(v)), nil
	case int64:
		return big.NewInt(v), nil
	case uint64:
		return new(big.Int).SetUint64(v), nil
	case *big.Int:
		return v, nil
	}
	return nil, fmt.Errorf("%.80q is not an integer", fmt.Sprint(value))
}

// arithmetic makes an exact operation on two integers of any Go type.
func arithmetic(operation func(result, a, b *big.Int) *big.Int) func(a, b any) (any, error) {
	const widest = 256 // bits; repeated squaring would fill the memory
	return func(a, b any) (any, error) {
		x, err := integer(a)
		if err != nil {
			return nil, err
		}
		y, err := integer(b)
		if err != nil {
			return nil, err
		}
		result := operation(new(big.Int), x, y)
		if result.BitLen() > widest {
			return nil, fmt.Errorf("the result is wider than the limit of %d bits", widest)
		}
		return dtquery.Narrow(result), nil
	}
}

func divide(a, b any) (any, error) {
	if divisor, err := integer(b); err == nil && divisor.Sign() == 0 {
		return nil, errors.New("division by zero")
	}
	return arithmetic((*big.Int).Quo)(a, b)
}

// index replaces Go's function of that name, which gives "<no value>" for a missing key.
func index(value any, keys ...any) (any, error) {
	for _, key := range keys {
		switch v := value.(type) {
		case Record:
			name := fmt.Sprint(key)
			if value = v[name]; value == nil {
				value = v[devicetree.Identifier(name)]
			}
			if value == nil {
				return nil, fmt.Errorf("no entry is named %q", name)
			}
		case List:
			i, err := integer(key)
			if err != nil || i.Sign() < 0 || i.Cmp(big.NewInt(int64(len(v)))) >= 0 {
				return nil, fmt.Errorf("a list of %d has no item %v", len(v), key)
			}
			value = v[i.Int64()]
		default:
			return nil, fmt.Errorf("%.80q is not a list or a record", fmt.Sprint(value))
		}
	}
	return value, nil
}
