# Builds one image into OUT, laid out as a Zephyr build directory:
#
#   make -f image.mk OUT=/absolute/dir [SETTING=value ...] first|final|unpatched
#
#   first      links zephyr_pre0.elf (zephyr_prebuilt.elf before 3.0)
#   final      links zephyr.elf; runs zpost if the handle source is missing or out of date
#   unpatched  links zephyr_unpatched.elf: first-pass arrays with the real interrupt table
#
# README.md in the directory above describes the settings.

MACHINE = arm
COMPILER = gcc
RELEASE = 402
DEVICETREE = acme
CONFIG =
DEFINES =
DEBUG = -gdwarf-4
FLAGS =
APP = app/selftest.c
SOURCES =
FINAL_SOURCES =
ZPOST = zpost

at_least = $(shell [ $(RELEASE) -ge $(1) ] && echo yes)
defined = $(filter $(1),$(DEFINES))
configured = $(filter $(1)=y,$(CONFIG))

# For each machine: architecture file, ROM and RAM addresses, GCC prefix, clang target, flags.
arm        = arm     0x0        0x20000000 arm-none-eabi-       thumbv7m-none-eabi -mcpu=cortex-m3 -mthumb
armeb      = arm     0x0        0x20000000 arm-none-eabi-       -                  -mcpu=cortex-m3 -mthumb -mbig-endian
arm-a32    = generic 0x100000   0x200000   arm-none-eabi-       -                  -mcpu=cortex-r5 -marm
arm64      = generic 0x40000000 0x40100000 -                    aarch64-none-elf
arm64be    = generic 0x40000000 0x40100000 -                    aarch64_be-none-elf
riscv32    = riscv   0x80000000 0x80100000 riscv64-unknown-elf- -                  -march=rv32imac -mabi=ilp32
riscv64    = riscv   0x80000000 0x80100000 riscv64-unknown-elf- -                  -march=rv64imac -mabi=lp64 -mcmodel=medany
x86        = x86     0x400000   0x500000   x86_64-linux-gnu-    -                  -m32 -fcf-protection=none
x86_64     = x86     0x400000   0x500000   x86_64-linux-gnu-    x86_64-linux-gnu   -m64 -fcf-protection=none
machine = $(word $(1),$($(MACHINE)))

ifeq ($(COMPILER),clang)
CC = clang --target=$(call machine,5) $(wordlist 6,9,$($(MACHINE)))
LINK = ld.lld
linker = $(1)
else
CC = $(call machine,4)gcc $(wordlist 6,9,$($(MACHINE))) -fno-var-tracking -fno-ipa-icf -Wno-lto-type-mismatch
LINK = $(CC) $(CFLAGS) -nostdlib -static -save-temps -Wl,--build-id=none,--no-warn-rwx-segments,-znoexecstack
linker = $(addprefix -Wl$(comma),$(1))
endif
comma = ,

Z = $(OUT)/zephyr
TREE = ../devicetrees/$(DEVICETREE)
GENERATED = $(Z)/include/generated
HEADER = $(GENERATED)/$(if $(call at_least,307),zephyr/)devicetree_$(if $(call at_least,302),generated,unfixed).h
FIRST = $(Z)/$(if $(call at_least,300),zephyr_pre0,zephyr_prebuilt).elf
HAS_HANDLES = $(if $(call at_least,305),$(call configured,CONFIG_DEVICE_DEPS),yes)
HANDLES = $(if $(HAS_HANDLES),$(if $(call at_least,305),device_deps.c,dev_handles.c))

CPPFLAGS = -DRELEASE=$(RELEASE) $(addprefix -D,$(DEFINES)) -imacros $(GENERATED)/autoconf.h
CFLAGS = -Os $(DEBUG) -Wall -Werror -ffreestanding -fno-pic -fno-common -fno-stack-protector \
	-fno-asynchronous-unwind-tables -fno-unwind-tables \
	-ffile-prefix-map=$(CURDIR)=/src/acme -ffile-prefix-map=$(OUT)=/src/acme/build $(FLAGS)
INCLUDES = -Iinclude -I$(TREE) -I$(GENERATED) $(if $(call at_least,302),,-Iinclude/legacy)
COMPILE = $(CC) $(CPPFLAGS) $(INCLUDES) $(CFLAGS) -frandom-seed=$(@F) -c $< -o $@
# A Linux process needs whole pages; the other images are smaller without the padding.
PAGE = $(if $(filter x86%,$(MACHINE)),4096,4)
LDFLAGS = $(if $(call defined,RELOCATABLE),-r,$(call linker,-zmax-page-size=$(PAGE)))

