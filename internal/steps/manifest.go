package steps

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"zpost/internal/files/textfile"
	"zpost/internal/read/pysource"
)

// A variant is one whole version of a script or of a module beside it, which
// zpost was made to match. The variants of all steps are the manifest. Releases
// share flags while their output differs, so only the code can tell.
type variant struct {
	file, name string
	digest     string // see Step.digest
	origin     string // a release, or a public repository and its commit
	traits     []trait
}

// A trait is a way in which the behaviour of a step's variants differs.
type trait string

// A table is a constant of a script that the step reads from the tree and
// honours. While its value is a plain literal, it is no part of the digest.
type table struct {
	name    string
	isPlain func(value []pysource.Token) bool
}

// Manifest lists the step's variants for people.
func (s *Step) Manifest() string {
	var list strings.Builder
	for _, v := range s.variants {
		fmt.Fprintf(&list, "\n  %s, %s: %s", v.file, v.name, v.origin)
	}
	return list.String()
}

// A script is a Python program, with the modules that it imports from beside it.
type script struct {
	files   [][]pysource.Statement // the program's own come first
	traits  []trait                // of the files that are known
	unknown string                 // about the first file that is not, or ""
}

// read parses a script and the modules beside it that it imports, directly or
// not, and looks each up in the manifest. Python searches the script's directory
// first, so a file there also takes the place of a standard module.
func (s *Step) read(path string) (*script, error) {
	found := &script{}
	dir, names := filepath.Dir(path), []string{filepath.Base(path)}
	if target, err := filepath.EvalSymlinks(path); err == nil {
		dir = filepath.Dir(target)
	}
	beside, err := os.ReadDir(dir)
	if err != nil {
		return nil, fmt.Errorf("zpost cannot read %s: %w", path, err)
	}
	for i := 0; i < len(names); i++ {
		if i > 0 {
			path = filepath.Join(dir, names[i])
		}
		statements, err := parseFile(path)
		if err != nil {
			return nil, err
		}
		found.files = append(found.files, statements)
		found.identify(s, names[i], statements)
		for _, module := range pysource.Imports(statements) {
			if name := module + ".py"; found.locate(s, module, beside) && !slices.Contains(names, name) {
				names = append(names, name)
			}
		}
	}
	return found, nil
}

func parseFile(path string) ([]pysource.Statement, error) {
	text, err := textfile.Read(path)
	if err != nil {
		return nil, err
	}
	statements, err := pysource.Parse([]byte(text))
	if err != nil {
		return nil, fmt.Errorf("zpost cannot read %s: %w", filepath.Base(path), err)
	}
	return statements, nil
}

func (s *script) identify(step *Step, name string, statements []pysource.Statement) {
	digest := step.digest(statements)
	if i := slices.IndexFunc(step.variants, func(v variant) bool { return v.file == name && v.digest == digest }); i >= 0 {
		s.traits = append(s.traits, step.variants[i].traits...)
	} else {
		s.noteUnknown("%s has the new digest %s", name, digest)
	}
}

// locate reports whether a module's source is beside the script. If not, the
// module is one of Python's own or an installed one, unless the manifest has it.
func (s *script) locate(step *Step, module string, beside []os.DirEntry) (found bool) {
	for _, entry := range beside {
		switch stem, _, _ := strings.Cut(entry.Name(), "."); {
		case stem != module:
		case entry.Name() == module+".py":
			found = true
		case entry.Name() == module || slices.Contains([]string{".pyc", ".pyd", ".so"}, filepath.Ext(entry.Name())):
			s.noteUnknown("it may import %s", entry.Name())
		}
	}
	if !found && slices.ContainsFunc(step.variants, func(v variant) bool { return v.file == module+".py" }) {
		s.noteUnknown("%s.py is missing", module)
	}
	return found
}

func (s *script) noteUnknown(format string, args ...any) {
	if s.unknown == "" {
		s.unknown = fmt.Sprintf(format, args...)
	}
}

// digest identifies a whole file, less the values of the step's tables.
func (s *Step) digest(statements []pysource.Statement) string {
	statements = slices.Clone(statements)
	for _, t := range s.tables {
		if i, value := pysource.Assignment(statements, t.name); value != nil && t.isPlain(value) {
			statements[i].Tokens = statements[i].Tokens[:2]
		}
	}
	return pysource.Digest(statements)
}
