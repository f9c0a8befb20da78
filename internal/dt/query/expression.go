package query

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"zpost/internal/text/escape"
	"zpost/internal/text/prose"
)

// unknownError is for an expression that may well be right, but that zpost cannot expand.
type unknownError struct{ error }

func unknownf(format string, args ...any) error { return unknownError{fmt.Errorf(format, args...)} }

// around may stand around an expression. The shell of Windows passes single quotes on.
const around = " \t\r\n;,'"

// IsExpression reports whether text starts as the call of a macro does.
func IsExpression(text string) bool {
	name, _, found := strings.Cut(text, "(")
	return found && isCapitals(strings.Trim(name, around))
}

func isWord(text string) bool { return text != "" && strings.IndexFunc(text, isSeparator) < 0 }

func isCapitals(word string) bool {
	return isWord(word) && word == strings.ToUpper(word) && word[0] >= 'A' && word != "_"
}

// decodeExpression expands an expression as the C preprocessor would.
func (g Generated) decodeExpression(text string) (Decoded, error) {
	text = strings.Trim(text, around)
	result, err := expander{Generated: g}.expand(text)
	if unknown, ok := errors.AsType[unknownError](err); ok {
		return Decoded{Macro: Macro{Name: text}, Problem: unknown, Unsure: true}, nil
	}
	result.IsNode = false // the answer is which node it is, and not all its macros
	return result, err
}

// splitCall splits "NAME(a, b)". The name is "" for text that is no call.
func splitCall(text string) (name string, args []string, err error) {
	name, rest, found := strings.Cut(text, "(")
	if name = strings.TrimSpace(name); !found || !isWord(name) {
		return "", nil, nil
	}
	depth, start, quoted := 0, 0, false
	for i, c := range rest {
		switch {
		case c == '"' || quoted:
			quoted = quoted != (c == '"')
		case c == '(':
			depth++
		case c == ')' && depth > 0:
			depth--
		case c == ',' && depth == 0:
			args, start = append(args, strings.TrimSpace(rest[start:i])), i+1
		case c == ')' && i < len(rest)-1:
			return "", nil, unknownf("zpost expands one macro at a time, and does not work out %q after it", strings.TrimSpace(rest[i+1:]))
		case c == ')':
			return name, append(args, strings.TrimSpace(rest[start:i])), nil
		}
	}
	return "", nil, fmt.Errorf("%s lacks its closing parenthesis; put the whole expression in quotes", text)
}

// expander expands the user's expression or, given the arguments, one of the forms.
type expander struct {
	Generated
	args []Decoded
}

func (x expander) expand(text string) (Decoded, error) {
	name, texts, err := splitCall(text)
	if err != nil {
		return Decoded{}, err
	}
	if name == "" {
		return x.word(text)
	}
	inForm := x.args != nil
	form, known := forms()[name]
	if !known && name != "DT_PATH" && !inForm {
		return Decoded{}, unknownMacro(name)
	}
	args := make([]Decoded, len(texts))
	for i, text := range texts {
		if args[i], err = x.expand(text); err != nil {
			return Decoded{}, err
		}
	}
	switch {
	case name == "DT_PATH":
		return x.path(args)
	case !known:
		return x.builtIn(name, args)
	case len(args) != countParameters(form) || slices.Contains(texts, ""):
		return Decoded{}, fmt.Errorf("%s takes %s; correct %s", name, prose.Count(countParameters(form), "argument"), text)
	}
	return expander{x.Generated, args}.expand(form)
}

func unknownMacro(name string) error {
	if general := strings.Replace(name, "_INST", "", 1); name == "DT_DRV_INST" || general != name && forms()[general] != "" {
		return unknownf("the value of %s is unknown, as it depends on the file's DT_DRV_COMPAT; name the node as DT_INST(NUMBER, COMPATIBLE)", name)
	}
	return unknownf("%s is unknown to zpost; give the DT_N_... name that the compiler makes of it", name)
}

func countParameters(form string) int {
	count := 0
	for strings.Contains(form, "$"+strconv.Itoa(count+1)) {
		count++
	}
	return count
}

