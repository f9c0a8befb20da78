package textfile

import (
	"errors"
	"io/fs"
	"os"
	"time"
)

// pipePatience is for a program that was started along with zpost to open its end of a named pipe.
const pipePatience = 2 * time.Second

// OpenFile is [os.OpenFile] for a file that exists, but does not wait for ever on a
// named pipe whose other end nobody opens. Its errors leave out the path.
func OpenFile(path string, flag int) (*os.File, error) {
	if info, err := os.Stat(path); err != nil || info.Mode()&fs.ModeNamedPipe == 0 {
		file, err := os.OpenFile(path, flag, 0)
		return file, WithoutPath(err)
	}
	type outcome struct {
		file *os.File
		err  error
	}
	opened, abandoned := make(chan outcome), make(chan struct{})
	go func() {
		file, err := os.OpenFile(path, flag, 0)
		select {
		case opened <- outcome{file, err}:
		case <-abandoned:
			_ = file.Close() // nothing went through it
		}
	}()
	// Many short waits, so that a machine which stalls for a while does not use up the patience.
	const waits = 20
	for range waits {
		select {
		case o := <-opened:
			return o.file, WithoutPath(o.err)
		case <-time.After(pipePatience / waits):
		}
	}
	close(abandoned)
	if flag == os.O_RDONLY {
		return nil, errors.New("it is a named pipe that nothing writes to")
	}
	return nil, errors.New("it is a named pipe that nothing reads")
}
