# SPDX-License-Identifier: GPL-2.0-or-later
# The firmware, as the Pico SDK wants it described. `make bridge` runs this.
cmake_minimum_required(VERSION 3.13)

set(PICO_BOARD pico)
set(PICO_NO_PICOTOOL 1)
# The SDK's one C++ file would need a standard library of 1.5 GB.
set(SKIP_PICO_CXX_OPTIONS 1)
set(CMAKE_TRY_COMPILE_TARGET_TYPE STATIC_LIBRARY)

include(${PICO_SDK_PATH}/pico_sdk_init.cmake)
project(xplorer-bridge C CXX ASM)
pico_sdk_init()

get_filename_component(TOP ../.. ABSOLUTE)
file(GLOB SOURCES CONFIGURE_DEPENDS *.c ${TOP}/bridge/*.c ${TOP}/wire/*.c)

add_executable(xplorer-bridge ${SOURCES})
set(WARNINGS "-Wall -Wextra -Wshadow ${WERROR}")
set_source_files_properties(${SOURCES} PROPERTIES COMPILE_FLAGS "${WARNINGS} -flto")
# The compiler would turn its loops into calls of itself.
set_source_files_properties(memcpy.c PROPERTIES COMPILE_FLAGS "${WARNINGS} -O2 -fno-builtin -fno-tree-loop-distribute-patterns")
target_include_directories(xplorer-bridge PRIVATE ${TOP} include)
target_compile_definitions(xplorer-bridge PRIVATE
	XPLORER_VERSION="${VERSION}"
	SYS_CLK_MHZ=200
	PICO_TIME_DEFAULT_ALARM_POOL_DISABLED=1)
target_link_libraries(xplorer-bridge pico_runtime pico_unique_id hardware_dma hardware_pio tinyusb_device)

# From RAM, an instruction takes the same time whatever the flash's cache holds.
pico_set_binary_type(xplorer-bridge copy_to_ram)

# The emulator lacks the boot ROM that has these, and the tests run the very image that ships.
pico_set_float_implementation(xplorer-bridge compiler)
pico_set_double_implementation(xplorer-bridge compiler)
pico_set_printf_implementation(xplorer-bridge none)
foreach(part mem_ops bit_ops)
	string(TOUPPER ${part} name)
	set_target_properties(xplorer-bridge PROPERTIES PICO_TARGET_${name}_IMPL pico_${part}_compiler)
endforeach()