func literal(text string) Decoded { return Decoded{Macro: Macro{Name: text, Value: text}} }

// word expands what is no call.
func (x expander) word(text string) (Decoded, error) {
	switch {
	case x.args != nil && len(text) == len("$1") && text[0] == '$':
		return x.args[text[1]-'1'], nil
	case x.args != nil && strings.Contains(text, "$"):
		return x.paste(text)
	case text == "DT_ROOT":
		return x.decodeName("DT_N")
	case text == "DT_INVALID_NODE":
		return literal("_"), nil
	case isWord(text) && isGenerated(text):
		return x.decodeName(text)
	}
	return literal(text), nil
}

// paste joins the arguments into a generated macro's name, and looks that up.
// An argument that does not exist stays as it is, so the name is the compiler's.
func (x expander) paste(word string) (Decoded, error) {
	pieces := strings.Split(word, "$")
	name := pieces[0]
	var failed *Decoded
	for _, piece := range pieces[1:] {
		arg := x.args[piece[0]-'1']
		switch {
		case arg.Problem != nil:
			arg.Value, failed = arg.Name, cmp.Or(failed, &arg)
		case !isWord(arg.Value):
			arg.Problem = fmt.Errorf("%s cannot be a part of a macro's name; write %s", arg.Value, escape.MacroName(strings.Trim(arg.Value, `&"`)))
			failed = cmp.Or(failed, &arg)
		case isCapitals(arg.Value) && !isGenerated(arg.Value) && Find(x.Tree, name+strings.ToLower(arg.Value)) == nil:
			return Decoded{}, unknownf("%s is unknown to zpost; if it is a macro of yours, write what it stands for", arg.Value)
		}
		name += arg.Value + piece[1:]
	}
	if failed != nil {
		failed.Name, failed.Value = name, ""
		return *failed, nil
	}
	result, err := x.decodeName(name)
	if target := Find(x.Tree, result.Value); isGenerated(result.Value) && target != nil {
		result.Node, result.Property = target, ""
	}
	return result, err
}

func (x expander) path(names []Decoded) (node Decoded, err error) {
	node, err = x.decodeName("DT_N")
	for i := 0; i < len(names) && err == nil; i++ {
		node, err = expander{x.Generated, []Decoded{node, names[i]}}.expand("DT_CHILD($1, $2)")
	}
	return node, err
}

// builtIn does what the forms cannot say by joining words.
func (x expander) builtIn(name string, args []Decoded) (Decoded, error) {
	result := args[0]
	switch name {
	case "has": // 1 if the macro is defined as 1, else 0
		if result.Value != "1" {
			result.Value, result.Problem, result.Unsure = "0", nil, false
		}
		return result, nil
	case "if":
		if result.Value == "1" {
			return args[1], nil
		}
		return args[2], nil
	case "either": // of two names, as releases differ
		if result.Problem != nil {
			result = args[1]
		}
		return result, nil
	}
	if i := slices.IndexFunc(args, func(arg Decoded) bool { return arg.Problem != nil }); i >= 0 {
		return args[i], nil
	}
	switch name {
	case "device": // of an ordinal
		result.Device, result.Value, result.Property = result.Node, "&__device_dts_ord_"+result.Value, ""
	case "gpio":
		result.Value = fmt.Sprintf("{.port = %s, .pin = %s, .dt_flags = %s}", result.Value, args[1].Value, args[2].Value)
	case "encoded": // the kernel's number for a line and its index
		return x.encoded(result, args[1].Value)
	}
	return result, nil
}

func (x expander) encoded(line Decoded, index string) (Decoded, error) {
	details, err := line.Node.Details()
	i, _ := strconv.Atoi(index) // a macro has it in its name
	switch {
	case err != nil:
		return line, err
	case x.SingleLevel || i >= len(details.Interrupts) || details.Interrupts[i].Level <= 1:
	case details.Interrupts[i].Encoded == nil:
		return line, unknownf("the number of this nested interrupt is unknown, as it depends on the build's .config; name the build directory")
	default:
		line.Value = strconv.FormatInt(*details.Interrupts[i].Encoded, 10)
	}
	return line, nil
}
