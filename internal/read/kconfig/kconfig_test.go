package kconfig

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"
	"github.com/rogpeppe/go-internal/txtar"
)

func loadTestTree(t *testing.T) *Tree {
	t.Helper()
	archive, err := txtar.ParseFile("testdata/tree.txtar")
	if err != nil {
		t.Fatal(err)
	}
	dir := t.TempDir()
	if err := txtar.Write(archive, dir); err != nil {
		t.Fatal(err)
	}
	t.Chdir(dir)
	tree, err := Load(Paths{Zephyr: "zephyr", Build: "build", Application: "app"})
	if err != nil {
		t.Fatal(err)
	}
	return tree
}

// config takes words such as SPI or SPI=n.
func config(words string) Config {
	c := Config{}
	for word := range strings.FieldsSeq(words) {
		name, value, found := strings.Cut(word, "=")
		if !found {
			value = "y"
		}
		c[name] = value
	}
	return c
}

func TestDefinitions(t *testing.T) {
	tree := loadTestTree(t)
	d := tree.symbols["SPI_ACME"].Main()
	got := []any{tree.Relative(d.File), d.Prompt, d.Depends.String()}
	want := []any{"drivers/spi/Kconfig.acme", "Acme SPI # 1", "SPI && (DT_HAS_ACME_SPI_ENABLED || DT_HAS_ACME_QSPI_ENABLED)"}
	if diff := cmp.Diff(want, got); diff != "" {
		t.Error(diff)
	}
	for name, defined := range map[string]bool{"IN_HELP_TEXT": false, "SPI_LOG": true, "APP_OPTION": true, "VENDOR_LAMP": true} {
		if (tree.symbols[name] != nil) != defined {
			t.Errorf("%s: defined should be %v", name, defined)
		}
	}
	if count := len(tree.symbols["SPI"].Definitions); count != 1 {
		t.Errorf("Zephyr's Kconfig was read %d times", count)
	}
}

func TestSelects(t *testing.T) {
	got := loadTestTree(t).symbols["SPI_ACME"].Selects(config("SPI DT_HAS_ACME_SPI_ENABLED GPIO"))
	if diff := cmp.Diff([]string{"GPIO", "SPI_HAS_DRIVER"}, got); diff != "" {
		t.Error(diff)
	}
}

func TestDrivers(t *testing.T) {
	tree := loadTestTree(t)
	want := map[string]string{
		"acme,spi":     "spi_acme.c SPI_ACME: SPI_ACME && !SPI_POLLED && SPI",
		"acme,qspi":    ". SPI_ACME: SPI_ACME",
		"acme,thermo":  "thermo.c THERMO: THERMO && SENSOR",
		"vendor,lamp":  "lamp.c VENDOR_LAMP: VENDOR_LAMP",
		"acme,nothing": "",
	}
	got := map[string]string{}
	for compatible := range want {
		got[compatible] = ""
		for _, d := range tree.Drivers([]string{compatible}) {
			got[compatible] += filepath.Base(d.Source) + " " + d.Symbol + ": " + d.Condition.String()
		}
	}
	if diff := cmp.Diff(want, got); diff != "" {
		t.Error(diff)
	}
}

func TestSymbolsForSourceFromAnotherMachine(t *testing.T) {
	var got []string
	for _, s := range loadTestTree(t).SymbolsForSource(`C:\work\zephyr\drivers\spi\spi_acme.c`, config("SPI SPI_ACME")) {
		got = append(got, s.Name)
	}
	if diff := cmp.Diff([]string{"SPI_ACME", "SPI"}, got); diff != "" {
		t.Error(diff)
	}
}

