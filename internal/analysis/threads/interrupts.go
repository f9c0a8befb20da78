package threads

import (
	"errors"
	"fmt"
	"slices"

	"zpost/internal/analysis/calls"
)

// addInterrupts finds the handlers, and what the machine takes to run them.
func (f *finder) addInterrupts() {
	f.Overhead = f.machine.overhead()
	contexts, err := calls.ContextsOf(f.build)
	if f.NoHandlers = err; err != nil {
		return
	}
	f.NoHandlers = contexts.NoInterrupts
	levels := f.priorities()
	for i, context := range contexts.All {
		if context.Kind != calls.Interrupt {
			continue
		}
		h := Handler{Function: context.Entry, Level: 1000 + i}
		if line := context.Line; line != nil {
			h.Argument = f.Program.Const(line.ArgumentAddr)
			if line.IRQ != nil && len(levels[*line.IRQ]) == 1 {
				h.Level = levels[*line.IRQ][0]
			}
		}
		if f.machine.arch == "riscv" {
			h.Level = 0
		}
		f.Handlers = append(f.Handlers, h)
	}
}

func (f *finder) priorities() map[int64][]int {
	levels := map[int64][]int{}
	for _, call := range slices.Concat(f.callsOf("z_arm_irq_priority_set", 0, 1), f.callsOf("arm_irq_priority_set", 0, 1)) {
		if line, level := call.values[0], call.values[1]; line.IsConst() && level.IsConst() && !slices.Contains(levels[line.Add], int(level.Add)) {
			levels[line.Add] = append(levels[line.Add], int(level.Add))
		}
	}
	return levels
}

func (m machine) overhead() Overhead {
	switch {
	case m.Enabled("CONFIG_CPU_CORTEX_M"):
		frame := 36 + int(m.when("CONFIG_FPU_SHARING", 72))
		return Overhead{OnThread: frame, FirstLevel: 8, NextLevel: frame + 8}
	case m.arch == "riscv" && m.frame > 0:
		return Overhead{OnThread: int(m.frame) + 16, FirstLevel: 16, NextLevel: int(m.frame)}
	case m.arch == "":
		return Overhead{Unknown: errors.New("the machine is not known")}
	}
	return Overhead{OnThread: int(m.frame), Unknown: fmt.Errorf("what an interrupt pushes on %s is not known", m.arch)}
}
