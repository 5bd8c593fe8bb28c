/* SPDX-License-Identifier: GPL-2.0-or-later */
/* What bios.S offers the test programs. Each has a main(), whose result is its exit status. */
#ifndef TESTS_DEBUG_PROGRAMS_BIOS_H
#define TESTS_DEBUG_PROGRAMS_BIOS_H

#include <stdint.h>

struct entry {
	char name[20];
	uint32_t attributes, size, unused[3];
};

int main(void);

int bios_printf(const char *format, ...);
int bios_open(const char *path, int mode);
int bios_lseek(int fd, int offset, int origin);
int bios_close(int fd);
int bios_ioctl(int fd, int request, int argument);
int bios_chdir(const char *path);
struct entry *bios_first_file(const char *pattern, struct entry *entry);
struct entry *bios_next_file(struct entry *entry);
int bios_rename(const char *from, const char *to);
int bios_erase(const char *path);
void bios_set_conf(int events, int threads, uint32_t stack);
int bios_open_thread(uint32_t pc, uint32_t sp, uint32_t gp);
int bios_read(int fd, void *buf, int len);
int bios_write(int fd, const void *buf, int len);
int bios_getchar(void);
_Noreturn void bios_exit(int status);
int bios_init_heap(void); /* the simulator lacks it */
void bios_flush_cache(void);
int bios_open_event(uint32_t class, uint32_t spec, uint32_t mode, uint32_t handler);
void bios_wait_event(int event);
void bios_enable_event(int event);
void bios_hook_entry_int(uint32_t *buffer);
void bios_add_device(uint32_t *device);
int bios_delete_device(const char *name);
void bios_enqueue(int chain, uint32_t *element);
void bios_change_clear_counter(int counter, int acknowledges);
uint32_t *b_table(void);
uint32_t *c_table(void);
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
