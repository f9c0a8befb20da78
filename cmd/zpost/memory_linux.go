package main

import (
	"runtime"
	"syscall"
)

// preferLargePages has the heap mapped in large pages, where the system gives those
// only on request. Page faults are else a fifth of the time of reading a large image's
// code. The request holds for the addresses, which the heap uses again once the block is freed.
func preferLargePages() {
	// A small image stays below the start, as a large page is slow to get.
	const start, end = 24 << 20, 160 << 20
	_ = syscall.Madvise(make([]byte, end)[start:], syscall.MADV_HUGEPAGE) // small pages work too
	runtime.GC()
}
