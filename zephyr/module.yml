name: zpost
build:
  cmake: zephyr
  kconfig: zephyr/Kconfig
