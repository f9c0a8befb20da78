# SPDX-License-Identifier: Apache-2.0
#
# The enumeration header is made from the first link, which already holds the
# application. So the sources that use it are compiled twice: against an empty
# header for the first link, and against the real one for the later links.

# zpost_enum_sources(<source>...)
#
# Builds the sources as part of the application, with <zpost/device_enum.h>.
# They need not be given to target_sources(app), but may be.
function(zpost_enum_sources)
  foreach(option CONFIG_ZPOST CONFIG_ZPOST_ENUM)
    if(NOT ${option})
      message(FATAL_ERROR "zpost_enum_sources() needs CONFIG_ZPOST=y and CONFIG_ZPOST_ENUM=y, but ${option} is off in "
        "this build, so nothing would write <zpost/device_enum.h>. Remove ${option}=n from the configuration files "
        "and the CMake options. To build without zpost, put the call inside if(CONFIG_ZPOST_ENUM), and leave out the "
        "code that uses the header.")
    endif()
  endforeach()
  if(NOT ARGN)
    message(FATAL_ERROR "zpost_enum_sources() needs at least one source file.")
  endif()

  get_property(called_before GLOBAL PROPERTY ZPOST_ENUM_SOURCES SET)
  if(NOT called_before)
    cmake_language(DEFER DIRECTORY "${CMAKE_SOURCE_DIR}" CALL _zpost_arrange_enum_links)
  endif()
  foreach(source IN LISTS ARGN)
    get_filename_component(source "${source}" ABSOLUTE)
    set_property(GLOBAL APPEND PROPERTY ZPOST_ENUM_SOURCES "${source}")
  endforeach()
endfunction()

# Deferred to the end of the application's CMakeLists.txt.
function(_zpost_arrange_enum_links)
  if(NOT TARGET zephyr_pre1)
    message(FATAL_ERROR "zpost_enum_sources() needs a build with a middle link, which this one lacks: "
      "the interrupt table would keep the first link's addresses, and the image would hang. "
      "Add CONFIG_DEVICE_DEPS=y to prj.conf.")
  endif()

  get_property(sources GLOBAL PROPERTY ZPOST_ENUM_SOURCES)
  list(REMOVE_DUPLICATES sources)
  _zpost_take_from_app("${sources}")

  _zpost_settings(settings settings_flags)
  _zpost_add_enum_library(zpost_enum "${sources}"
    FLAGS --kernel "$<TARGET_FILE:zephyr_pre0>" ${settings_flags} DEPENDS zephyr_pre0 ${settings})
  # Every source waits for Zephyr's generated headers, and the tags come with those.
  _zpost_add_enum_library(zpost_enum_stub "${sources}"
    FLAGS --stub --struct-tags "${ZEPHYR_BINARY_DIR}/misc/generated/struct_tags.json" ${settings_flags}
    DEPENDS ${settings})
  add_dependencies(zpost_enum_stub_header zephyr_generated_headers)

  # Empty loops leave things unused. Warnings, and what editors see, come from the real compilation.
  # But user mode finds the first link's memory partitions through the compile commands.
  if(NOT CONFIG_USERSPACE)
    set_property(TARGET zpost_enum_stub PROPERTY EXPORT_COMPILE_COMMANDS OFF)
  endif()
  target_compile_options(zpost_enum_stub PRIVATE "$<$<C_COMPILER_ID:GNU,Clang,ARMClang>:-w>")

  _zpost_link_beside_app(zephyr_pre0 zpost_enum_stub)
  _zpost_link_beside_app(zephyr_pre1 zpost_enum)
  if(TARGET zephyr_final)
    _zpost_link_beside_app(zephyr_final zpost_enum)
  endif()

  # A device that only the real header brings in would shift every later handle.
  # This looks at one rule, so its "no findings" must not pass for the verdict on the image.
  set(final ${logical_target_for_zephyr_elf})
  _zpost_add_gate(zpost_enum_guard COMMENT "Checking that the enumeration header left the device list alone"
    COMMAND "${CMAKE_COMMAND}" -P "${CMAKE_CURRENT_FUNCTION_LIST_DIR}/quietly.cmake" --
      "${ZPOST_PROGRAM}" check "$<TARGET_FILE:${final}>" --only link-drift --strict
      --config "${CMAKE_CURRENT_FUNCTION_LIST_DIR}/enum-guard.yaml"
    DEPENDS ${final})
  if(TARGET zpost_checked_image)
    add_dependencies(zpost_checked_image zpost_enum_guard) # the cause, not its many effects
  endif()
