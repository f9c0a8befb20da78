# Rebuilds ../devicetrees and ../builds. `make NAME` rebuilds one build.
# ../README.md says what each holds and which Debian packages this takes.

WORK = $(abspath ../../out/firmware)
ZPOST = $(WORK)/zpost

# The files that a build keeps. Git stores identical copies once.
TREE = edt.pickle misc/generated/struct_tags.json
FINAL = zephyr.elf $(TREE)
MAPPED = $(FINAL) zephyr.map
LINKS = zephyr_pre0.elf $(FINAL)
PREBUILT = zephyr_prebuilt.elf $(FINAL)
MAIN = $(LINKS) zephyr.map .config ../CMakeCache.txt
WHOLE = $(MAIN) zephyr.dts include/generated/zephyr/devicetree_generated.h zephyr_unpatched.elf

DEPS = CONFIG=CONFIG_DEVICE_DEPS=y
INVERSION = CONFIG=CONFIG_ACME_TMP10_INIT_PRIORITY=40
# Only variables are instrumented, which keeps the image small.
SANITIZED = $(DEPS) MACHINE=x86_64 COMPILER=clang SOURCES=cases/sanitizer.c FLAGS="-fsanitize=address \
	-mllvm -asan-instrument-reads=0 -mllvm -asan-instrument-writes=0 -mllvm -asan-instrument-atomics=0 -mllvm -asan-stack=0"

# $(call build,NAME,FILES,SETTINGS OF image.mk)
define build
BUILDS += $(1)
$(1): FILES = $(2)
$(1): SETTINGS = $(3)
endef

# Main builds.
$(eval $(call build,arm,$(WHOLE),$(DEPS)))
$(eval $(call build,riscv64,$(MAIN),MACHINE=riscv64 RELEASE=405 DEBUG=-gdwarf-5 $(DEPS)))
$(eval $(call build,x86_64,$(MAIN),MACHINE=x86_64 RELEASE=401 $(DEPS)))
$(eval $(call build,armeb,$(MAIN),MACHINE=armeb $(DEPS)))

# Releases: dialects of the handle source, and layouts of struct device.
$(eval $(call build,dialect-a,$(PREBUILT),RELEASE=206 CONFIG=CONFIG_PM_DEVICE=n))
$(eval $(call build,dialect-b,$(PREBUILT),RELEASE=207 DEFINES=SUPPORTED_HANDLES CONFIG=CONFIG_PM_DEVICE=n))
$(eval $(call build,dialect-c,$(LINKS),RELEASE=300 CONFIG=CONFIG_PM_DEVICE=n))
$(eval $(call build,dialect-d,$(LINKS) zephyr.map,RELEASE=303))
$(eval $(call build,dialect-e,$(LINKS),RELEASE=304))
$(eval $(call build,v3.7-deps,$(LINKS),RELEASE=307 CONFIG="CONFIG_DEVICE_DEPS=y CONFIG_DEVICE_DT_METADATA=y"))
$(eval $(call build,v3.7-no-dwarf,$(FINAL),RELEASE=307 DEBUG=-g0))
$(eval $(call build,v4.1-no-deps,$(FINAL),RELEASE=401 CONFIG=CONFIG_PM_DEVICE=n))
$(eval $(call build,init-services,$(FINAL),DEFINES=INIT_SERVICES DEBUG=-g0 CONFIG=CONFIG_DEVICE_DEINIT_SUPPORT=y))
$(eval $(call build,no-deps,$(LINKS),))
$(eval $(call build,dynamic-deps,$(LINKS),CONFIG="CONFIG_DEVICE_DEPS=y CONFIG_DEVICE_DEPS_DYNAMIC=y \
	CONFIG_PM_DEVICE_POWER_DOMAIN_DYNAMIC_NUM=2 CONFIG_DEVICE_DEINIT_SUPPORT=y CONFIG_DEVICE_DT_METADATA=y"))

# Machines and toolchains.
$(eval $(call build,riscv32,$(FINAL),MACHINE=riscv32))
$(eval $(call build,arm-a32,$(FINAL),MACHINE=arm-a32))
$(eval $(call build,arm64-clang,$(LINKS) zephyr.map,MACHINE=arm64 COMPILER=clang DEBUG=-gdwarf-5 $(DEPS)))
$(eval $(call build,arm64be-clang,$(FINAL),MACHINE=arm64be COMPILER=clang))
$(eval $(call build,dwarf-compressed,$(FINAL),DEBUG="-gdwarf-5 -gz"))
$(eval $(call build,dwarf-none,$(LINKS),DEBUG=-g0 $(DEPS)))
$(eval $(call build,lto,$(LINKS),FLAGS=-flto $(DEPS)))
$(eval $(call build,relocatable-32,$(LINKS) zephyr.exe,MACHINE=x86 DEFINES=RELOCATABLE $(DEPS)))
$(eval $(call build,relocatable-64,$(LINKS) zephyr.exe,MACHINE=x86_64 DEFINES=RELOCATABLE $(DEPS)))
$(eval $(call build,relocatable-undefined,zephyr.elf,MACHINE=x86_64 DEBUG=-g0 DEFINES="RELOCATABLE FAULT_API_UNDEFINED"))
$(eval $(call build,cpp,$(FINAL),SOURCES=cases/counter.cpp))
$(eval $(call build,no-devices,$(LINKS),DEFINES=NO_DRIVERS $(DEPS)))
$(eval $(call build,stripped,zephyr.elf,FLAGS=-s))

