//go:build e2e

package e2e

import (
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
)

// standIn is one build of testdata/standin, which plays Zephyr's build system.
type standIn struct {
	t        *testing.T
	app, dir string
	program  string // the build's own copy of zpost
}

// newStandIn copies the application, so that a test may add files to it. Nothing is configured yet.
func newStandIn(t *testing.T) *standIn {
	t.Helper()
	t.Parallel()
	root := t.TempDir()
	s := &standIn{t: t, app: filepath.Join(root, "standin", "app"), dir: filepath.Join(root, "build"), program: filepath.Join(root, "my tools", "zpost")}
	if err := os.CopyFS(filepath.Join(root, "standin"), os.DirFS(projectPath(t, "testdata", "standin"))); err != nil {
		t.Fatal(err)
	}
	for _, shared := range []string{"firmware", "devicetrees"} {
		if err := os.Symlink(projectPath(t, "testdata", shared), filepath.Join(root, shared)); err != nil {
			t.Fatal(err)
		}
	}
	s.install()
	return s
}

// install puts a new zpost binary in place.
func (s *standIn) install() { run(s.t, "install", "-D", zpostPath(s.t), s.program) }

// cmakeArgs configure with Ninja and this repository as the module, unless settings say otherwise.
func (s *standIn) cmakeArgs(settings ...string) []string {
	args := []string{"-S", s.app, "-B", s.dir, "-DZPOST_MODULE=" + projectPath(s.t)}
	if !slices.ContainsFunc(settings, func(setting string) bool { return strings.HasPrefix(setting, "-G") }) {
		args = append(args, "-GNinja")
	}
	return append(args, settings...)
}

func (s *standIn) configure(settings ...string) string {
	s.t.Helper()
	return run(s.t, "cmake", append(s.cmakeArgs(settings...), "-DZPOST_EXECUTABLE="+s.program)...)
}

// refuse runs cmake, which must fail with each of the complaints, however it wraps their lines.
func (s *standIn) refuse(args []string, complaints ...string) string {
	s.t.Helper()
	log, status := try(s.t, "cmake", args...)
	if status == 0 {
		s.t.Fatalf("cmake %q passed, but must fail:\n%s", args, log)
	}
	requireText(s.t, strings.Join(strings.Fields(log), " "), complaints...)
	return log
}

func (s *standIn) buildArgs(target string) []string {
	return []string{"--build", s.dir, "--target", target}
}

func (s *standIn) build(target string) string {
	s.t.Helper()
	return run(s.t, "cmake", s.buildArgs(target)...)
}

// trustScripts builds with Python, and returns the setting that hands the scripts to zpost.
func (s *standIn) trustScripts() string {
	s.t.Helper()
	log := s.build("all")
	var fingerprints []string
	for _, script := range []string{"gen_iter_sections.py", "gen_device_deps.py", "check_init_priorities.py"} {
		requireText(s.t, log, "Python ran "+script)
		line := regexp.MustCompile(`zpost: Python runs ` + script + `: .*fingerprint (\w+)`).FindStringSubmatch(log)
		if line == nil {
			s.t.Fatalf("nothing says that %s stays with Python:\n%s", script, log)
		}
		fingerprints = append(fingerprints, line[1])
	}
	return "-DCONFIG_ZPOST_TRUSTED_SCRIPTS=" + strings.Join(fingerprints, " ")
}

// boot runs the image, which must pass, and returns its console output.
func (s *standIn) boot() string {
	s.t.Helper()
	return (&firmware{t: s.t, dir: s.dir, machine: "arm"}).requirePass("zephyr.elf")
}

func (s *standIn) requireIdleBuild() {
	s.t.Helper()
	forbidText(s.t, s.build("all"), "Generating", "Building", "Linking", "Checking")
}

// forbidText fails if text holds any of unwanted.
func forbidText(t *testing.T, text string, unwanted ...string) {
	t.Helper()
	for _, part := range unwanted {
		if strings.Contains(text, part) {
			t.Errorf("unexpected %q in:\n%s", part, text)
		}
	}
}
