# Rebuilds the images that the tests read. It takes Debian's gcc-arm-none-eabi.
CC = arm-none-eabi-gcc
FLAGS = -Os -Wall -Werror -ffreestanding -ffile-prefix-map=$(CURDIR)=/src -nostdlib -Wl,-e0,-zmax-page-size=16

IMAGES = apis.elf apis-no-types.elf apis-no-dwarf.elf

EXTENDS = extends-flat.elf extends-nested.elf extends-asserted.elf

all: $(IMAGES) $(EXTENDS)

apis.elf: DEBUG = -gdwarf-4
apis-no-types.elf: DEBUG = -g1

$(IMAGES): apis.c apis.ld
	$(CC) -E -P -x c apis.ld -o $@.ld
	$(CC) $(FLAGS) $(DEBUG) -T $@.ld apis.c -o $@
	chmod -x $@
	rm $@.ld

extends-nested.elf: DEFINES = -DNESTED
extends-asserted.elf: DEFINES = -DNESTED -DASSERTED

$(EXTENDS): extends.c extends.ld
	$(CC) $(DEFINES) -E -P -x c extends.ld -o $@.ld
	$(CC) $(FLAGS) -gdwarf-4 -T $@.ld extends.c -o $@
	chmod -x $@
	rm $@.ld
