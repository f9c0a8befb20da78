package steps

import (
	"crypto/sha256"
	_ "embed" // for known.txt
	"errors"
	"fmt"
	"io/fs"
	"path/filepath"
	"slices"
	"strings"

	"zpost/internal/files/textfile"
	"zpost/internal/read/pysource"
)

// known lists the definitions in Zephyr's scripts whose behaviour zpost has.
// Releases share flags while their output differs, so only the code can tell.
// Going by definition also covers the releases that mix known ones anew.
//
//go:embed known.txt
var known string

func isKnown(fingerprint string) bool { return strings.Contains(known, "\n"+fingerprint+" ") }

// A script is a Python program with the modules that it imports from beside it.
type script struct {
	source      string // the main file's statements, in pysource's spelling
	fingerprint string // of all the files
	firstNew    string // file and line of the first definition that is not known, or ""
}

// readKnownScript sets c.source, and fails unless the script is known or trusted.
func (c *call) readKnownScript(trusted []string) error {
	s, err := readScript(c.args[0])
	if err != nil {
		return err
	}
	c.source = s.source
	if s.firstNew == "" {
		return nil
	}
	return s.requireTrust(trusted, "new at "+s.firstNew+"; ")
}

func (s *script) requireTrust(trusted []string, detail string) error {
	if slices.Contains(trusted, s.fingerprint) {
		return nil
	}
	return fmt.Errorf("zpost does not know this version (%sfingerprint %s for CONFIG_ZPOST_TRUSTED_SCRIPTS)", detail, s.fingerprint)
}

func readScript(path string) (*script, error) {
	files, err := readWithImports(path)
	if err != nil {
		return nil, err
	}
	var source strings.Builder
	for _, statement := range files[0].statements {
		fmt.Fprintln(&source, statement)
	}
	s := &script{source: source.String()}

	hash := sha256.New()
	for _, file := range files {
		for _, definition := range pysource.Definitions(file.statements) {
			fingerprint := Fingerprint(definition)
			fmt.Fprintln(hash, fingerprint)
			if s.firstNew == "" && !isKnown(fingerprint) {
				s.firstNew = fmt.Sprintf("%s:%d", filepath.Base(file.path), definition.Statements[0].Line)
			}
		}
	}
	// A script that has lost its body has nothing new in it, and is not known either.
	if s.firstNew == "" && !strings.Contains(s.source, "def main (") {
		s.firstNew = filepath.Base(path) + ":1"
	}
	s.fingerprint = fmt.Sprintf("%x", hash.Sum(nil)[:6])
	return s, nil
}

type pythonFile struct {
	path       string
	statements []pysource.Statement
}

// readWithImports parses a script, then every module beside it that it imports,
// directly or not.
func readWithImports(main string) ([]pythonFile, error) {
	var files []pythonFile
	paths := []string{filepath.Clean(main)}
	for i := 0; i < len(paths); i++ {
		text, err := textfile.Read(paths[i])
		if i > 0 && errors.Is(err, fs.ErrNotExist) {
			continue // one of Python's own, or an installed one
		}
		if err != nil {
			return nil, err
		}
		statements, err := pysource.Parse([]byte(text))
		if err != nil {
			return nil, fmt.Errorf("zpost cannot read %s: %w", filepath.Base(paths[i]), err)
		}
		files = append(files, pythonFile{path: paths[i], statements: statements})
		for _, module := range pysource.Imports(statements) {
			if path := filepath.Join(filepath.Dir(main), module+".py"); !slices.Contains(paths, path) {
				paths = append(paths, path)
			}
		}
	}
	return files, nil
}
