# Rebuilds the images that the tests read: functions.c for each machine, compiler
# and optimisation level. The levels of one target share an image.
# Needs Debian's gcc-arm-none-eabi, gcc-riscv64-unknown-elf, gcc-xtensa-lx106, clang and lld.
ARM = arm-none-eabi-gcc
RISCV = riscv64-unknown-elf-gcc
CLANG = clang -fuse-ld=lld -Wno-unused-command-line-argument
LEVELS = O0 Os O2

gcc-m0.elf: CC = $(ARM) -mthumb -mcpu=cortex-m0 -DNO_TAIL_CALLS
gcc-m4.elf: CC = $(ARM) -mthumb -mcpu=cortex-m4
gcc-m4-frames.elf: CC = $(ARM) -mthumb -mcpu=cortex-m4 -fno-omit-frame-pointer
gcc-m4-be8.elf: CC = $(ARM) -mthumb -mcpu=cortex-m4 -mbig-endian
gcc-a32.elf: CC = $(ARM) -marm -mcpu=cortex-r5
gcc-a32-be32.elf: CC = $(ARM) -marm -mcpu=cortex-r4 -mbig-endian -mbe32
gcc-thumb-be32.elf: CC = $(ARM) -mthumb -mcpu=cortex-r4 -mbig-endian -mbe32
gcc-rv32.elf: CC = $(RISCV) -march=rv32imac -mabi=ilp32
gcc-rv32i.elf: CC = $(RISCV) -march=rv32i -mabi=ilp32
gcc-rv64.elf: CC = $(RISCV) -march=rv64imac -mabi=lp64 -mcmodel=medany
gcc-i386.elf: CC = x86_64-linux-gnu-gcc -m32
gcc-x86_64.elf: CC = x86_64-linux-gnu-gcc -fcf-protection
gcc-xtensa.elf: CC = xtensa-lx106-elf-gcc -mtext-section-literals -DNO_TAIL_CALLS
clang-m0.elf: CC = $(CLANG) --target=thumbv6m-none-eabi -DNO_TAIL_CALLS
clang-m33.elf: CC = $(CLANG) --target=thumbv8m.main-none-eabi
clang-a32.elf: CC = $(CLANG) --target=armv7r-none-eabi -marm
clang-a64.elf: CC = $(CLANG) --target=aarch64-none-elf -mbranch-protection=standard
clang-rv32.elf: CC = $(CLANG) --target=riscv32-none-elf -march=rv32imac -mno-relax -DNO_TAIL_CALLS
clang-i386.elf: CC = $(CLANG) --target=i386-linux-gnu
clang-x86_64.elf: CC = $(CLANG) --target=x86_64-linux-gnu
clang-%.elf: LEVELS = O0 Oz O2

all: $(shell grep -o '^[a-z0-9_-]*\.elf' Makefile)

%.elf: functions.c Makefile
	for level in $(LEVELS); do \
		$(CC) -$$level -ffreestanding -fno-pic -fno-asynchronous-unwind-tables -fno-ident -S $< -o $@.$$level.s && \
		sed -i -E "s/\b(counter|(minus[0-9]+|plus[0-9]+|work)_[a-z]+)\b/\1_$$level/g" $@.$$level.s || exit 1; \
	done
	$(CC) -nostdlib -static -Wl,-e,0,-n,--build-id=none,-X $(LEVELS:%=$@.%.s) -o $@
	rm $@.*.s
	chmod -x $@
