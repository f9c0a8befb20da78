# Rebuilds the images that the tests read. It takes Debian's gcc and gcc-arm-none-eabi.
FLAGS = -Os -gdwarf-4 -Wall -Werror -ffreestanding -fno-pic -fno-common -fno-asynchronous-unwind-tables \
	-ffile-prefix-map=$(CURDIR)=/src -nostdlib -static -Wl,--build-id=none,-e0,-zmax-page-size=16

all: lists-64.elf lists-32.elf

lists-64.elf: CC = x86_64-linux-gnu-gcc
lists-32.elf: CC = arm-none-eabi-gcc

lists-%.elf: lists.c lists.ld
	$(CC) -E -P -x c lists.ld -o $@.ld
	$(CC) $(FLAGS) -T $@.ld lists.c -o $@
	chmod -x $@
	rm $@.ld
