# Rebuilds the images that the tests read. It takes Debian's gcc-arm-none-eabi.
CC = arm-none-eabi-gcc
FLAGS = -Os -Wall -Werror -ffreestanding -ffile-prefix-map=$(CURDIR)=/src -nostdlib -Wl,-e0,-zmax-page-size=16

IMAGES = apis.elf apis-no-types.elf apis-no-dwarf.elf

all: $(IMAGES)

apis.elf: DEBUG = -gdwarf-4
apis-no-types.elf: DEBUG = -g1

$(IMAGES): apis.c apis.ld
	$(CC) -E -P -x c apis.ld -o $@.ld
	$(CC) $(FLAGS) $(DEBUG) -T $@.ld apis.c -o $@
	chmod -x $@
	rm $@.ld
