# Rebuilds the images that the tests read.
all: arm.elf armeb-dwarf2.elf arm64.elf power-24.elf power-27.elf power-30.elf power-no-dwarf.elf

arm.elf: CC = arm-none-eabi-gcc -mthumb -mcpu=cortex-m3 -gdwarf-5
armeb-dwarf2.elf: CC = arm-none-eabi-gcc -mthumb -mcpu=cortex-m3 -mbig-endian -gdwarf-2
arm64.elf: CC = clang -fuse-ld=lld --target=aarch64-none-elf -gdwarf-4

power-%.elf: CC = arm-none-eabi-gcc -mthumb -mcpu=cortex-m3 -g -DRELEASE=$*
power-no-dwarf.elf: CC = arm-none-eabi-gcc -mthumb -mcpu=cortex-m3 -DRELEASE=27

BUILD = $(CC) -Os -ffreestanding -nostdlib -static '-fdebug-prefix-map=$(CURDIR)=/src' -T link.ld \
	-Wl,-e,0,-n $< -o $@ && chmod -x $@

power-%.elf: power.c link.ld Makefile
	$(BUILD)

%.elf: configs.c link.ld Makefile
	$(BUILD)