# Devices and handles.
$(eval $(call build,lookalikes,$(LINKS),SOURCES=cases/lookalikes.c DEBUG=-g0 $(DEPS)))
$(eval $(call build,mutable,$(LINKS),SOURCES=cases/mutable.c DEBUG=-g0 CONFIG="CONFIG_DEVICE_DEPS=y CONFIG_DEVICE_MUTABLE=y"))
$(eval $(call build,outgrown-slot,$(LINKS) zephyr_unpatched.elf,DEVICETREE=bridge DEBUG=-g0 $(DEPS)))
$(eval $(call build,cycle,zephyr_pre0.elf $(TREE),DEVICETREE=cycle DEBUG=-g0 $(DEPS)))
$(eval $(call build,wrong-handles,$(FINAL),DEFINES=FAULT_WRONG_HANDLES $(DEPS)))
$(eval $(call build,link-drift,$(LINKS),FINAL_SOURCES=cases/late_device.c DEBUG=-g0))
$(eval $(call build,duplicate-name,$(FINAL),DEFINES=FAULT_DUPLICATE_NAME))

# Init order.
$(eval $(call build,inversion,$(MAPPED) .config,$(INVERSION)))
$(eval $(call build,inversion-swapped,$(MAPPED),CONFIG="CONFIG_ACME_TMP10_INIT_PRIORITY=50 CONFIG_I2C_INIT_PRIORITY=40"))
$(eval $(call build,inversion-lto,$(MAPPED),$(INVERSION) FLAGS=-flto))
$(eval $(call build,inversion-long-sections,$(MAPPED),$(INVERSION) DEFINES=SYMBOL_IN_SECTION_NAME))
$(eval $(call build,inversion-no-levels,$(MAPPED),$(INVERSION) DEFINES=NO_LEVEL_SYMBOLS))
$(eval $(call build,inversion-injected,$(MAPPED),CONFIG="CONFIG_DEVICE_DEPS=y CONFIG_LED_INIT_PRIORITY=20"))
$(eval $(call build,init-lost,$(MAPPED),SOURCES=cases/lost_entry.c))
$(eval $(call build,deferred-early,$(FINAL),CONFIG=CONFIG_ACME_BARO2_INIT_PRIORITY=40 DEBUG=-g0))
$(eval $(call build,deferred-bus,$(FINAL),DEVICETREE=deferred-bus))

# API placement and iterable sections.
$(eval $(call build,api-outside,$(FINAL) ../CMakeCache.txt,DEFINES=FAULT_API_OUTSIDE))
$(eval $(call build,api-wrong-class,$(FINAL),DEFINES=FAULT_API_WRONG_CLASS))
$(eval $(call build,api-dangling,$(FINAL),DEFINES=FAULT_API_DANGLING))
$(eval $(call build,api-writable,$(FINAL),RELEASE=307 DEFINES=FAULT_API_WRITABLE))
$(eval $(call build,class-chain,$(FINAL),RELEASE=405 SOURCES=cases/class_chain.c))
$(eval $(call build,iterable-misaligned,$(FINAL),MACHINE=x86_64 DEFINES=FAULT_FORCED_ALIGNMENT))
$(eval $(call build,iterable-gap,$(FINAL),DEFINES=FAULT_ITERABLE_GAP))
$(eval $(call build,iterable-orphan,$(FINAL),SOURCES=cases/widgets.c))
$(eval $(call build,iterable-collected,$(FINAL),SOURCES=cases/widgets.c DEFINES=COLLECT_WIDGETS))
$(eval $(call build,sanitized,zephyr_pre0.elf $(TREE),$(SANITIZED)))
$(eval $(call build,sanitized-no-dwarf,zephyr_pre0.elf $(TREE),$(SANITIZED) DEBUG=-g0))
$(eval $(call build,many-faults,$(MAPPED) ../CMakeCache.txt,$(INVERSION) \
	DEFINES="FAULT_SHARED_API_OUTSIDE FAULT_API_WRITABLE FAULT_DUPLICATE_NAME"))

.PHONY: all devicetrees $(WORK)/zpost $(BUILDS)
.DEFAULT_GOAL = all
all: $(BUILDS)

devicetrees:
	python3 -B devicetree/generate.py ../devicetrees

$(WORK)/zpost:
	go build -C ../.. -o $@ ./cmd/zpost

$(BUILDS): devicetrees $(ZPOST)
	rm -rf $(WORK)/$@ ../builds/$@
	$(MAKE) -s -f image.mk OUT=$(WORK)/$@ ZPOST=$(ZPOST) $(SETTINGS) \
		$(addprefix $(WORK)/$@/zephyr/,$(filter %.elf %.exe,$(FILES)))
	@for file in $(FILES); do install -D -m 644 $(WORK)/$@/zephyr/$$file ../builds/$@/zephyr/$$file || exit; done
