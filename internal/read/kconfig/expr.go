package kconfig

import (
	"cmp"
	"slices"
	"strconv"
	"strings"
)

// Expr is a condition. The nil Expr is true.
type Expr struct {
	op          string // "&&", "||", "!", a comparison, or "" for a name
	name        string // a symbol, a constant, or an unexpanded $(...)
	left, right *Expr
}

// truth is ordered so that "and" is min and "or" is max.
type truth int

const (
	no truth = iota
	unknown
	yes
)

// maxTokens bounds the depth of an expression, and so of every walk over it.
const maxTokens = 2000

func named(name string) *Expr { return &Expr{name: name} }

// not, like and and or, never makes a nil operand.
func not(e *Expr) *Expr {
	if e == nil {
		return named("n")
	}
	return &Expr{op: "!", left: e}
}

func and(a, b *Expr) *Expr {
	if a == nil || b == nil {
		return cmp.Or(a, b)
	}
	return &Expr{op: "&&", left: a, right: b}
}

func or(a, b *Expr) *Expr {
	if a == nil || b == nil {
		return nil
	}
	return &Expr{op: "||", left: a, right: b}
}

// parseExpr reads all the tokens as one expression.
func parseExpr(tokens []string) *Expr {
	p := exprParser{tokens: tokens}
	if len(tokens) <= maxTokens {
		if e := p.disjunction(); !p.failed && len(p.tokens) == 0 {
			return e
		}
	}
	return named("$(" + strings.Join(tokens, " ") + ")") // which evaluates to unknown
}

type exprParser struct {
	tokens []string
	failed bool
}

func (p *exprParser) accept(token string) bool {
	found := len(p.tokens) > 0 && p.tokens[0] == token
	if found {
		p.tokens = p.tokens[1:]
	}
	return found
}

func (p *exprParser) disjunction() *Expr {
	e := p.conjunction()
	for p.accept("||") {
		e = or(e, p.conjunction())
	}
	return e
}

func (p *exprParser) conjunction() *Expr {
	e := p.factor()
	for p.accept("&&") {
		e = and(e, p.factor())
	}
	return e
}

func (p *exprParser) factor() *Expr {
	if p.accept("!") {
		return not(p.factor())
	}
	if p.accept("(") {
		e := p.disjunction()
		p.failed = !p.accept(")") || p.failed
		return e
	}
	e := p.name()
	for _, op := range [...]string{"=", "!=", "<", "<=", ">", ">="} {
		if p.accept(op) {
			return &Expr{op: op, left: e, right: p.name()}
		}
	}
	return e
}

func (p *exprParser) name() *Expr {
	if len(p.tokens) == 0 {
		p.failed = true
		return named("n")
	}
	e := named(p.tokens[0])
	p.tokens = p.tokens[1:]
	return e
}

func (e *Expr) isOpaque() bool { return strings.Contains(e.name, "$") }

func (e *Expr) eval(c Config) truth {
	if e == nil {
		return yes
	}
	var holds bool
	switch e.op {
	case "&&":
		return min(e.left.eval(c), e.right.eval(c))
	case "||":
		return max(e.left.eval(c), e.right.eval(c))
	case "!":
		return yes - e.left.eval(c)
	case "":
		if e.isOpaque() {
			return unknown
		}
		value := e.value(c)
		holds = value == "y" || value == "m"
	default:
		if e.left.isOpaque() || e.right.isOpaque() {
			return unknown
		}
		holds = compare(e.left.value(c), e.op, e.right.value(c))
	}
	if holds {
		return yes
	}
	return no
}

func (e *Expr) value(c Config) string {
	if value, ok := c[e.name]; ok {
		return value
	}
	_, notNumber := strconv.ParseInt(e.name, 0, 64)
	if notNumber == nil || e.name == "y" || e.name == "m" || strings.HasPrefix(e.name, `"`) {
		return strings.Trim(e.name, `"`)
	}
	return "n"
}

func compare(a, op, b string) bool {
	order := strings.Compare(a, b)
	if x, err := strconv.ParseInt(a, 0, 64); err == nil {
		if y, err := strconv.ParseInt(b, 0, 64); err == nil {
			order = cmp.Compare(x, y)
		}
	}
	switch {
	case op == "!=":
		return order != 0
	case order < 0:
		return op[0] == '<'
	case order > 0:
		return op[0] == '>'
	}
	return strings.HasSuffix(op, "=")
}

// wanted lists the symbols whose being on helps the condition to hold.
func (e *Expr) wanted() []string {
	switch {
	case e == nil:
		return nil
	case e.op == "&&" || e.op == "||":
		return slices.Concat(e.left.wanted(), e.right.wanted())
	case e.op == "" && !e.isOpaque():
		return []string{e.name}
	}
	return nil
}

// alternatives spells the operands of a chain of "||".
func (e *Expr) alternatives() []string {
	if e.op == "||" {
		return slices.Concat(e.left.alternatives(), e.right.alternatives())
	}
	return []string{e.String()}
}

// String spells the condition as Kconfig does.
func (e *Expr) String() string {
	if e == nil {
		return "y"
	}
	operand := func(part *Expr) string {
		if part.op == "||" && e.op != "||" || e.op == "!" && part.op != "" {
			return "(" + part.String() + ")"
		}
		return part.String()
	}
	switch e.op {
	case "":
		return e.name
	case "!":
		return "!" + operand(e.left)
	}
	return operand(e.left) + " " + e.op + " " + operand(e.right)
}
