/* SPDX-License-Identifier: GPL-2.0-or-later */
/* What the guest's programs share: /dev/xplorer0, and a look at the port behind its back. */
#ifndef TESTS_VM_GUEST_DEVICE_H
#define TESTS_VM_GUEST_DEVICE_H

#include <stdbool.h>
#include <stdint.h>

#include "kmod/uapi/xplorer.h"

#define DEVICE "/dev/xplorer0"

#define DATA_REGISTER	 0x378
#define STATUS_REGISTER	 0x379
#define CONTROL_REGISTER 0x37a

#define ARRAY_SIZE(array)   (sizeof(array) / sizeof((array)[0]))
#define ADDRESS_OF(pointer) ((uintptr_t)(pointer))

/* Ends the program, with the place and errno, unless @condition holds. */
#define CHECK(condition) ((condition) ? (void)0 : check_failed(__FILE__, __LINE__, #condition))
_Noreturn void check_failed(const char *file, int line, const char *condition);

int open_device(void);

/* These return 0 or an errno. */
int try_ioctl(int fd, unsigned long request, void *arg);
int run_cycles(int fd, struct xplorer_cycle *cycles, unsigned int count);

/* The control register's four lines, above the data register. */
unsigned int read_pins(void);
#define PINS_IDLE 0x0c00

/* Leaves the registers as a loss of power might, behind the kernel's back. */
void wipe_port(void);

bool interrupt_is_enabled(void);

#endif
