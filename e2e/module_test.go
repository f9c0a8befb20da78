//go:build e2e

package e2e

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
)

func TestModuleReplacesTheSteps(t *testing.T) {
	for name, settings := range map[string][]string{
		"Ninja":                       {"-GNinja"},
		"Make, before another module": {"-GUnix Makefiles", "-DLATER_MODULE=y"},
	} {
		t.Run(name, func(t *testing.T) {
			s := newStandIn(t)
			log := s.configure(settings...)
			requireText(t, log, "another script got ['two words']")
			forbidText(t, log, "Warning")

			s.configure(append(settings, s.trustScripts())...)
			s.build("clean")
			forbidText(t, s.build("all"), "Python")
			s.boot()
			s.requireIdleBuild()

			s.install()
			requireText(t, s.build("all"), "device-api-sections.ld", "Generating device_deps.c", "zephyr.elf", "Checking the image")
			s.requireIdleBuild()

			requireText(t, s.build("zpost_devices"), "thermometer@48")
			requireText(t, s.build("zpost_check"), "no findings")

			s.configure(append(settings, "-DCONFIG_ZPOST_GEN_DEPS=n", "-DCONFIG_ZPOST_CHECK=n")...)
			s.install()
			log = s.build("all")
			requireText(t, log, "Python ran gen_device_deps.py")
			forbidText(t, log, "Python runs", "Python ran gen_iter", "Python ran check_init", "Checking the image")
		})
	}
}

func TestModuleVerifies(t *testing.T) {
	s := newStandIn(t)
	s.configure()
	s.configure(s.trustScripts(), "-DCONFIG_ZPOST_VERIFY=y")
	log := s.build("all")
	requireText(t, log, "gen_iter_sections.py agree", "gen_device_deps.py agree", "check_init_priorities.py agree")

	writeFile(t, filepath.Join(s.dir, "disagree"), "")
	s.install()
	for range 2 {
		s.refuse(s.buildArgs("all"), "zpost and gen_device_deps.py differ: compare device_deps.c.zpost with device_deps.c.python")
	}
}

func TestModuleChecksTheImage(t *testing.T) {
	s := newStandIn(t)
	s.configure("-DDEFINES=FAULT_API_OUTSIDE")
	for _, target := range []string{"all", "all", "zpost_check", "flash"} {
		log := s.refuse(s.buildArgs(target), "api-outside-section", "drivers/acme_gpio.c:", "DEVICE_API(gpio, ")
		forbidText(t, log, "the board is written")
	}
	requireText(t, s.build("zpost_devices"), "gpio@40011000")

	// The application's zpost.yaml counts, from when it is written to when it is deleted.
	settings := filepath.Join(s.app, "zpost.yaml")
	writeFile(t, settings, "version: 1\nseverities:\n  api-outside-section: warning\n")
	s.configure()
	requireText(t, s.build("flash"), "the board is written")
	s.configure("-DCONFIG_ZPOST_CHECK_STRICT=y")
	s.refuse(s.buildArgs("all"), "api-outside-section")
	s.configure("-DCONFIG_ZPOST_CHECK_STRICT=n")
	s.build("all")
	if err := os.Remove(settings); err != nil {
		t.Fatal(err)
	}
	s.refuse(s.buildArgs("all"), "api-outside-section")

	s.refuse(s.cmakeArgs("-DCONFIG_ZPOST_CHECK_BASELINE=accepted.json"), "accepted.json, which does not exist")
	zpost(t, "check", s.dir, "--write-baseline", filepath.Join(s.app, "accepted.json"))
	s.configure()
	s.build("all")
}

func TestModuleChecksTheInitOrderOnlyWhereZephyrWould(t *testing.T) {
	s := newStandIn(t)
	s.configure("-DFIRMWARE_CONFIG=CONFIG_ACME_TMP10_INIT_PRIORITY=40", "-DCONFIG_CHECK_INIT_PRIORITIES=n")
	requireText(t, s.build("all"), "Checking the image")
	s.configure("-DCONFIG_CHECK_INIT_PRIORITIES=y")
	s.refuse(s.buildArgs("all"), "thermometer@48")
}

func TestModuleArrangesTheEnumerationHeader(t *testing.T) {
	for _, generator := range []string{"Ninja", "Unix Makefiles"} {
		t.Run(generator, func(t *testing.T) {
			s := newStandIn(t)
			s.configure("-G"+generator, "-DENUM=marked")
			s.build("all")
			requireText(t, s.boot(), "uarts: serial@40020000 MODEM_UART LOOPBACK\n")
			s.requireIdleBuild()

			s.configure("-G"+generator, "-DDEVICETREE=bridge")
			s.build("all")
			requireText(t, s.boot(), "uarts: serial@40020000 MODEM_UART serial LOOPBACK\n")
			s.requireIdleBuild()
		})
	}
}

func TestModulePrintsOneVerdict(t *testing.T) {
	s := newStandIn(t)
	s.configure("-DENUM=marked")
	if log := s.build("all"); strings.Count(log, "no findings") != 1 {
		t.Errorf("want one verdict in:\n%s", log)
	}
	s.configure("-DDEFINES=FAULT_API_OUTSIDE")
	forbidText(t, s.refuse(s.buildArgs("all"), "left the device list alone", "zephyr.elf: 1 error"), "no findings")
}

