# SPDX-License-Identifier: Apache-2.0
#
# Zephyr adds this directory before it defines its link stages. Whatever needs
# those is deferred to the end of Zephyr's directory, and sees its variables.

include(cmake/program.cmake)
include(cmake/steps.cmake)
include(cmake/check.cmake)
include(cmake/enum.cmake)
include(cmake/template.cmake)

if(NOT CONFIG_ZPOST)
  return()
endif()

get_directory_property(zephyr_directory PARENT_DIRECTORY)

_zpost_find_program()
_zpost_replace_steps("${zephyr_directory}")

if(CONFIG_ZPOST_ENUM)
  zephyr_include_directories(include)
  cmake_language(DEFER DIRECTORY "${zephyr_directory}" CALL _zpost_search_enum_sources_for_partitions)
endif()

cmake_language(DEFER DIRECTORY "${zephyr_directory}" CALL _zpost_rerun_steps_when_changed)
cmake_language(DEFER DIRECTORY "${zephyr_directory}" CALL _zpost_add_check_targets)
