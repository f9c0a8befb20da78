package main

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

const headerFile = "include/generated/zephyr/devicetree_generated.h"

func TestWrongAnswersDifferFromBinutils(t *testing.T) {
	for _, test := range []struct {
		comparison
		old, new, detail string
	}{
		{deviceOrder, `"handle": 2,`, `"handle": 99,`, "handle 2: zpost has (nothing)"},
		{deviceOrder, "MODEM_UART", "OTHER", `"MODEM_UART"`},
		{deviceAPIs, "uart_driver_api_area", "rodata", `in "uart_driver_api_area"`},
		{deviceAPIs, `"acme_spi_api"`, `"gpio_leds_api"`, `the reference "acme_spi_api"`},
		{initEntries, `"level": "POST_KERNEL"`, `"level": "SMP"`, "at SMP"},
		{initEntries, `"function": "boot_banner"`, `"function": "main"`, "main(device 0)"},
		{listEntries, `"__device_dts_ord_12"`, `"other"`, "device[1]: zpost has other"},
		{listSizes, `"size": 612`, `"size": 600`, "the reference 612 bytes"},
		{listSizes, `"name": "shell_command"`, `"name": "other"`, "shell_command: zpost has (nothing)"},
		{sourcePlaces, `"line": 53`, `"line": 54`, "drivers/acme_clock.c:53"},
	} {
		t.Run(test.name, func(t *testing.T) {
			r := newRig(t, "arm")
			r.agrees(test.comparison)
			r.misreport(test.old, test.new)
			r.differs(test.comparison, test.detail)
		})
	}
}

func TestCostsDifferIfTheImageIsSaidToRunFromROM(t *testing.T) {
	r := newRig(t, "arm")
	r.doctor(".config", "CONFIG_LED=y", "CONFIG_XIP=y")
	r.differs(listSizes, "soft_timer cost: zpost has ROM 0, RAM 16, the reference ROM 16, RAM 0")
}

func TestOtherImagesAgreeWithBinutils(t *testing.T) {
	for _, fixture := range []string{"armeb", "riscv64", "relocatable-32", "relocatable-64", "cpp", "mutable", "init-services", "dialect-a"} {
		t.Run(fixture, func(t *testing.T) {
			r := newRig(t, fixture)
			for _, c := range []comparison{deviceOrder, deviceAPIs, initEntries, listSizes} {
				r.agrees(c)
			}
		})
	}
}

func TestADoctoredHeaderDiffers(t *testing.T) {
	const uart = "DT_N_S_soc_S_serial_40020000"
	for _, test := range []struct {
		comparison
		macro, prefix string
	}{
		{devicetreeGraph, uart + "_ORD ", "9"},
		{devicetreeGraph, uart + "_REQUIRES_ORDS ", "1, "},
		{devicetreeValues, uart + "_P_current_speed ", "9"},
		{devicetreeValues, uart + "_REG_IDX_0_VAL_SIZE ", "9"},
		{devicetreeValues, uart + "_P_clocks_IDX_0_PH ", "X"},
	} {
		t.Run(test.macro, func(t *testing.T) {
			r := newRig(t, "arm")
			r.agrees(test.comparison)
			r.doctor(headerFile, test.macro, test.macro+test.prefix)
			r.differs(test.comparison, strings.TrimSpace(test.macro)+":")
		})
	}
}

func TestAStaleDevicetreeMustBeRefused(t *testing.T) {
	r := newRig(t, "arm")
	r.agrees(deviceNodes)
	shifted := filepath.Join(testdata, "devicetrees/shifted")
	write(t, r.path(headerFile), read(t, filepath.Join(shifted, "devicetree_generated.h")))
	r.differs(deviceNodes, "zpost has exit code 0, the reference exit code 2") // zpost's pickle is still right
	write(t, r.path("edt.pickle"), read(t, filepath.Join(shifted, "edt.pickle")))
	r.agrees(deviceNodes)
	r.misreport(`"node": null`, `"node": "/guess"`)
	r.differs(deviceNodes, `"/guess"`)
}

func TestAnotherConfigDiffers(t *testing.T) {
	r := newRig(t, "arm")
	r.doctor(".config", "acme_evk", `a \"b\" \\ c`)
	r.agrees(kconfigValues)
	zpost := r.zpost
	r.zpost = func(dir string, args ...string) outcome { // after the reference has been read
		r.doctor(".config", "CONFIG_NUM_IRQS=20", "CONFIG_NUM_IRQS=21")
		return zpost(dir, args...)
	}
	r.differs(kconfigValues, "CONFIG_NUM_IRQS: zpost has 21, the reference 20")
}