func TestSatisfy(t *testing.T) {
	tree := loadTestTree(t)
	for _, c := range []struct {
		name, goal, config string
		want               Plan
	}{
		{"already on", "SPI", "SPI", Plan{}},
		{"default follows its menu", "SPI_ACME", "DT_HAS_ACME_SPI_ENABLED", Plan{Settings: []string{"CONFIG_SPI=y"}}},
		{"switched off by the user", "SPI_ACME", "SPI SPI_ACME=n DT_HAS_ACME_SPI_ENABLED", Plan{Settings: []string{"CONFIG_SPI_ACME=y"}}},
		{"an option in the way", "SPI_ACME && !SPI_POLLED", "SPI SPI_ACME SPI_POLLED", Plan{Settings: []string{"CONFIG_SPI_POLLED=n"}}},
		{"a selected option in the way", "!SPI", "SPI SENSOR THERMO SOC_ACME HEAP=1024", Plan{Blockers: []string{"!SPI"}}},
		{"a select saves a line", "THERMO && SPI", "SOC_ACME HEAP=0x400", Plan{Settings: []string{"CONFIG_SENSOR=y", "CONFIG_THERMO=y"}}},
		{"hardware and numbers", "THERMO", "SENSOR HEAP=64", Plan{Settings: []string{"CONFIG_THERMO=y"}, Blockers: []string{"SOC_ACME", "HEAP >= 256"}}},
		{"hidden and selected", "SPI_HAS_DRIVER", "DT_HAS_ACME_SPI_ENABLED", Plan{Settings: []string{"CONFIG_SPI=y"}}},
		{"any of several SoCs", "SOC_A || SOC_B && CPU_C || SOC_D", "", Plan{Blockers: []string{"SOC_A || SOC_B && CPU_C || SOC_D"}}},
		{"one way is open", "SOC_A || SPI || SOC_D", "", Plan{Settings: []string{"CONFIG_SPI=y"}}},
		{"every way needs the same", "SOC_A && CPU_B || SOC_A && CPU_C", "", Plan{Blockers: []string{"SOC_A", "CPU_B || CPU_C"}}},
		{"a choice", "SPI_FAST", "SPI", Plan{Settings: []string{"CONFIG_SPI_FAST=y"}}},
		{"a function", "VENDOR_LAMP", "", Plan{Settings: []string{"CONFIG_VENDOR_LAMP=y"}, Unknown: []string{"$(dt_chosen_enabled,vendor lamp)"}}},
		{"a loop", "EGG", "", Plan{Settings: []string{"CONFIG_HEN=y", "CONFIG_EGG=y"}, Blockers: []string{"EGG"}}},
	} {
		if diff := cmp.Diff(c.want, tree.Satisfy(parseExpr(tokenize(c.goal)), config(c.config)), cmpopts.IgnoreFields(Plan{}, "After")); diff != "" {
			t.Errorf("%s: %s", c.name, diff)
		}
	}
}

func TestPlanIncludesWhatFollows(t *testing.T) {
	before := config("DT_HAS_ACME_SPI_ENABLED SPI=n")
	got := loadTestTree(t).Satisfy(named("SPI_ACME"), before).After
	if diff := cmp.Diff(config("DT_HAS_ACME_SPI_ENABLED SPI SPI_ACME SPI_HAS_DRIVER"), got); diff != "" {
		t.Error(diff)
	}
}

func TestLoadErrors(t *testing.T) {
	dir := t.TempDir()
	if _, err := Load(Paths{Zephyr: dir}); err == nil || !strings.Contains(err.Error(), "no Zephyr tree at") {
		t.Errorf("empty directory: %v", err)
	}
	if err := os.WriteFile(filepath.Join(dir, "Kconfig.zephyr"), []byte(`rsource "Kconfig.*"`), 0o666); err != nil {
		t.Fatal(err)
	}
	if _, err := Load(Paths{Zephyr: dir}); err == nil || !strings.Contains(err.Error(), "sources itself") {
		t.Errorf("loop: %v", err)
	}
}

// FuzzTree reads one text as both Kconfig and CMake. A plan must never repeat a line.
func FuzzTree(f *testing.F) {
	f.Add("x = B\nif !$(x)\nconfig A\n\tbool \"a\" if C\n\tdefault y if (B || 3 < C)\n\tselect B\nendif")
	f.Add("if(NOT (CONFIG_A OR CONFIG_B))\nelse()\nzephyr_sources_ifdef(CONFIG_A \"a.c\") # b\nendif()")
	f.Add("if(CONFIG_A)\nelse()\nelse()\nzephyr_sources(a.c)\nif(B)\nelse()\nelse()\nzephyr_sources(a.c)")
	f.Fuzz(func(t *testing.T, text string) {
		tree := &Tree{roots: []string{"."}, symbols: map[string]*Symbol{}}
		p := &parser{tree: tree, variables: map[string]string{}}
		p.fileCount = maxFiles // so that a source statement fails and opens no file
		if strings.Contains(text, "*") || p.parseText("Kconfig", text) != nil {
			return
		}
		condition, _ := listing(cmakeCommands(text), ".", "a.c")
		_ = condition.String() // as a blocker is spelled
		settings := tree.Satisfy(and(condition, named("A")), Config{}).Settings
		if len(slices.Compact(slices.Sorted(slices.Values(settings)))) != len(settings) {
			t.Errorf("repeated settings: %q", settings)
		}
	})
}
