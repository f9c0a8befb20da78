package main

import (
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"
)

// The figures are not checked, only that every command line still runs.
func TestEveryCommandRuns(t *testing.T) {
	bin := t.TempDir()
	if output, err := exec.Command("go", "build", "-o", bin, "zpost/cmd/zpost").CombinedOutput(); err != nil {
		t.Fatalf("%v\n%s", err, output)
	}
	var out strings.Builder
	if err := run(options{zpost: filepath.Join(bin, "zpost"), sizes: "5,40", shapes: "typical", functions: "10,50", rounds: 1}, &out); err != nil {
		t.Fatal(err)
	}
	for _, want := range []string{"--version", "gen deps", "report", "dt export", "floor"} {
		if !strings.Contains(out.String(), "| "+want+" ") {
			t.Errorf("no row for %s in\n%s", want, &out)
		}
	}
	if _, grown, _ := strings.Cut(out.String(), "Generated programs"); !strings.Contains(grown, "| calls ") {
		t.Errorf("no row for the growth of code in\n%s", &out)
	}
	program := filepath.Join(bin, "zpost")
	if err := run(options{zpost: program, earlier: program, build: "../../testdata/builds/arm", only: "^(graph|gen sections)$"}, &out); err != nil {
		t.Fatal(err)
	}
	if _, compared, _ := strings.Cut(out.String(), "Against the earlier"); !strings.Contains(compared, "| graph ") || !strings.Contains(compared, "| gen sections ") {
		t.Errorf("no comparison with the earlier program in\n%s", &out)
	}
	if err := run(options{zpost: filepath.Join(bin, "zpost"), build: t.TempDir(), only: "devices"}, &out); err == nil {
		t.Error("an empty directory was measured as a build")
	}
}

func TestScalingCells(t *testing.T) {
	got := scalingCells([]result{
		{wall: 2 * time.Millisecond, peak: 4 << 20},
		{wall: 50 * time.Millisecond, peak: 8 << 20},
		{wall: 400 * time.Millisecond, peak: 72 << 20},
	})
	if want := []string{"2.00 (4.00)", "50.0 (8.00)", "400 (72.0)", "25.0", "9.00"}; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}
