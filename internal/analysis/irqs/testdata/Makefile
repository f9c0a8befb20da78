# Rebuilds the images that the tests of "zpost irqs" read.
ARM = arm-none-eabi-gcc -mthumb -mcpu=cortex-m3

all: vectors.elf levels.elf stubs.elf switch.elf conflict.elf

vectors.elf: BUILD = $(ARM) -DVECTORS
levels.elf: BUILD = riscv64-unknown-elf-gcc -march=rv32imac -mabi=ilp32 -DLEVELS
stubs.elf: BUILD = x86_64-linux-gnu-gcc -m32 -DSTUBS
switch.elf: BUILD = $(ARM) -DSWITCH
conflict.elf: BUILD = $(ARM) -DCONFLICT -g -fno-toplevel-reorder -fdebug-prefix-map=$(CURDIR)=/src

%.elf: tables.c
	$(BUILD) -O1 -fno-pic -nostdlib -static -Wl,-e,_isr_wrapper,-n,--build-id=none,--no-warn-rwx-segments $< -o $@
	chmod -x $@
