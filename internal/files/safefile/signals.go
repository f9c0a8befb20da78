package safefile

import (
	"os"
	"os/signal"
	"syscall"
	"time"
)

// holdSignals puts off the signals that end a program until release is called.
func holdSignals() (release func()) {
	held := make(chan os.Signal, 1)
	for _, s := range []os.Signal{os.Interrupt, syscall.SIGTERM, syscall.SIGHUP, syscall.SIGQUIT} {
		if !signal.Ignored(s) { // as under nohup
			signal.Notify(held, s)
		}
	}
	return func() {
		signal.Stop(held)
		select {
		case s := <-held:
			endBy(s)
		default:
		}
	}
}

// endBy dies of the signal, so that a shell or a build tool knows to stop too.
func endBy(s os.Signal) {
	if self, err := os.FindProcess(os.Getpid()); err == nil && self.Signal(s) == nil {
		time.Sleep(time.Second) // another thread may be the one to get it
	}
	const shellConvention = 128 // for Windows, which cannot send signals
	os.Exit(shellConvention + int(s.(syscall.Signal)))
}
