// Measure runs a command with its output discarded, and prints its wall time
// and CPU time in nanoseconds, its peak memory in bytes and its exit code.
//
// It is a program of its own because Linux counts a parent's peak memory as its
// child's too, so the parent has to be tiny.
package main

import (
	"fmt"
	"log"
	"os"
	"time"
)

// timeLimit ends a command that scales so badly that waiting tells nothing more.
const timeLimit = 5 * time.Minute

func main() {
	if len(os.Args) < 2 {
		log.Fatal("usage: measure PROGRAM [ARG...]")
	}
	null, err := os.OpenFile(os.DevNull, os.O_RDWR, 0)
	if err != nil {
		log.Fatal(err)
	}
	start := time.Now()
	process, err := os.StartProcess(os.Args[1], os.Args[1:], &os.ProcAttr{Files: []*os.File{null, null, os.Stderr}})
	if err != nil {
		log.Fatal(err)
	}
	time.AfterFunc(timeLimit, func() { _ = process.Kill() }) // it may just have ended
	state, err := process.Wait()
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(int64(time.Since(start)), int64(state.UserTime()+state.SystemTime()), peakMemory(state), state.ExitCode())
}
