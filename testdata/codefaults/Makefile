# Rebuilds builds/. `make NAME` rebuilds one build. ../README.md says what they hold.

WORK = $(abspath ../../out/codefaults)
SOURCES = $(sort $(wildcard kernel/*.c drivers/*.c app/*.c))

ARM = arm-none-eabi-gcc -mthumb
M4 = $(ARM) -mcpu=cortex-m4
X86 = x86_64-linux-gnu-gcc -fcf-protection=none

# Each build's compiler and flags. Thumb-1 code calls libgcc for its switches.
cortex-m4-os    = $(M4) -Os
cortex-m4-o0    = $(M4) -O0
cortex-m4-lto   = $(M4) -Os -flto
cortex-m0-os    = $(ARM) -mcpu=cortex-m0 -Os -lgcc
riscv32-o2      = riscv64-unknown-elf-gcc -march=rv32imac -mabi=ilp32 -O2
cortex-m4-clang = clang --target=thumbv7em-none-eabi -mcpu=cortex-m4 -Os
arm64-clang     = clang --target=aarch64-none-elf -mgeneral-regs-only -O2
x86-os          = $(X86) -m32 -Os
x86_64-o2       = $(X86) -m64 -mgeneral-regs-only -O2
no-dwarf        = $(M4) -Os -g0

BUILDS = cortex-m4-os cortex-m4-o0 cortex-m4-lto cortex-m0-os riscv32-o2 cortex-m4-clang arm64-clang \
	x86-os x86_64-o2 no-dwarf
# These also hold guards/guards.c, and go into that directory.
guards-m4-os    = $(M4) -Os
guards-rv32-o2  = $(riscv32-o2)
GUARDS = guards-m4-os guards-rv32-o2
$(GUARDS): SOURCES += guards/guards.c
OUT = $(if $(filter $@,$(GUARDS)),guards,builds)/$@

# Only a map tells the init priorities.
MAPPED = cortex-m4-os riscv32-o2

CC = $(firstword $($@)) -gdwarf-4 $(filter-out -l%,$(wordlist 2,9,$($@)))
CFLAGS = -Wall -Werror -ffreestanding -fno-pic -fno-common -fno-stack-protector -ffunction-sections -fdata-sections \
	-fno-asynchronous-unwind-tables -fno-unwind-tables \
	-ffile-prefix-map=$(CURDIR)=/src/codefaults -ffile-prefix-map=$(WORK)/$@=/src/codefaults/build
OPTIONS = $(addprefix -D,$(patsubst %=y,%=1,$(file <board.conf)))
LINK = $(if $(filter clang,$(CC)),$(LINK_LLD),$(LINK_GCC))
LINK_LLD = ld.lld --gc-sections -zmax-page-size=4 -Map=zephyr.map --compress-debug-sections=zlib
LINK_GCC = $(CC) $(CFLAGS) -frandom-seed=link -nostdlib -static -save-temps -gz \
	-Wl,--gc-sections,-zmax-page-size=4,-Map=zephyr.map,--build-id=none,--no-warn-rwx-segments,-znoexecstack

.PHONY: all $(BUILDS) $(GUARDS)
all: $(BUILDS) $(GUARDS)

# Each option is also an absolute symbol. Linking from the work directory keeps the paths in the map relative.
$(BUILDS) $(GUARDS):
	rm -rf $(WORK)/$@ $(OUT)
	mkdir -p $(addprefix $(WORK)/$@/,kernel drivers app guards)
	sed 's/=y$$/=1/; s/\(.*\)=\(.*\)/.globl \1; .equ \1, \2; .type \1, %object/' board.conf | \
		$(filter-out -g%,$(CC)) -x assembler -c - -o $(WORK)/$@/configs.obj
	for source in $(SOURCES); do \
		$(CC) $(CFLAGS) $(OPTIONS) -Iinclude -frandom-seed=$$source -c $$source -o $(WORK)/$@/$$source.obj || exit; \
	done
	cp link.ld $(WORK)/$@
	cd $(WORK)/$@ && $(LINK) -T link.ld configs.obj $(SOURCES:=.obj) $(filter -l%,$($@)) -o zephyr.elf
	install -D -m 644 -t $(OUT)/zephyr $(WORK)/$@/zephyr.elf $(if $(filter $@,$(MAPPED)),$(WORK)/$@/zephyr.map)
