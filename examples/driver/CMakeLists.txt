# SPDX-License-Identifier: Apache-2.0

cmake_minimum_required(VERSION 3.20.0)
list(APPEND EXTRA_ZEPHYR_MODULES "${CMAKE_CURRENT_SOURCE_DIR}/../..")
find_package(Zephyr REQUIRED HINTS $ENV{ZEPHYR_BASE})
project(ram_eeprom)

target_sources(app PRIVATE src/main.c src/ram_eeprom.c)
zpost_generate(TEMPLATE src/instances.c.tmpl OUTPUT instances.c TARGET app)
