/* SPDX-License-Identifier: GPL-2.0-or-later */
#ifndef TESTS_SUPPORT_TEST_H
#define TESTS_SUPPORT_TEST_H

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include <cmocka.h>

/* The daemon has a fail() of its own, so tests fail by assertion. */
#undef fail
#undef fail_msg

#include "daemon/base/fault.h"
#include "daemon/base/util.h"

#define TEST(name) static void name(void **state __attribute__((unused)))

/* Unlike cmocka's own assertions, this one tells the analyzer that it does not return. */
#define expect(condition, ...)                         \
	do {                                           \
		if (!(condition)) {                    \
			print_error(__VA_ARGS__);      \
			print_error("\n");             \
			assert_true(!(#condition)[0]); \
			abort();                       \
		}                                      \
	} while (0)

#define assert_contains(text, part) expect(strstr(text, part), "\"%s\" lacks \"%s\"", text, part)

/* The test runner shows these lines. */
#define figure(format, ...) printf("# figure: " format "\n", __VA_ARGS__)

static inline uint32_t next_random(uint32_t *seed)
{
	*seed = *seed * 1664525 + 1013904223;
	return *seed >> 8;
}

static inline void fill_random(void *buf, size_t len, uint32_t seed)
{
	uint8_t *bytes = buf;

	while (len--)
		*bytes++ = next_random(&seed) >> 16;
}

#endif