DRIVERS = $(if $(call defined,NO_DRIVERS),,$(sort $(wildcard drivers/*.c)))
objects = $(patsubst %,$(OUT)/%.obj,$(patsubst $(OUT)/%,%,$(1)))
OBJECTS := $(call objects,arch/$(call machine,1).c kernel/init.c kernel/services.c kernel/offsets.c \
	$(DRIVERS) $(SOURCES) $(APP) $(Z)/configs.S)
INPUTS := $(GENERATED)/autoconf.h $(wildcard include/*/*.h) $(TREE)/devicetree_generated.h
BESIDE := $(Z)/edt.pickle $(Z)/zephyr.dts $(HEADER) $(Z)/misc/generated/struct_tags.json $(OUT)/CMakeCache.txt

.PHONY: first final unpatched executable
.DELETE_ON_ERROR:
first: $(FIRST)
final: $(Z)/zephyr.elf
unpatched: $(Z)/zephyr_unpatched.elf
executable: $(Z)/zephyr.exe

# Linking from OUT keeps the paths in the map relative.
link = cd $(OUT) && $(LINK) $(LDFLAGS) $(call linker,-Map=zephyr/$(basename $(@F)).map) -T zephyr/$(<F) \
	$(patsubst $(OUT)/%,%,$(filter %.obj,$^)) -o zephyr/$(@F)

$(FIRST): $(Z)/linker_pass1.ld $(OBJECTS) $(OUT)/kernel/isr_placeholder.c.obj | $(BESIDE)
	$(link)

$(Z)/zephyr_unpatched.elf: $(Z)/linker_pass1.ld $(OBJECTS) $(OUT)/kernel/isr_tables.c.obj | $(BESIDE)
	$(link)

$(Z)/zephyr.elf: $(Z)/linker_pass2.ld $(OBJECTS) \
		$(call objects,kernel/isr_tables.c $(FINAL_SOURCES) $(addprefix $(Z)/,$(HANDLES))) | $(BESIDE)
	$(link)

# The second link of a relocatable image, as native_sim makes it.
$(Z)/zephyr.exe: $(Z)/zephyr.elf
	$(CC) -nostdlib -static -Wl,--build-id=none,-e,__start,-znoexecstack,-znoseparate-code $< -o $@

$(Z)/device_deps.c $(Z)/dev_handles.c: $(FIRST)
	$(ZPOST) gen deps --kernel $< --output-source $@ \
		$(if $(call configured,CONFIG_DEVICE_DEPS_DYNAMIC),--dynamic-deps --num-dynamic-devices 2)
	$(if $(call defined,FAULT_WRONG_HANDLES),sed -i -f cases/wrong_handles.sed $@,touch $@)

$(Z)/linker_pass%.ld: link.ld $(GENERATED)/autoconf.h
	$(CC) -E -P -x assembler-with-cpp $(CPPFLAGS) -DHANDLE_PASS=$* \
		-DROM_BASE=$(call machine,2) -DRAM_BASE=$(call machine,3) $< -o $@

$(OUT)/kernel/offsets.c.obj: CFLAGS += -fno-lto
$(OUT)/%.cpp.obj: CFLAGS += -std=gnu++20 -fno-exceptions
$(OUT)/kernel/isr_tables.c.obj $(OUT)/kernel/isr_placeholder.c.obj: CFLAGS += -Wno-override-init

$(OUT)/kernel/isr_placeholder.c.obj: kernel/isr_tables.c $(INPUTS)
	@mkdir -p $(@D)
	$(COMPILE) -DPLACEHOLDER

$(OUT)/%.S.obj: $(OUT)/%.S
	$(CC) -c $< -o $@

$(OUT)/%.obj: $(OUT)/% $(INPUTS)
	$(COMPILE)

$(OUT)/%.obj: % $(INPUTS)
	@mkdir -p $(@D)
	$(COMPILE)

# A setting in CONFIG replaces the board's; NAME=n turns an option off.
$(Z)/.config: board.conf
	@mkdir -p $(@D)
	{ cat $<; printf '%s\n' $(CONFIG); } | awk -F= 'NF { if (!($$1 in line)) order[n++] = $$1; \
		line[$$1] = $$2 == "n" ? "# " $$1 " is not set" : $$0 } \
		END { for (i = 0; i < n; i++) print line[order[i]] }' > $@

$(GENERATED)/autoconf.h: $(Z)/.config
	@mkdir -p $(@D)
	sed -n 's/=y$$/=1/; s/^\(CONFIG_[^=]*\)=/#define \1 /p' $< > $@

# Each option is also an absolute symbol; a string's value is 1.
$(Z)/configs.S: $(Z)/.config
	sed -n 's/=[y"].*/=1/; s/^\(CONFIG_[^=]*\)=\(.*\)/.globl \1; .equ \1, \2; .type \1, %object/p' $< > $@

$(Z)/edt.pickle $(Z)/zephyr.dts: $(Z)/%: $(TREE)/%
	install -D -m 644 $< $@

$(HEADER): $(TREE)/devicetree_generated.h
	install -D -m 644 $< $@

$(Z)/misc/generated/struct_tags.json: tags/$(if $(call at_least,405),nested,flat).json
	install -D -m 644 $< $@

$(OUT)/CMakeCache.txt: CMakeCache.txt.in
	install -D -m 644 $< $@
