package isatest

import (
	"fmt"
	"strings"

	"zpost/internal/code/isa"
)

// Describe writes what an instruction does on one line, such as "if flags ==: r0 = r1 + 4; jump r2".
func Describe(in isa.Instruction) string {
	if in.Size == 0 {
		return "invalid"
	}
	var steps []string
	for _, op := range in.Ops {
		steps = append(steps, step(op))
	}
	switch in.Flow {
	case isa.Jump:
		steps = append(steps, "jump "+operand(in.Target))
	case isa.Call:
		steps = append(steps, "call "+operand(in.Target)+" link "+operand(isa.R(in.Link)))
	case isa.Return:
		steps = append(steps, "return "+operand(in.Target))
	case isa.Stop:
		steps = append(steps, "stop")
	}
	if in.State != 0 {
		steps = append(steps, fmt.Sprintf("state %#x", in.State))
	}
	text := strings.Join(steps, "; ")
	if in.If.Cond != isa.Always {
		return "if " + test(in.If.Cond, in.If.A, in.If.B) + ": " + text
	}
	return text
}

func operand(o isa.Operand) string {
	name := fmt.Sprintf("r%d", o.Reg)
	switch o.Reg {
	case isa.None:
		if o.Add >= -256 && o.Add <= 256 {
			return fmt.Sprint(o.Add)
		}
		return fmt.Sprintf("%#x", o.Add)
	case isa.Temp:
		name = "t"
	case isa.Temp2:
		name = "u"
	}
	if o.Add != 0 {
		return fmt.Sprintf("%s%+d", name, o.Add)
	}
	return name
}

func test(cond isa.Cond, a, b isa.Operand) string {
	relation := strings.Fields("always never == != <u >=u >u <=u < >= > <= negative !negative any none maybe !maybe")[cond]
	if a.Reg == isa.Flags {
		return "flags " + relation
	}
	return operand(a) + " " + relation + " " + operand(b)
}

func step(op isa.Op) string {
	a, b := operand(op.A), operand(op.B)
	switch op.Kind {
	case isa.Store:
		return fmt.Sprintf("[%s]%d = %s", a, op.Size, b)
	case isa.Spoil:
		return fmt.Sprintf("[%s]%d = ?", a, op.Size)
	case isa.Compare:
		return "compare " + a + ", " + b
	case isa.Result:
		return "result " + a
	case isa.SpoilFlags:
		return "flags = ?"
	}
	return operand(isa.R(op.Dst)) + " = " + value(op, a, b)
}

func value(op isa.Op, a, b string) string {
	sign := ""
	if op.Signed {
		sign = "s"
	}
	switch op.Kind {
	case isa.Clobber:
		return "?"
	case isa.Move:
		return a
	case isa.Extend:
		return fmt.Sprintf("(%s)%d%s", a, op.Size, sign)
	case isa.LeadingZeros:
		return fmt.Sprintf("zeros(%s)%d", a, op.Size)
	case isa.Load:
		return fmt.Sprintf("[%s]%d%s", a, op.Size, sign)
	case isa.SetIf:
		return test(op.Cond, op.A, op.B)
	case isa.Select:
		return a + " if " + test(op.Cond, isa.R(isa.Flags), op.B) + " else " + b
	case isa.Exception:
		return "exception"
	}
	return a + " " + strings.Fields("+ - * & | ^ << >>")[op.Kind-isa.Add] + sign + " " + b
}
