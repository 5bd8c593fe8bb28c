// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * A shell for the device pcdrv:, by the calls that a program for Caetla or n00bROM makes. Its input
 * is a letter and its arguments, a word each, until a "q". Each answer is a line.
 */
#include "tests/debug/programs/bios.h"

#define READ	 0x001
#define WRITE	 0x002
#define APPEND	 0x100
#define CREATE	 0x200
#define TRUNCATE 0x400

#define FROM_START 0
#define FROM_HERE  1

#define FIOCSCAN ('f' << 8 | 2)

#define WORD_SIZE 400

/* Words of a file's control block. */
#define FILE_WORDS 11
#define FILE_ERROR 6
#define FILE_SIZE  8

/* The BIOS's first control block behind those of the terminal. */
#define FIRST_FD 2

static char buffer[5000];

static const char *read_word(char *word)
{
	int len = 0;

	while ((word[len] = bios_getchar()) != '\n')
		len++;
	word[len] = 0;
	return word;
}

static uint32_t field_of(int fd, int field)
{
	return (*(uint32_t **)0x80000140)[fd * FILE_WORDS + field];
}

static uint32_t size_of(int fd)
{
	return field_of(fd, FILE_SIZE);
}

/* Returns the size of the copy. */
static int copy(const char *from, const char *to, int mode)
{
	const int in = bios_open(from, READ);
	int out, len, size;

	if (in < 0)
		return -1;
	out = bios_open(to, mode);
	if (out < 0) {
		bios_close(in);
		return -2;
	}

	while ((len = bios_read(in, buffer, sizeof(buffer))) > 0)
		bios_write(out, buffer, len);
	size = size_of(out);
	if (len || bios_close(in) != in || bios_close(out) != out)
		return -3;
	return size;
}

static void seek(const char *path)
{
	const int fd = bios_open(path, READ | WRITE);

	bios_lseek(fd, 2, FROM_START);
	bios_read(fd, buffer, 2);
	bios_lseek(fd, 1, FROM_HERE);
	bios_write(fd, buffer, 2);
	bios_printf("at %d of %d\n", bios_lseek(fd, 0, FROM_HERE), size_of(fd));
	bios_close(fd);
}

static void write_in_mode(const char *path, int mode, const char *text, int len)
{
	const int fd = bios_open(path, mode);

	bios_write(fd, text, len);
	bios_close(fd);
}

/* Prints what a file of "0123" holds after "ab" was written to it in each mode. */
static void try_modes(const char *path)
{
	static const int modes[] = { READ,
				     READ | CREATE,
				     WRITE,
				     WRITE | APPEND,
				     WRITE | TRUNCATE,
				     WRITE | APPEND | CREATE,
				     READ | WRITE,
				     READ | WRITE | CREATE,
				     READ | WRITE | TRUNCATE,
				     READ | WRITE | APPEND | CREATE };
	int fd, len;

	bios_printf("modes");
	for (unsigned int i = 0; i < sizeof(modes) / sizeof(*modes); i++) {
		write_in_mode(path, WRITE | CREATE, "0123", 4);
		write_in_mode(path, modes[i], "ab", 2);

		fd = bios_open(path, READ);
		len = bios_read(fd, buffer, sizeof(buffer));
		buffer[len] = 0;
		bios_close(fd);
		bios_printf(" %s", buffer);
	}
	bios_printf("\n");
}

static void show_error(const char *path)
{
	const int fd = bios_open(path, READ | WRITE);

	bios_printf("open %d, error %d\n", fd, field_of(FIRST_FD, FILE_ERROR));
}

static void list(const char *pattern)
{
	struct entry entry, *found;

	bios_printf("found");
	for (found = bios_first_file(pattern, &entry); found; found = bios_next_file(&entry))
		bios_printf(" %s,%x,%d", found->name, found->attributes, found->size);
	bios_printf("\n");
}

static void poll_input(void)
{
	bios_printf("pending %d\n", bios_ioctl(0, FIOCSCAN, 0));
	while (!bios_ioctl(0, FIOCSCAN, 0))
		;
	bios_printf("pending %d\n", bios_ioctl(0, FIOCSCAN, 0));
}

int main(void)
{
	char letter[WORD_SIZE], first[WORD_SIZE], second[WORD_SIZE];

	while (*read_word(letter) != 'q') {
		if (*letter == 'p') {
			poll_input();
			continue;
		}

		read_word(first);
		if (*letter == 'c')
			bios_printf("copy %d\n", copy(first, read_word(second), WRITE | CREATE));
		else if (*letter == 'a')
			bios_printf("append %d\n", copy(first, read_word(second), WRITE));
		else if (*letter == 'r')
			bios_printf("rename %d\n", bios_rename(first, read_word(second)));
		else if (*letter == 'e')
			bios_printf("erase %d\n", bios_erase(first));
		else if (*letter == 'd')
			bios_printf("chdir %d\n", bios_chdir(first));
		else if (*letter == 'm')
			try_modes(first);
		else if (*letter == 'o')
			show_error(first);
		else if (*letter == 's')
			seek(first);
		else
			list(first);
	}
	return 0;
}
