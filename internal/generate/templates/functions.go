package templates

import (
	"cmp"
	"errors"
	"fmt"
	"math/big"
	"strings"
	"text/template"

	"zpost/internal/dt"
	"zpost/internal/dt/query"
	"zpost/internal/text/escape"
)

// functions is the template language beyond Go's own; see docs/templates.md.
func (r *renderer) functions() template.FuncMap {
	tree := r.source.Tree
	return template.FuncMap{
		"instances": r.instances,
		"nodes":     func() List { return wrapAll(r, tree.Nodes) },
		"node": func(name string) (Node, error) {
			n, err := query.FindNode(tree, name)
			return Node{r, n}, err
		},
		"hasNode": func(name string) bool { return query.Find(tree, name) != nil },
		"expand":  Node.Expand,
		"devices": r.devices,

		"config":    r.config,
		"configInt": r.configInt,
		"hasConfig": r.hasConfig,
		"enabled":   r.enabled,
		"cache":     r.cache,
		"hasCache":  r.hasCache,

		"include":     func(name string, dot ...any) (string, error) { return r.include(name, false, dot) },
		"includeOnce": func(name string, dot ...any) (string, error) { return r.include(name, true, dot) },
		"warning":     r.warn,
		"error": func(format string, arguments ...any) (string, error) {
			message, err := r.message(format, arguments)
			return "", cmp.Or(err, errors.New(message))
		},

		"print":    r.printer(fmt.Sprint),
		"println":  r.printer(fmt.Sprintln),
		"html":     r.printer(template.HTMLEscaper),
		"js":       r.printer(template.JSEscaper),
		"urlquery": r.printer(template.URLQueryEscaper),
		"printf":   r.printf,

		"ident":     r.eachText(identifier),
		"upper":     r.eachText(strings.ToUpper),
		"lower":     r.eachText(strings.ToLower),
		"cstring":   r.eachText(escape.CString),
		"ccomment":  r.eachText(escape.CComment),
		"markdown":  r.eachText(escape.Markdown),
		"csv":       r.eachText(csvField),
		"hex":       r.each(hex),
		"join":      r.join,
		"list":      r.list,
		"hasPrefix": func(prefix, text string) bool { return strings.HasPrefix(text, prefix) },
		"hasSuffix": func(suffix, text string) bool { return strings.HasSuffix(text, suffix) },
		"replace":   r.replace,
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
	for _, n := range query.Instances(r.source.Tree, compatible) {
		if n.Enabled() {
			list = append(list, Node{r, n})
		}
	}
	r.spent += itemSize * len(list)
	if len(list) == 0 { // then it has tried every spelling
		r.taken += len(r.source.Tree.Compatibles) / compatiblesPerStep
	}
	return list
}

func (r *renderer) warn(format string, arguments ...any) (string, error) {
	message, err := r.message(format, arguments)
	if err != nil {
		return "", err
	}
	switch {
	case len(r.Warnings) > maxWarnings:
		return "", nil
	case len(r.Warnings) == maxWarnings:
		message = fmt.Sprintf("further warnings are left out, past the limit of %d", maxWarnings)
	}
	r.Warnings = append(r.Warnings, r.describe("warning: ", message))
	return "", r.spend(len(message))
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
		x, errA := integer(a)
		y, errB := integer(b)
		if err := cmp.Or(errA, errB); err != nil {
			return nil, err
		}
		result := operation(new(big.Int), x, y)
		if result.BitLen() > widest {
			return nil, fmt.Errorf("the result is wider than the limit of %d bits", widest)
		}
		return dt.Narrow(result), nil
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
				value = v[escape.MacroName(name)]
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
