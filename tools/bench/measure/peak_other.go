//go:build !unix

package main

import "os"

// peakMemory is unknown: Windows does not report it for an ended process.
func peakMemory(*os.ProcessState) int64 { return 0 }
