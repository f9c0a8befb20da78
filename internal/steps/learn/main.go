// Command learn adds the definitions of Python files to the dispatcher's list.
// Run it on a new version of a Zephyr script, and on the modules beside it that
// it imports, once you have read that version and zpost behaves like it:
//
//	go run ./internal/steps/learn internal/steps/known.txt SCRIPT...
package main

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"zpost/internal/files/safefile"
	"zpost/internal/files/textfile"
	"zpost/internal/read/pysource"
	"zpost/internal/steps"
)

func main() {
	if err := learn(os.Args[1:]); err != nil {
		fmt.Fprintln(os.Stderr, "learn:", err)
		os.Exit(2)
	}
}

func learn(args []string) error {
	if len(args) < 2 {
		return errors.New("usage: learn LIST SCRIPT")
	}
	list, err := textfile.Read(args[0])
	if err != nil {
		return err
	}
	for _, path := range args[1:] {
		source, err := os.ReadFile(path)
		if err != nil {
			return err
		}
		statements, err := pysource.Parse(source)
		if err != nil {
			return fmt.Errorf("%s: %w", path, err)
		}
		for _, definition := range pysource.Definitions(statements) {
			if fingerprint := steps.Fingerprint(definition); !strings.Contains(list, fingerprint) {
				list += fmt.Sprintf("%s %s %s\n", fingerprint, filepath.Base(path), definition.Name)
			}
		}
	}
	return safefile.Write(args[0], []byte(list))
}
