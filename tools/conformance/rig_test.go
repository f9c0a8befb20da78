package main

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
)

var (
	testdata  = realPath("../../testdata")
	zpostPath string
)

func TestMain(m *testing.M) {
	dir, err := os.MkdirTemp("", "zpost")
	if err == nil {
		zpostPath = filepath.Join(dir, "zpost")
		err = programAt("go")("", "build", "-o", zpostPath, "zpost/cmd/zpost").err
	}
	if err != nil {
		fmt.Fprintln(os.Stderr, err)
		os.Exit(1)
	}
	code := m.Run()
	_ = os.RemoveAll(dir)
	os.Exit(code)
}

func needTools(t *testing.T) {
	t.Helper()
	for _, tool := range []string{"readelf", "nm", "objdump", "objcopy", "c++filt", "sh", standInPython} {
		if _, err := exec.LookPath(tool); err != nil {
			t.Skip(err)
		}
	}
}

func write(t *testing.T, path, text string) {
	t.Helper()
	if err := os.MkdirAll(filepath.Dir(path), 0o700); err != nil {
		t.Fatal(err)
	}
	if err := os.WriteFile(path, []byte(text), 0o700); err != nil {
		t.Fatal(err)
	}
}

func read(t *testing.T, path string) string {
	t.Helper()
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return string(data)
}

// A rig is a copy of a test build, and a tree that it may name.
type rig struct {
	t         *testing.T
	dir, tree string
	zpost     program
}

func newRig(t *testing.T, fixture string) *rig {
	t.Helper()
	needTools(t)
	r := &rig{t: t, dir: realPath(t.TempDir()), tree: realPath(t.TempDir()), zpost: programAt(zpostPath)}
	if err := os.CopyFS(r.dir, os.DirFS(filepath.Join(testdata, "builds", fixture))); err != nil {
		t.Fatal(err)
	}
	return r
}

func (r *rig) path(name string) string { return filepath.Join(r.dir, "zephyr", name) }

// doctor replaces the first old in a file of the build.
func (r *rig) doctor(name, old, new string) {
	r.t.Helper()
	text := read(r.t, r.path(name))
	if !strings.Contains(text, old) {
		r.t.Fatalf("%s has no %q", name, old)
	}
	write(r.t, r.path(name), strings.Replace(text, old, new, 1))
}

// misreport doctors zpost's answers, for references that read the same file as zpost.
func (r *rig) misreport(old, new string) {
	honest := r.zpost
	r.zpost = func(dir string, args ...string) outcome {
		out := honest(dir, args...)
		out.stdout = strings.Replace(out.stdout, old, new, 1)
		return out
	}
}

// generate has zpost write a reference, as the test builds keep none.
func (r *rig) generate(args ...string) outcome {
	r.t.Helper()
	out := r.zpost(r.path(""), args...)
	if out.err != nil {
		r.t.Fatal(out.err)
	}
	return out
}

// madeHere has the build name the tree, and as its Python a shell script.
func (r *rig) madeHere(python string) {
	write(r.t, r.path("python"), "#!/bin/sh\n"+python+"\n")
	write(r.t, filepath.Join(r.dir, "CMakeCache.txt"), fmt.Sprintf(
		"ZEPHYR_BASE:PATH=%s\nCMAKE_CACHEFILE_DIR:INTERNAL=%s\n_Python3_EXECUTABLE:INTERNAL=%s\n", r.tree, r.dir, r.path("python")))
}

// script puts a step's script into the tree. The real dispatcher knows only
// Zephyr's own, so a stand-in gives the step to zpost's command.
func (r *rig) script(s step, command ...string) {
	write(r.t, filepath.Join(r.tree, "scripts/build", s.files[0]), "# "+s.probe[0]+"\n")
	zpost := r.zpost
	r.zpost = func(dir string, args ...string) outcome {
		if args[0] == "dispatch" {
			args = append(command[:len(command):len(command)], args[5:]...)
		}
		return zpost(dir, args...)
	}
}

func (r *rig) compare(c comparison) *row {
	result, tr := &row{comparison: c}, &tree{dir: r.tree, zpost: r.zpost}
	result.compareTree(tr)
	result.compareBuild(openBuild(r.dir, r.zpost, []*tree{tr}))
	result.conclude()
	return result
}

func (r *rig) agrees(c comparison) {
	r.t.Helper()
	if got := r.compare(c); got.agreeing == 0 || len(got.differences) > 0 {
		r.t.Fatalf("%s: %d items agree, and these differ: %q", c.name, got.agreeing, got.differences)
	}
}

func (r *rig) differs(c comparison, detail string) {
	r.t.Helper()
	if got := strings.Join(r.compare(c).differences, "\n"); !strings.Contains(got, detail) {
		r.t.Errorf("%s: the differences are %q, want one with %q", c.name, got, detail)
	}
}