// The script plays the nRF Connect SDK, which reads these variables for each child image.
func TestModuleReachesChildImages(t *testing.T) {
	script := filepath.Join(t.TempDir(), "parent.cmake")
	writeFile(t, script, `cmake_minimum_required(VERSION 3.20)
set(APPLICATION_SOURCE_DIR /project/app)
set(ZPOST_EXECUTABLE tools/zpost)
include(${MODULE}/zephyr/modules/modules.cmake)
message("modules=${ZEPHYR_EXTRA_MODULES} shared=${SHARED_MULTI_IMAGE_VARIABLES} program=${ZPOST_EXECUTABLE}")
`)
	module := projectPath(t)
	configure := func(settings ...string) string {
		return run(t, "cmake", append(settings, "-DMODULE="+module, "-P", script)...)
	}
	const sdk, shared = "-DZEPHYR_MODULE_NAMES=nrf;zpost", " shared=ZPOST_EXECUTABLE program=/project/app/tools/zpost"
	extra := "-DEXTRA_ZEPHYR_MODULES=/project/other;" + module
	requireText(t, configure(sdk, extra), "modules="+module+shared)
	requireText(t, configure(sdk, extra, "-DZEPHYR_EXTRA_MODULES="+module), "modules="+module+shared)
	requireText(t, configure(sdk), "modules="+shared) // from the manifest
	requireText(t, configure(sdk, extra, "-DSYSBUILD=True"), "modules= shared= ")
	requireText(t, configure("-DZEPHYR_MODULE_NAMES=zpost", extra), "modules= shared= ")
}

func TestModuleShowsMarkedSourcesToUserMode(t *testing.T) {
	s := newStandIn(t)
	s.configure("-DENUM=marked", "-DCONFIG_USERSPACE=y")
	const searched = "searched CMakeFiles/zpost_enum_stub.dir/uarts.c"
	requireText(t, s.build("partitions"), searched, "zpost_enum_stub/libapp.a")
	requireText(t, s.build("all"), "zpost_enum/libapp.a")
	s.requireIdleBuild()

	run(t, "touch", filepath.Join(s.app, "uarts.c"))
	requireText(t, s.build("partitions"), searched)
}

func TestModuleGuardsTheEnumerationHeader(t *testing.T) {
	t.Run("no middle link", func(t *testing.T) {
		s := newStandIn(t)
		s.configure("-DFIRMWARE_CONFIG=")
		s.refuse(s.cmakeArgs("-DENUM=marked"), "the image would hang", "Add CONFIG_DEVICE_DEPS=y")
	})
	t.Run("an option that is off", func(t *testing.T) {
		s := newStandIn(t)
		s.configure()
		s.refuse(s.cmakeArgs("-DENUM=marked", "-DCONFIG_ZPOST_ENUM=n"), "but CONFIG_ZPOST_ENUM is off", "Remove CONFIG_ZPOST_ENUM=n")
		s.refuse(s.cmakeArgs("-DCONFIG_ZPOST=n"), "but CONFIG_ZPOST is off", "Remove CONFIG_ZPOST=n")
	})
	t.Run("a source that is not marked", func(t *testing.T) {
		s := newStandIn(t)
		s.configure("-DENUM=unmarked")
		s.refuse(s.buildArgs("app"), "Only sources named in zpost_enum_sources()")
	})
	t.Run("a device that only the real header brings", func(t *testing.T) {
		s := newStandIn(t)
		writeFile(t, filepath.Join(s.app, "zpost.yaml"), "version: 1\nseverities:\n  link-drift: off\n")
		s.configure("-DENUM=marked", "-DDEFINES=FAULT_DEVICE_FROM_HEADER", "-DCONFIG_ZPOST_CHECK=n")
		for _, target := range []string{"all", "flash"} {
			s.refuse(s.buildArgs(target), "LATECOMER", "enumeration header", "define the same devices in every link")
		}
	})
}

func TestModuleFindsTheProgram(t *testing.T) {
	// withTools gives the arguments of a configuration that finds programs in dirs first.
	withTools := func(s *standIn, dirs string, settings ...string) []string {
		return append([]string{"-E", "env", "--unset=ZPOST_EXECUTABLE", "PATH=" + dirs + ":" + os.Getenv("PATH"), "cmake"},
			s.cmakeArgs(settings...)...)
	}
	t.Run("on the PATH, for a module out of the binary", func(t *testing.T) {
		s := newStandIn(t)
		module := t.TempDir()
		zpost(t, "module", module)
		requireText(t, run(t, "cmake", withTools(s, filepath.Dir(s.program), "-DZPOST_MODULE="+module)...), s.program)
		s.build("all")
	})
	t.Run("a setting that is wrong", func(t *testing.T) {
		s := newStandIn(t)
		s.refuse(s.cmakeArgs("-DZPOST_EXECUTABLE=/no/such/zpost"), "/no/such/zpost does not run as zpost")
	})

	hidden := "-DCMAKE_IGNORE_PATH="
	if installed, err := exec.LookPath("zpost"); err == nil {
		hidden += filepath.Dir(installed)
	}
	t.Run("nowhere", func(t *testing.T) {
		s := newStandIn(t)
		module := t.TempDir()
		zpost(t, "module", module)
		s.refuse(withTools(s, module, hidden, "-DZPOST_MODULE="+module), "was not found", "-DZPOST_EXECUTABLE=<path>")
		run(t, "cmake", withTools(s, module, "-DZPOST_MODULE="+module, "-DCONFIG_ZPOST=n")...)
	})
	t.Run("built with Go", func(t *testing.T) {
		s := newStandIn(t)
		requireText(t, run(t, "cmake", withTools(s, s.dir, hidden)...), "Building zpost with", filepath.Join(s.dir, "modules", "zpost", "zpost"))
		s.build("all")
		s.requireIdleBuild()
	})
}
