# SPDX-License-Identifier: Apache-2.0
#
# cmake -P quietly.cmake -- <command>...
#
# Runs a command, and shows its output only if it fails.

math(EXPR last "${CMAKE_ARGC} - 1")
foreach(i RANGE 4 ${last})
  list(APPEND command "${CMAKE_ARGV${i}}")
endforeach()

execute_process(COMMAND ${command} RESULT_VARIABLE failure OUTPUT_VARIABLE output ERROR_VARIABLE output)
if(failure)
  message(NOTICE "${output}")
  message(FATAL_ERROR "zpost: this step failed (${failure}).")
endif()
