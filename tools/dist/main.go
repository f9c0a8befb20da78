// Dist builds a release: a static binary for each system in an archive with its
// manuals and shell completions, Debian packages, and their checksums. It needs
// only Go. Run it from the repository's root, as "make dist" does.
//
// The same sources, toolchain and flags give the same bytes.
package main

import (
	"crypto/sha256"
	"errors"
	"flag"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"time"

	"zpost/internal/files/safefile"
)

// release is what all the files of one release have in common.
type release struct {
	version, commit string
	date            time.Time
	maintainer      string
	work            string
}

type target struct{ system, arch string }

func main() {
	var r release
	flag.StringVar(&r.version, "version", "", "the `version`, as git describe prints it")
	flag.StringVar(&r.commit, "commit", "", "the commit's `hash`")
	flag.StringVar(&r.maintainer, "maintainer", "zpost maintainers", "the Debian package's Maintainer `field`")
	date := flag.Int64("date", 0, "the commit's time in Unix `seconds`, which every packed file gets")
	targets := flag.String("targets", "linux/amd64,linux/arm64,darwin/amd64,darwin/arm64,windows/amd64,windows/arm64", "a `list` of SYSTEM/ARCH")
	out := flag.String("out", "dist", "the `directory` to write to")
	flag.Parse()
	r.date = time.Unix(*date, 0).UTC()
	if err := r.write(*out, *targets); err != nil {
		fmt.Fprintln(os.Stderr, "dist:", err)
		os.Exit(1)
	}
}

func (r release) write(out, targetList string) (err error) {
	word := regexp.MustCompile(`^[0-9A-Za-z][0-9A-Za-z.+-]*$`)
	if !word.MatchString(r.version) || !word.MatchString(r.commit) || r.date.Unix() <= 0 {
		return errors.New("-version, -commit and -date are required; outside a git clone, run make dist VERSION=... COMMIT=... DATE=SECONDS")
	}
	var targets []target
	for text := range strings.SplitSeq(targetList, ",") {
		system, arch, _ := strings.Cut(text, "/")
		if !slices.Contains([]string{"linux", "darwin", "windows"}, system) || arch != "amd64" && arch != "arm64" {
			return fmt.Errorf("-targets: %q is not linux, darwin or windows on amd64 or arm64", text)
		}
		targets = append(targets, target{system, arch})
	}
	if r.work, err = os.MkdirTemp("", "zpost-dist-"); err != nil {
		return err
	}
	defer func() { err = errors.Join(err, os.RemoveAll(r.work)) }()
	extras, err := r.gatherExtras()
	if err != nil {
		return err
	}

	var outputs []safefile.File
	var sums strings.Builder
	for _, t := range targets {
		packages, err := r.packages(t, extras)
		if err != nil {
			return fmt.Errorf("%s/%s: %w", t.system, t.arch, err)
		}
		for _, p := range packages {
			outputs = append(outputs, safefile.File{Path: filepath.Join(out, p.name), Data: p.data})
			fmt.Fprintf(&sums, "%x  %s\n", sha256.Sum256(p.data), p.name)
			fmt.Println(filepath.Join(out, p.name))
		}
	}
	if err := os.MkdirAll(out, 0o777); err != nil {
		return err
	}
	return safefile.WriteAll(append(outputs, safefile.File{Path: filepath.Join(out, "SHA256SUMS"), Data: []byte(sums.String())})...)
}

// packages returns a target's archive and, for Linux, its Debian package.
func (r release) packages(t target, extras []file) ([]file, error) {
	program, err := r.compile(t)
	if err != nil {
		return nil, err
	}
	base := fmt.Sprintf("zpost_%s_%s_%s", strings.TrimPrefix(r.version, "v"), t.system, t.arch)
	content := under(base, append([]file{program}, extras...))
	if t.system == "windows" {
		archive, err := zipArchive(content, r.date)
		return []file{{name: base + ".zip", data: archive}}, err
	}
	archive, err := tarArchive(content, r.date)
	packages := []file{{name: base + ".tar.gz", data: archive}}
	if err != nil || t.system != "linux" {
		return packages, err
	}
	deb, err := r.debianPackage(t.arch, program, extras)
	return append(packages, deb), err
}

func (r release) compile(t target) (file, error) {
	name := "zpost"
	if t.system == "windows" {
		name += ".exe"
	}
	path := filepath.Join(r.work, name)
	stamp := fmt.Sprintf("-s -w -X main.version=%s -X main.commit=%s", r.version, r.commit)
	env := []string{"GOOS=" + t.system, "GOARCH=" + t.arch}
	if _, err := goCommand(env, "build", "-trimpath", "-buildvcs=false", "-ldflags", stamp, "-o", path, "./cmd/zpost"); err != nil {
		return file{}, err
	}
	data, err := os.ReadFile(path)
	return file{name: name, data: data, executable: true}, err
}

func goCommand(env []string, args ...string) (string, error) {
	cmd := exec.Command("go", args...)
	cmd.Env, cmd.Stderr = slices.Concat(os.Environ(), []string{"CGO_ENABLED=0"}, env), os.Stderr
	output, err := cmd.Output()
	if err != nil {
		return "", fmt.Errorf("go %s: %w", args[0], err)
	}
	return string(output), nil
}