endfunction()

# Makes user mode's search for memory partitions wait for the marked sources,
# as it waits for app. Deferred, and so ahead of any zpost_enum_sources().
function(_zpost_search_enum_sources_for_partitions)
  if(APP_SMEM_UNALIGNED_LD AND CONFIG_USERSPACE)
    add_custom_command(OUTPUT "${APP_SMEM_UNALIGNED_LD}" APPEND DEPENDS "$<TARGET_NAME_IF_EXISTS:zpost_enum_stub>")
  endif()
endfunction()

function(_zpost_take_from_app sources)
  set(kept "")
  get_property(app_sources TARGET app PROPERTY SOURCES)
  foreach(source IN LISTS app_sources)
    get_filename_component(path "${source}" ABSOLUTE)
    if(NOT path IN_LIST sources)
      list(APPEND kept "${source}")
    endif()
  endforeach()
  if(NOT kept)
    set(kept "${ZEPHYR_BASE}/misc/empty_file.c") # a library needs a source
  endif()
  set_property(TARGET app PROPERTY SOURCES "${kept}")
endfunction()

# Adds a library that compiles like app, with the header that `gen enum FLAGS` writes.
function(_zpost_add_enum_library name sources)
  cmake_parse_arguments(PARSE_ARGV 2 arg "" "" "FLAGS;DEPENDS")
  set(directory "${CMAKE_BINARY_DIR}/zpost/${name}")
  set(header "${directory}/zpost_device_enum_generated.h")
  file(MAKE_DIRECTORY "${directory}")

  # An unchanged header keeps its time, so the stamp tells that the rule has run.
  add_custom_command(OUTPUT "${header}.stamp" BYPRODUCTS "${header}"
    COMMAND "${ZPOST_PROGRAM}" gen enum ${arg_FLAGS} --output-header "${header}"
    COMMAND "${CMAKE_COMMAND}" -E touch "${header}.stamp"
    DEPENDS "${ZPOST_PROGRAM}" ${arg_DEPENDS}
    WORKING_DIRECTORY "${APPLICATION_SOURCE_DIR}"
    COMMENT "Generating zpost/${name}/zpost_device_enum_generated.h" VERBATIM)
  add_custom_target(${name}_header DEPENDS "${header}.stamp")

  add_library(${name} STATIC ${sources})
  foreach(property INCLUDE_DIRECTORIES COMPILE_DEFINITIONS COMPILE_OPTIONS COMPILE_FEATURES COMPILE_FLAGS
      LINK_LIBRARIES C_STANDARD CXX_STANDARD)
    get_property(value TARGET app PROPERTY ${property})
    if(NOT "${value}" STREQUAL "")
      set_property(TARGET ${name} PROPERTY ${property} "${value}")
    endif()
  endforeach()
  # Linker scripts pick the application's code and data by the name libapp.a.
  set_target_properties(${name} PROPERTIES OUTPUT_NAME app ARCHIVE_OUTPUT_DIRECTORY "${directory}")
  target_include_directories(${name} PRIVATE "${directory}")
  target_compile_definitions(${name} PRIVATE ZPOST_ENUM_SOURCE)

  get_property(app_needs TARGET app PROPERTY MANUALLY_ADDED_DEPENDENCIES)
  add_dependencies(${name} ${name}_header ${app_needs})
endfunction()

# Links a library wholly, as app is, and at the same place in every link: ties
# in the order of devices and init entries go by link order.
function(_zpost_link_beside_app link library)
  get_property(libraries TARGET ${link} PROPERTY LINK_LIBRARIES)
  list(FIND libraries app place)
  if(place EQUAL -1)
    message(FATAL_ERROR "zpost_enum_sources() does not support this Zephyr or linker: "
      "${link} does not link the app library by name.")
  endif()
  math(EXPR place "${place} + 1")
  list(INSERT libraries ${place} ${library})
  set_property(TARGET ${link} PROPERTY LINK_LIBRARIES "${libraries}")
endfunction()
