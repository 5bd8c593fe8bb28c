# SPDX-License-Identifier: CC0-1.0
# The same program with PSn00bSDK, which brings its own start-up code and libraries:
#
#   cmake -B build --toolchain $PSN00BSDK_LIBS/cmake/sdk.cmake -DCMAKE_BUILD_TYPE=Debug

cmake_minimum_required(VERSION 3.21)
project(hello LANGUAGES C ASM)

psn00bsdk_add_executable(hello GPREL main.c)

add_custom_target(run xplorer run --tty $<TARGET_FILE:hello> DEPENDS hello USES_TERMINAL)
