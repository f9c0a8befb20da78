package threads

// addPrivileged gives each thread in user mode the stack that its system calls run on.
func (f *finder) addPrivileged() {
	for _, owner := range f.Stacks {
		if !owner.User {
			continue
		}
		s := &Stack{Kind: Privileged, Name: owner.Name + ".privileged", Symbol: owner.Symbol, Owner: owner, Thread: owner.Thread, Option: "CONFIG_PRIVILEGED_STACK_SIZE"}
		s.Object = Span{owner.Object.Addr, f.layout.privilegedGuard + f.layout.privileged}
		s.Usable = s.Object.without(f.layout.privilegedGuard, 0)
		f.Stacks = append(f.Stacks, s)
	}
}
