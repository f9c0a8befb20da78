//go:build e2e

package e2e

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"
)

// eepromApp checks the generated instance against the board's devicetree.
const eepromApp = `#include <zephyr/kernel.h>
#include "ram_eeprom.h"

int app_main(void)
{
	const struct device *dev = ram_eeproms[0];
	const struct ram_eeprom_config *config = dev->config;
	uint8_t value = 0;
	bool ok = dev == DEVICE_DT_GET(DT_NODELABEL(eeprom)) && ram_eeproms[1] == NULL &&
		  device_is_ready(dev) && config->address == 0x50 &&
		  ram_eeprom_write(dev, 4095, 7) && !ram_eeprom_write(dev, 4096, 7) &&
		  ram_eeprom_read(dev, 4095, &value) && value == 7;

	print(config->summary);
	print(ok ? "\nPASS\n" : "\nFAILED\n");
	return !ok;
}
`

func TestDriverExampleBoots(t *testing.T) {
	t.Parallel()
	f := newFirmware(t, "arm", withDeps)
	sources := filepath.Join(f.dir, "src")
	if err := os.CopyFS(sources, os.DirFS(projectPath(t, "examples", "driver", "src"))); err != nil {
		t.Fatal(err)
	}
	app, instances := filepath.Join(sources, "app.c"), filepath.Join(sources, "instances.c")
	writeFile(t, app, eepromApp)

	// Only the devicetree exists at this point, as in a real build.
	f.make(f.file("edt.pickle"))
	zpost(t, "gen", "template", f.dir, filepath.Join(sources, "instances.c.tmpl"), "--output", instances)
	f.make("final", "APP="+app, "SOURCES="+instances+" "+filepath.Join(sources, "ram_eeprom.c"))
	requireText(t, f.requirePass("zephyr.elf"), "4096 bytes on i2c@40030000")
}

// templateProject stands in for Zephyr with the few variables that the function reads.
const templateProject = `cmake_minimum_required(VERSION 3.20)
project(probe C)
set(CONFIG_ZPOST y)
set(ZPOST_PROGRAM "%s")
set(ZEPHYR_BINARY_DIR "${CMAKE_SOURCE_DIR}/image/zephyr")
set(APPLICATION_SOURCE_DIR "${CMAKE_SOURCE_DIR}")
include("%s")

add_executable(app main.c)
zpost_generate(TEMPLATE speed.h.tmpl OUTPUT include/speed.h TARGET app)
set(logical_target_for_zephyr_elf app)
zpost_generate(TEMPLATE devices.tmpl OUTPUT devices.txt POST_LINK)
`

func TestTemplateFunctionRerunsOnlyWhenNeeded(t *testing.T) {
	for _, generator := range []string{"Ninja", "Unix Makefiles"} {
		t.Run(generator, func(t *testing.T) {
			t.Parallel()
			source := filepath.Join(t.TempDir(), "my app")
			out := filepath.Join(source, "out")
			if err := os.CopyFS(filepath.Join(source, "image"), os.DirFS(projectPath(t, "testdata", "builds", "arm"))); err != nil {
				t.Fatal(err)
			}
			write := func(name, text string) { writeFile(t, filepath.Join(source, name), text) }
			write("CMakeLists.txt", fmt.Sprintf(templateProject, zpostPath(t), projectPath(t, "zephyr", "cmake", "template.cmake")))
			write("main.c", "#include <stdio.h>\n#include \"speed.h\"\nint main(void) { printf(\"%d\", SPEED); }\n")
			write("speed.h.tmpl", `#define SPEED ({{include "part.tmpl"}} + {{configInt "NUM_IRQS"}})`)
			write("part.tmpl", `{{(node "uart0").Get "current-speed"}}`)
			write("devices.tmpl", `{{devices "gpio"}}`)
			run(t, "cmake", "-G", generator, "-S", source, "-B", out)

			build := func(change string, wantRerun bool, wantSpeed string) {
				t.Helper()
				log := run(t, "cmake", "--build", out)
				if rerun := strings.Contains(log, "Generating include/speed.h"); rerun != wantRerun {
					t.Errorf("after %s the template ran: %t\n%s", change, rerun, log)
				}
				if speed := run(t, filepath.Join(out, "app")); speed != wantSpeed {
					t.Errorf("after %s the program prints %s, want %s", change, speed, wantSpeed)
				}
				time.Sleep(20 * time.Millisecond) // the next change must get a later time
			}
			build("configuring", true, "115220")
			requireText(t, readFile(t, filepath.Join(out, "devices.txt")), "gpio@40011000, gpio@40010000")
			build("no change", false, "115220")
			write("part.tmpl", `{{(node "uart1").Get "current-speed"}}`)
			build("a change to an included file", true, "9620")
			write("image/zephyr/.config", "CONFIG_NUM_IRQS=1\n")
			build("a change to an option", true, "9601")
			write("image/zephyr/.config", "CONFIG_NUM_IRQS=1\nCONFIG_OTHER=y\n")
			build("a change without effect", true, "9601")
			write("image/CMakeCache.txt", "BOARD:STRING=other\n")
			build("a change to a file that it does not read", false, "9601")
		})
	}
}
