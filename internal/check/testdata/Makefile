# Rebuilds the images that the tests read. It takes Debian's gcc-arm-none-eabi.
CC = arm-none-eabi-gcc
FLAGS = -Os -Wall -Werror -ffreestanding -ffile-prefix-map=$(CURDIR)=/src -nostdlib -Wl,-e0,-zmax-page-size=16

all: apis.elf apis-no-dwarf.elf

apis.elf: DEBUG = -gdwarf-4

apis.elf apis-no-dwarf.elf: apis.c apis.ld
	$(CC) -E -P -x c apis.ld -o $@.ld
	$(CC) $(FLAGS) $(DEBUG) -T $@.ld apis.c -o $@
	chmod -x $@
	rm $@.ld
