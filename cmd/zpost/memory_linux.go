package main

import (
	"runtime"
	"syscall"
)

// preferLargePages has the start of the heap mapped in large pages, where the system
// gives those only on request. Page faults are else a fifth of the time of reading code.
// The request holds for the addresses, which the heap uses again once the block is freed.
func preferLargePages() {
	_ = syscall.Madvise(make([]byte, 160<<20), syscall.MADV_HUGEPAGE) // small pages work too
	runtime.GC()
}
