set(generated ${ZEPHYR_BINARY_DIR}/include/generated)
zephyr_include_directories(${FIRMWARE}/include ${generated})
target_compile_definitions(zephyr_interface INTERFACE RELEASE=402 ${DEFINES})
target_compile_options(zephyr_interface INTERFACE -Os -g -Wall -Werror -Wno-override-init -ffreestanding
  -imacros${generated}/autoconf.h)

set(ZEPHYR_MODULE_NAMES zpost)
set(zpost_directory ${ZPOST_MODULE}/zephyr)
if(LATER_MODULE)
  list(APPEND ZEPHYR_MODULE_NAMES later)
  set(later_directory ../later-module)
endif()
foreach(name ${ZEPHYR_MODULE_NAMES})
  set(ZEPHYR_CURRENT_CMAKE_DIR ${${name}_directory})
  add_subdirectory(${ZEPHYR_CURRENT_CMAKE_DIR} ${CMAKE_BINARY_DIR}/modules/${name})
endforeach()
unset(ZEPHYR_CURRENT_CMAKE_DIR)

set(scripts ${ZEPHYR_BASE}/scripts/build)
execute_process(COMMAND ${PYTHON_EXECUTABLE} ${scripts}/other_step.py "two words" COMMAND_ERROR_IS_FATAL ANY)

set(DEVICE_API_LD_SECTIONS ${generated}/device-api-sections.ld)
add_custom_command(OUTPUT ${DEVICE_API_LD_SECTIONS} ${generated}/device-api-sections.cmake
  COMMAND ${PYTHON_EXECUTABLE} ${scripts}/gen_iter_sections.py -i misc/generated/struct_tags.json -t __subsystem -a 4
    -l ${DEVICE_API_LD_SECTIONS} -c ${generated}/device-api-sections.cmake)
add_custom_target(zephyr_generated_headers DEPENDS ${DEVICE_API_LD_SECTIONS})
add_dependencies(app zephyr_generated_headers)

file(GLOB drivers ${FIRMWARE}/drivers/*.c)
set(core arch/arm.c kernel/init.c kernel/services.c kernel/offsets.c)
list(TRANSFORM core PREPEND ${FIRMWARE}/)
add_library(kernel STATIC ${core} ${drivers})
target_link_libraries(kernel zephyr_interface)

function(add_link name script)
  add_executable(${name} ${FIRMWARE}/kernel/isr_tables.c ${ARGN})
  target_link_libraries(${name} -nostdlib -T${ZEPHYR_BINARY_DIR}/${script} ${ZEPHYR_BINARY_DIR}/configs.S
    -Wl,--whole-archive app kernel -Wl,--no-whole-archive)
endfunction()

add_link(zephyr_pre0 linker_pass1.ld)
target_compile_definitions(zephyr_pre0 PRIVATE PLACEHOLDER)
set(previous zephyr_pre0)

if(CONFIG_USERSPACE)
  set(APP_SMEM_UNALIGNED_LD ${generated}/partitions.ld)
  add_custom_command(OUTPUT ${APP_SMEM_UNALIGNED_LD} DEPENDS app kernel
    COMMAND ${PYTHON_EXECUTABLE} ${scripts}/search_objects.py ${APP_SMEM_UNALIGNED_LD})
  add_custom_target(partitions DEPENDS ${APP_SMEM_UNALIGNED_LD})
  add_dependencies(zephyr_pre0 partitions)
endif()

if(CONFIG_DEVICE_DEPS)
  set(handles device_deps.c)
  add_custom_command(OUTPUT ${handles} DEPENDS zephyr_pre0
    COMMAND ${PYTHON_EXECUTABLE} ${scripts}/gen_device_deps.py --kernel $<TARGET_FILE:zephyr_pre0> --output-source ${handles})
  add_link(zephyr_pre1 linker_later.ld ${handles})
  set(previous zephyr_pre1)
endif()

add_link(zephyr_final linker_later.ld ${handles})
add_dependencies(zephyr_final ${previous})
set_target_properties(zephyr_final PROPERTIES OUTPUT_NAME zephyr)
set(logical_target_for_zephyr_elf zephyr_final)
set(logical_target_for_zephyr_elf zephyr_final PARENT_SCOPE)

if(CONFIG_CHECK_INIT_PRIORITIES)
  add_custom_command(TARGET zephyr_final POST_BUILD
    COMMAND ${PYTHON_EXECUTABLE} ${scripts}/check_init_priorities.py --elf-file=$<TARGET_FILE:zephyr_final>)
endif()

add_custom_target(flash COMMAND ${CMAKE_COMMAND} -E echo "the board is written" DEPENDS zephyr_final)
