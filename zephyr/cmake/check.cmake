# SPDX-License-Identifier: Apache-2.0

# Adds the targets zpost_devices and zpost_check, and the check after the final
# link. Deferred.
function(_zpost_add_check_targets)
  set(final ${logical_target_for_zephyr_elf})
  set(check "${ZPOST_PROGRAM}" check "$<TARGET_FILE:${final}>")
  _zpost_settings(inputs settings_flags)
  list(APPEND check ${settings_flags})

  if(NOT CONFIG_CHECK_INIT_PRIORITIES)
    list(APPEND check --disable init-order)
  endif()
  if(CONFIG_ZPOST_CHECK_STRICT)
    list(APPEND check --strict)
  endif()
  if(CONFIG_ZPOST_CHECK_BASELINE)
    get_filename_component(baseline "${CONFIG_ZPOST_CHECK_BASELINE}" ABSOLUTE BASE_DIR "${APPLICATION_SOURCE_DIR}")
    if(NOT EXISTS "${baseline}")
      message(FATAL_ERROR "zpost: CONFIG_ZPOST_CHECK_BASELINE names ${baseline}, which does not exist. "
        "Build without the option, then run `zpost check --write-baseline` on that build.")
    endif()
    list(APPEND check --baseline "${baseline}")
    list(APPEND inputs "${baseline}")
  endif()

  add_custom_target(zpost_devices COMMAND "${ZPOST_PROGRAM}" devices "$<TARGET_FILE:${final}>"
    DEPENDS ${final} WORKING_DIRECTORY "${APPLICATION_SOURCE_DIR}" USES_TERMINAL VERBATIM)
  add_custom_target(zpost_check COMMAND ${check}
    DEPENDS ${final} WORKING_DIRECTORY "${APPLICATION_SOURCE_DIR}" USES_TERMINAL VERBATIM)

  if(CONFIG_ZPOST_CHECK)
    _zpost_add_gate(zpost_checked_image COMMENT "Checking the image with zpost"
      COMMAND ${check} DEPENDS ${final} ${inputs} WORKING_DIRECTORY "${APPLICATION_SOURCE_DIR}")
  endif()
endfunction()

# Returns the application's zpost.yaml, if it has one, and the flags that name it.
# Deleting the file then changes the command, which reruns the rule.
function(_zpost_settings file flags)
  set(settings "${APPLICATION_SOURCE_DIR}/zpost.yaml")
  set(${file} "" PARENT_SCOPE)
  set(${flags} "" PARENT_SCOPE)
  if(EXISTS "${settings}")
    set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS "${settings}")
    set(${file} "${settings}" PARENT_SCOPE)
    set(${flags} --config "${settings}" PARENT_SCOPE)
  endif()
endfunction()

# Adds a target that every build must pass, and so must flashing and running.
# The other arguments are add_custom_command()'s. A stamp file keeps a pass from
# being repeated, and a failure from being forgotten.
function(_zpost_add_gate name)
  set(stamp "${CMAKE_CURRENT_BINARY_DIR}/${name}.stamp")
  add_custom_command(OUTPUT "${stamp}" ${ARGN}
    COMMAND "${CMAKE_COMMAND}" -E touch "${stamp}" DEPENDS "${ZPOST_PROGRAM}" VERBATIM)
  add_custom_target(${name} ALL DEPENDS "${stamp}")

  list(TRANSFORM SUPPORTED_EMU_PLATFORMS PREPEND run_ OUTPUT_VARIABLE emulators)
  foreach(user flash ${emulators})
    if(TARGET ${user})
      add_dependencies(${user} ${name})
    endif()
  endforeach()
endfunction()
