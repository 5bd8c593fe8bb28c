/* SPDX-License-Identifier: GPL-2.0-or-later */
/* What bios.S offers the test programs. Each has a main(), whose result is its exit status. */
#ifndef TESTS_DEBUG_PROGRAMS_BIOS_H
#define TESTS_DEBUG_PROGRAMS_BIOS_H

int main(void);

int bios_printf(const char *format, ...);
int bios_read(int fd, void *buf, int len);
int bios_write(int fd, const void *buf, int len);
int bios_getchar(void);
_Noreturn void bios_exit(int status);
void enter_critical_section(void);
void exit_critical_section(void);

/* Each returns -1 for a failure. */
int pc_init(void);
int pc_creat(const char *name, int attributes);
int pc_open(const char *name, int mode);
int pc_close(int fd);
int pc_read(int fd, int len, void *buf);
int pc_write(int fd, int len, const void *buf);
int pc_lseek(int fd, int offset, int origin);

#endif