func TestOnlyOldHandleArraysAreSets(t *testing.T) {
	r := newRig(t, "dialect-c")
	r.generate("gen", "deps", "-k", "zephyr_pre0.elf", "-o", "dev_handles.c")
	r.doctor("dev_handles.c", "5, 7, 10, 12,", "7, 5, 12, 10,")
	r.agrees(handleArrays)
	r.doctor("dev_handles.c", "{ 1, DEVICE_HANDLE_SEP,", "{ DEVICE_HANDLE_SEP, 1,")
	r.differs(handleArrays, "pin_controller_40001000")

	r = newRig(t, "arm")
	r.generate("gen", "deps", "-k", "zephyr_pre0.elf", "-o", "device_deps.c")
	r.agrees(handleArrays)
	r.doctor("device_deps.c", "{ 1, 2, Z_", "{ 2, 1, Z_")
	r.differs(handleArrays, "{ 2, 1, Z_")

	r.doctor(".config", "CONFIG_LED=y", "CONFIG_ZPOST=y")
	if got := r.compare(handleArrays); got.notApplicable != 1 {
		t.Errorf("zpost's own output served as a reference: %+v", got)
	}
}

func (r *rig) generateAPISections(ld, cmake string) {
	r.generate("gen", "sections", "-i", "misc/generated/struct_tags.json", "-t", "__subsystem", "-a", "4", "-l", ld, "-c", cmake)
}

func TestDoctoredAPILinkerFilesDiffer(t *testing.T) {
	for _, file := range []string{apiLinkerScript, apiCMakeFile} {
		r := newRig(t, "arm")
		r.generateAPISections(apiLinkerScript, apiCMakeFile)
		r.agrees(apiSections)
		r.doctor(file, "uart_driver_api", "other_api")
		r.differs(apiSections, "other_api")
	}
}

func TestADoctoredInterruptTableDiffers(t *testing.T) {
	r := newRig(t, "arm")
	im, err := readImage(r.path("zephyr.elf"))
	if err != nil {
		t.Fatal(err)
	}
	// The test firmware writes its table by other means, so this one is read back from the image.
	source := "struct _isr_table_entry __sw_isr_table _sw_isr_table[20] = {\n"
	for i := range uint64(20) {
		slot := im.addresses["_sw_isr_table"] + 8*i
		handler := fmt.Sprintf("%#x", im.pointer(slot+4))
		if name := im.nameAt(im.pointer(slot+4), ""); strings.HasPrefix(name, "z_") {
			handler = name
		}
		source += fmt.Sprintf("\t{(const void *)%#x, (ISR)%s}, /* %d */\n", im.pointer(slot), handler, i)
	}
	write(t, r.path("isr_tables.c"), source+"};\n")
	r.agrees(interruptTables)
	r.doctor("isr_tables.c", fmt.Sprintf("%#x,", im.addresses["__device_dts_ord_20"]), "0x1234,")
	r.differs(interruptTables, "slot 15: zpost has acme_uart_isr(__device_dts_ord_20), the reference acme_uart_isr(0x1234)")
	r.doctor("isr_tables.c", "z_irq_spurious", fmt.Sprintf("%#x", im.addresses["acme_spi_isr"]))
	r.differs(interruptTables, "slot 2: zpost has (nothing)")
	write(t, r.path("isr_tables.c"), "uintptr_t _irq_vector_table[1] = {\n\t4660,\n};\n"+source+"};\n")
	r.differs(interruptTables, "vector 0: zpost has (nothing)")
}

func TestDoctoredKernelObjectsDiffer(t *testing.T) {
	r := newRig(t, "arm")
	fixture := func(name string) string { return read(t, filepath.Join(testdata, "kobjects", name)) }
	write(t, r.path("zephyr_pre0.elf"), fixture("gcc4.elf"))
	write(t, r.path("kobject_hash.gperf"), fixture("gcc4.gperf"))
	write(t, r.path("misc/generated/struct_tags.json"), fixture("struct_tags.json"))
	r.doctor(".config", "CONFIG_LED=y", "CONFIG_USERSPACE=y")
	r.madeHere("cp " + r.path("kobject_hash.gperf") + " objects.gperf")
	zpost := r.zpost
	r.zpost = func(dir string, args ...string) outcome { return zpost(dir, append(args, "--force")...) }
	r.script(kobjectsStep, "gen", "kobjects", "--zephyr-base", r.tree)
	write(t, filepath.Join(r.tree, "scripts/build/gen_kobject_list.py"), fixture("zephyr/scripts/build/gen_kobject_list.py")+"# --kernel\n")
	r.agrees(kernelObjects)
	r.agrees(kobjectsScript)
	r.doctor("kobject_hash.gperf", "K_OBJ_SEM", "K_OBJ_OTHER")
	r.differs(kernelObjects, "K_OBJ_OTHER")
	r.differs(kobjectsScript, "K_OBJ_OTHER")
}

