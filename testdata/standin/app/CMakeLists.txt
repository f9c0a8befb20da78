cmake_minimum_required(VERSION 3.20)
include(../zephyr/package.cmake)
project(standin_app C)

if(ENUM)
  target_sources(app PRIVATE uarts.c)
else()
  target_sources(app PRIVATE ${FIRMWARE}/app/selftest.c)
endif()
if(ENUM STREQUAL marked)
  zpost_enum_sources(uarts.c)
endif()

# Marked sources must get this too, although it comes after the call.
target_compile_definitions(app PRIVATE "TITLE=\"uarts:\"")
