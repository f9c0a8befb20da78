# SPDX-License-Identifier: Apache-2.0

cmake_policy(SET CMP0116 NEW) # lets the depfile have absolute paths

# zpost_generate(TEMPLATE <file> OUTPUT <file> [TARGET <target> | POST_LINK])
#
# Generates OUTPUT, in the current build directory, with `zpost gen template`.
# It is made again when the template, or anything that the template read, changes.
#
# TARGET compiles the output, or finds it if it is a header. POST_LINK waits for
# the final image, so that the template can use its devices.
function(zpost_generate)
  cmake_parse_arguments(PARSE_ARGV 0 arg "POST_LINK" "TEMPLATE;OUTPUT;TARGET" "")
  if(NOT arg_TEMPLATE OR NOT arg_OUTPUT OR DEFINED arg_UNPARSED_ARGUMENTS OR DEFINED arg_KEYWORDS_MISSING_VALUES
      OR (arg_TARGET AND arg_POST_LINK))
    message(FATAL_ERROR "Usage: zpost_generate(TEMPLATE <file> OUTPUT <file> [TARGET <target> | POST_LINK])")
  endif()
  if(NOT CONFIG_ZPOST)
    message(FATAL_ERROR "zpost_generate() needs CONFIG_ZPOST=y.")
  endif()
  get_filename_component(template "${arg_TEMPLATE}" ABSOLUTE)
  get_filename_component(output "${arg_OUTPUT}" ABSOLUTE BASE_DIR "${CMAKE_CURRENT_BINARY_DIR}")
  get_filename_component(directory "${output}" DIRECTORY)
  file(MAKE_DIRECTORY "${directory}")
  file(RELATIVE_PATH name "${CMAKE_BINARY_DIR}" "${output}")

  # The pickle stands for this image, also where the build is part of a sysbuild.
  set(pickle "${ZEPHYR_BINARY_DIR}/edt.pickle")
  if(NOT arg_POST_LINK)
    # Otherwise the image of the last build would be read, and the next would depend on itself.
    set(flags --no-image)
    set(image "")
  elseif(DEFINED logical_target_for_zephyr_elf)
    set(flags "")
    set(image ${logical_target_for_zephyr_elf})
  else()
    message(FATAL_ERROR "zpost_generate(POST_LINK) belongs in the application's CMakeLists.txt, after find_package(Zephyr).")
  endif()

  # An unchanged output keeps its time. Ninja then skips what follows; Make would rerun the rule for ever.
  set(refresh "")
  if(NOT CMAKE_GENERATOR MATCHES "Ninja")
    set(refresh COMMAND "${CMAKE_COMMAND}" -E touch "${output}")
  endif()
  add_custom_command(OUTPUT "${output}"
    COMMAND "${ZPOST_PROGRAM}" gen template "${pickle}" "${template}" --output "${output}" --depfile "${output}.d" ${flags}
    ${refresh}
    DEPENDS "${ZPOST_PROGRAM}" "${template}" "${pickle}" ${image}
    DEPFILE "${output}.d"
    WORKING_DIRECTORY "${APPLICATION_SOURCE_DIR}"
    COMMENT "Generating ${name}" VERBATIM)

  # The digest tells apart names that differ only in punctuation.
  string(SHA1 digest "${name}")
  string(SUBSTRING "${digest}" 0 6 digest)
  string(MAKE_C_IDENTIFIER "zpost_${name}_${digest}" generator)
  add_custom_target(${generator} ALL DEPENDS "${output}")

  if(arg_TARGET)
    add_dependencies(${arg_TARGET} ${generator})
    set_source_files_properties("${output}" TARGET_DIRECTORY ${arg_TARGET} PROPERTIES GENERATED TRUE)
    target_sources(${arg_TARGET} PRIVATE "${output}")
    # The output includes the template's neighbours, and the target's sources may include the output.
    get_filename_component(beside "${template}" DIRECTORY)
    target_include_directories(${arg_TARGET} PRIVATE "${directory}" "${beside}")
  endif()
endfunction()