func TestAnotherOutputOfAScriptDiffers(t *testing.T) {
	r := newRig(t, "arm")
	r.generate("gen", "deps", "-k", "zephyr_pre0.elf", "-o", "device_deps.c")
	r.madeHere("cp " + r.path("device_deps.c") + " deps.c")
	r.script(depsStep, "gen", "deps")
	r.agrees(depsScript)
	r.doctor("device_deps.c", "5, 7, 10, 12,", "7, 5, 10, 12,")
	r.differs(depsScript, "7, 5, 10, 12,")
	r.madeHere("exit 3")
	r.differs(depsScript, "exit status 3")

	r = newRig(t, "arm")
	r.generateAPISections("api.ld", "api.cmake")
	r.madeHere("cp " + r.path("api.*") + " .")
	r.script(sectionsStep, "gen", "sections")
	r.agrees(sectionsScript)
	r.doctor("api.ld", ", 4)", ", 8)")
	r.differs(sectionsScript, ", 8)")
}

func TestAnotherVerdictOfTheInitScriptDiffers(t *testing.T) {
	r := newRig(t, "arm")
	write(t, r.path("log--verbose"), r.generate("check-init", "-f", "zephyr.elf", "-v").stderr)
	write(t, r.path("log--initlevels"), r.generate("check-init", "-f", "zephyr.elf", "-i").stdout)
	r.madeHere("cat " + r.path("log") + `"$4"`)
	r.script(initStep, "check-init")
	r.agrees(initScript)
	r.doctor("log--initlevels", "boot_banner(", "other(")
	r.differs(initScript, "other(")
	r.doctor("log--verbose", "INFO: /", "ERROR: /")
	r.differs(initScript, "zpost has INFO, the reference ERROR")
	r.madeHere("exit 1")
	r.differs(initScript, "exit code: zpost has 0, the reference 1")
}

func TestNoScriptRunsOnAStrangersBuild(t *testing.T) {
	for _, variable := range []string{"ZEPHYR_BASE:PATH=", "CMAKE_CACHEFILE_DIR:INTERNAL="} {
		r := newRig(t, "arm")
		r.madeHere("touch " + r.path("ran"))
		r.script(initStep, "check-init")
		r.doctor("../CMakeCache.txt", variable, variable+"/elsewhere")
		got := r.compare(initScript)
		if _, err := os.Stat(r.path("ran")); err == nil || got.notApplicable != 1 {
			t.Errorf("with another %s the script ran: %+v", variable, got)
		}
	}
}

func TestTheDispatcherMustKnowWholeScripts(t *testing.T) {
	const script = "from reader import read\n\ndef main():\n    read('--kernel')\n"
	const reader = "class A:\n    @property\n    def read(self):\n        pass\n\n    def other(\n    ):\n        pass\n"
	r := newRig(t, "arm")
	write(t, filepath.Join(r.tree, "scripts/build/gen_device_deps.py"), script)
	write(t, filepath.Join(r.tree, "scripts/build/reader.py"), reader)
	r.differs(stepsTaken, "gen_device_deps.py: zpost has handed it back")
	r.differs(stepsHandedBack, "an unchanged copy")

	dispatcher := func(knows func(script, reader string) bool) program {
		return func(_ string, args ...string) outcome {
			script, _ := readText(args[4])
			reader, _ := readText(filepath.Join(filepath.Dir(args[4]), "reader.py"))
			if knows(script, reader) {
				return outcome{code: 2, stderr: "cannot open " + missingInput}
			}
			return outcome{stdout: strings.Join(args[4:], " ")}
		}
	}
	r.zpost = dispatcher(func(s, m string) bool { return s == script && m == reader })
	r.agrees(stepsTaken)
	r.agrees(stepsHandedBack)
	r.zpost = dispatcher(func(s, m string) bool { return s == script && (m == reader || m == "") })
	r.differs(stepsHandedBack, "without reader.py: zpost has run it")
	r.zpost = dispatcher(func(_, m string) bool { return m == reader })
	r.differs(stepsHandedBack, "main (line 3): zpost has run it")
	r.zpost = dispatcher(func(_, m string) bool {
		return m == reader || m == "class A:\n    def other(\n    ):\n        pass\n"
	})
	r.differs(stepsHandedBack, "reader.py's read (line 3): zpost has run it")
}
