// SPDX-License-Identifier: GPL-2.0-or-later
/* xplorer-sim from the inside: this program starts itself again under it. */
#include <errno.h>
#include <fcntl.h>
#include <libgen.h>
#include <limits.h>
#include <linux/parport.h>
#include <linux/ppdev.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <sys/sysmacros.h>
#include <sys/un.h>
#include <sys/wait.h>
#include <unistd.h>

#include "tests/sim/code.h"

#define SLCT	  0x10
#define ACK	  0x40
#define NOT_BUSY  0x80
#define IDLE	  0x08
#define IRQ	  0x10
#define TIMEOUT_S 60

static struct sockaddr_un qtest = { .sun_family = AF_UNIX };

static int open_port(void)
{
	const int fd = open("/dev/parport0", O_RDWR);

	assert_true(fd >= 0);
	return fd;
}

static int claim_port(void)
{
	const int fd = open_port();

	assert_int_equal(ioctl(fd, PPCLAIM), 0);
	return fd;
}

static void put(int fd, unsigned long request, uint8_t byte)
{
	assert_int_equal(ioctl(fd, request, &byte), 0);
}

static uint8_t get(int fd, unsigned long request)
{
	uint8_t byte;

	assert_int_equal(ioctl(fd, request, &byte), 0);
	return byte;
}

static int get_int(int fd, unsigned long request)
{
	int number = -1;

	assert_int_equal(ioctl(fd, request, &number), 0);
	return number;
}

static void await_ack(int fd, bool high)
{
	const uint8_t wanted = high ? ACK : 0;

	while ((get(fd, PPRSTATUS) & ACK) != wanted)
		continue;
}

static void tx(int fd, uint8_t byte)
{
	put(fd, PPWDATA, byte);
	put(fd, PPWCONTROL, 0);
	await_ack(fd, true);
	put(fd, PPWCONTROL, IDLE);
	get(fd, PPRSTATUS);
}

static uint8_t rx(int fd)
{
	unsigned int byte = 0;

	for (unsigned int part = 0; part < 4; part++) {
		const uint8_t status = get(fd, PPRSTATUS);

		byte = byte << 3 | (status >> 4 & 3);
		if (!(status & NOT_BUSY))
			byte |= 4;
		put(fd, PPWCONTROL, part % 2 ? IDLE : 0);
	}
	return byte >> 3;
}

static void assert_refused(int result, int reason)
{
	assert_int_equal(result, -1);
	assert_int_equal(errno, reason);
}

PC_TEST(the_device_looks_like_ppdev)
{
	const int fd = open_port();
	unsigned int modes;
	struct stat file;

	assert_int_equal(fstat(fd, &file), 0);
	assert_true(S_ISCHR(file.st_mode));
	assert_int_equal(major(file.st_rdev), 99);
	assert_int_equal(ioctl(fd, PPGETMODES, &modes), 0);
	assert_true(modes & PARPORT_MODE_PCSPP);
	close(fd);
}

PC_TEST(the_registers_need_a_claim)
{
	const int fd = open_port();
	uint8_t byte;

	assert_refused(ioctl(fd, PPRSTATUS, &byte), EINVAL);
	assert_int_equal(ioctl(fd, PPCLAIM), 0);
	assert_refused(ioctl(fd, PPCLAIM), EINVAL);
	assert_refused(ioctl(fd, PPRSTATUS, NULL), EFAULT);
	assert_int_equal(ioctl(fd, PPRELEASE), 0);
	assert_refused(ioctl(fd, PPRSTATUS, &byte), EINVAL);
	close(fd);
}

PC_TEST(an_exclusive_claim_keeps_others_out_until_it_is_closed)
{
	const int first = open_port(), second = open_port();

	assert_int_equal(ioctl(first, PPEXCL), 0);
	assert_int_equal(ioctl(first, PPCLAIM), 0);
	assert_refused(ioctl(second, PPCLAIM), ENXIO);
	close(first);
	assert_int_equal(ioctl(second, PPCLAIM), 0);
	close(second);
}

PC_TEST(it_is_too_late_to_be_exclusive_after_a_first_claim)
{
	const int fd = claim_port();

	assert_int_equal(ioctl(fd, PPRELEASE), 0);
	assert_refused(ioctl(fd, PPEXCL), EINVAL);
	close(fd);
}

PC_TEST(a_copy_of_a_descriptor_shares_its_claim)
{
	const int fd = claim_port(), copy = dup(fd), other = open_port();
	uint8_t byte;

	put(fd, PPWCONTROL, 0x0e);
	close(fd);
	assert_int_equal(get(copy, PPRCONTROL), 0x0e);
	assert_refused(ioctl(copy, PPCLAIM), EINVAL);
	assert_refused(ioctl(other, PPRCONTROL, &byte), EINVAL);
	close(copy);
	assert_int_equal(ioctl(other, PPCLAIM), 0);
	assert_int_equal(get(other, PPRCONTROL), 0x0c);
	close(other);
}

PC_TEST(a_stream_leads_to_the_simulator_too)
{
	FILE *const stream = fopen("/dev/parport0", "r+e");

	assert_non_null(stream);
	assert_int_equal(ioctl(fileno(stream), PPCLAIM), 0);
	assert_int_equal(get(fileno(stream), PPRCONTROL), 0x0c);
	assert_int_equal(fclose(stream), 0);
}

PC_TEST(modes_flags_and_the_time_out_are_kept_as_ppdev_keeps_them)
{
	const int fd = open_port();
	struct timeval time;

	assert_int_equal(ioctl(fd, PPSETFLAGS, &(int){ PP_FASTREAD | 1 }), 0);
	assert_int_equal(get_int(fd, PPGETFLAGS), PP_FASTREAD);
	assert_int_equal(ioctl(fd, PPSETPHASE, &(int){ 3 }), 0);
	assert_int_equal(get_int(fd, PPGETPHASE), 3);
	assert_int_equal(ioctl(fd, PPSETMODE, &(int){ IEEE1284_MODE_BYTE }), 0);
	assert_int_equal(get_int(fd, PPGETPHASE), 5);
	assert_refused(ioctl(fd, PPGETTIME, &time), EINVAL);

	assert_int_equal(ioctl(fd, PPCLAIM), 0);
	assert_int_equal(ioctl(fd, PPNEGOT, &(int){ IEEE1284_MODE_BYTE }), 0);
	assert_refused(ioctl(fd, PPNEGOT, &(int){ IEEE1284_MODE_ECP }), EIO);
	assert_int_equal(get_int(fd, PPGETMODE), IEEE1284_MODE_COMPAT);
	assert_int_equal(ioctl(fd, PPSETTIME, &(struct timeval){ 2, 500000 }), 0);
	assert_refused(ioctl(fd, PPSETTIME, &(struct timeval){ 0, 0 }), EINVAL);
	assert_int_equal(ioctl(fd, PPGETTIME, &time), 0);
	assert_int_equal(time.tv_sec * 1000000 + time.tv_usec, 2500000);
	assert_int_equal(get_int(fd, PPCLRIRQ), 0);
	assert_int_equal(ioctl(fd, PPYIELD), 0);
	close(fd);
}

PC_TEST(control_bits_and_direction_can_be_changed_alone)
{
	const int fd = claim_port(), input = 1, output = 0;

	assert_int_equal(get(fd, PPRCONTROL), 0x0c);
	assert_int_equal(ioctl(fd, PPFCONTROL, &(struct ppdev_frob_struct){ 0x05, 0x01 }), 0);
	assert_int_equal(get(fd, PPRCONTROL), 0x09);
	put(fd, PPWDATA, 0x12);
	assert_int_equal(ioctl(fd, PPDATADIR, &input), 0);
	assert_int_equal(get(fd, PPRDATA), 0xff);
	assert_int_equal(ioctl(fd, PPDATADIR, &output), 0);
	assert_int_equal(get(fd, PPRDATA), 0x12);
	close(fd);
}

PC_TEST(the_console_runs_while_the_program_sleeps)
{
	const int fd = claim_port();

	put(fd, PPWDATA, 0);
	put(fd, PPWCONTROL, 0);
	usleep(2 * FRAME_NS / SIM_US);
	assert_true(get(fd, PPRSTATUS) & ACK);
	put(fd, PPWCONTROL, IDLE);
	await_ack(fd, false);
	close(fd);
}

static void begin_a_command_and_poll(int ready)
{
	const int fd = claim_port();

	tx(fd, 0x57);
	close(ready);
	for (;;)
		get(fd, PPRSTATUS);
}

PC_TEST(a_command_begun_by_a_killed_process_can_be_finished_by_the_next)
{
	for (unsigned int round = 0; round < 20; round++) {
		int ready[2], fd;
		pid_t child;
		char end;

		assert_int_equal(pipe(ready), 0);
		child = fork();
		assert_true(child >= 0);
		if (!child)
			begin_a_command_and_poll(ready[1]);
		close(ready[1]);
		assert_int_equal(read(ready[0], &end, 1), 0);
		close(ready[0]);
		kill(child, SIGKILL);
		waitpid(child, NULL, 0);

		fd = claim_port();
		tx(fd, 0x57);
		assert_int_equal(rx(fd), 'G');
		close(fd);
	}
}

PC_TEST(a_rising_ack_interrupts_a_sleeping_guest)
{
	static const char pulse[] = "set_irq_in /machine/i440fx/ioapic unnamed-gpio-in 7 1\n"
				    "set_irq_in /machine/i440fx/ioapic unnamed-gpio-in 7 0\n";
	const int listener = socket(AF_UNIX, SOCK_STREAM, 0), fd = claim_port();
	char text[sizeof(pulse)] = "";
	int qemu;

	assert_int_equal(bind(listener, (struct sockaddr *)&qtest, sizeof(qtest)), 0);
	assert_int_equal(listen(listener, 1), 0);
	qemu = accept(listener, NULL, NULL);
	unlink(qtest.sun_path);

	tx(fd, 0);
	assert_refused(recv(qemu, text, 1, MSG_DONTWAIT), EAGAIN);
	put(fd, PPWCONTROL, IRQ);
	assert_int_equal(recv(qemu, text, sizeof(text) - 1, MSG_WAITALL), sizeof(text) - 1);
	assert_string_equal(text, pulse);
	put(fd, PPWCONTROL, IDLE);
	await_ack(fd, false);
	close(fd);
	close(qemu);
	close(listener);
}

static void call(int fd, const uint32_t *code, size_t count)
{
	const uint8_t head[] = { 0x57, 0x58, 0x80, 0x08, 0, 0, 0, 0, 0, 4 * count };
	uint16_t sum = 0;

	for (size_t i = 0; i < sizeof(head); i++)
		tx(fd, head[i]);
	for (size_t i = 0; i < 4 * count; i++) {
		const uint8_t byte = code[i / 4] >> i % 4 * 8;

		tx(fd, byte);
		sum += byte;
	}
	tx(fd, sum >> 8);
	rx(fd);
	tx(fd, sum);
	rx(fd);
	assert_int_equal(rx(fd), 'O');
	assert_int_equal(rx(fd), 'K');
}

/* The routine counts in a register and in RAM, and shows on SLCT whether the two agree. */
PC_TEST(a_kill_leaves_registers_and_memory_in_step)
{
	const uint32_t code[] = {
		LI(T0, RESULT),	       LI(T2, 0x1f060001),
		IMM(LW, V0, T0, 0),    SET(T3, 1),
		IMM(SB, T3, T2, 0),    IMM(LW, T1, T0, 0),
		IMM(ADDIU, V0, V0, 1), IMM(ADDIU, T1, T1, 1),
		IMM(BEQ, V0, T1, -4),  IMM(SW, T1, T0, 0),
		IMM(SB, ZERO, T2, 0),  HALT,
	};
	int fd = claim_port();

	call(fd, code, COUNT(code));
	close(fd);
	for (int round = 0; round < 50; round++) {
		const pid_t child = fork();

		assert_true(child >= 0);
		if (!child) {
			fd = claim_port();
			ualarm(500, 0);
			for (;;)
				get(fd, PPRSTATUS);
		}
		waitpid(child, NULL, 0);
	}
	fd = claim_port();
	usleep(1000);
	assert_true(get(fd, PPRSTATUS) & SLCT);
	close(fd);
}

static int start_again(void)
{
	char self[PATH_MAX], folder[PATH_MAX], program[PATH_MAX + 32], path[64], spec[128];

	if (!realpath("/proc/self/exe", self) || !realpath(self, folder))
		return EXIT_FAILURE;
	snprintf(program, sizeof(program), "%s/../../xplorer-sim", dirname(folder));
	snprintf(path, sizeof(path), "/tmp/xplorer-qtest-%d", getpid());
	snprintf(spec, sizeof(spec), "state=game,qtest=%s", path);
	execl(program, program, spec, "--", self, path, NULL);
	perror(program);
	return EXIT_FAILURE;
}

int main(int argc, char **argv)
{
	const struct CMUnitTest tests[] = {
		PC_RUN(the_device_looks_like_ppdev),
		PC_RUN(the_registers_need_a_claim),
		PC_RUN(an_exclusive_claim_keeps_others_out_until_it_is_closed),
		PC_RUN(control_bits_and_direction_can_be_changed_alone),
		PC_RUN(the_console_runs_while_the_program_sleeps),
		PC_RUN(a_command_begun_by_a_killed_process_can_be_finished_by_the_next),
		PC_RUN(a_rising_ack_interrupts_a_sleeping_guest),
		PC_RUN(a_kill_leaves_registers_and_memory_in_step),
		PC_RUN(it_is_too_late_to_be_exclusive_after_a_first_claim),
		PC_RUN(a_copy_of_a_descriptor_shares_its_claim),
		PC_RUN(a_stream_leads_to_the_simulator_too),
		PC_RUN(modes_flags_and_the_time_out_are_kept_as_ppdev_keeps_them),
	};

	if (argc != 2 || !getenv("XPLORER_SIM_DEVICE"))
		return start_again();
	snprintf(qtest.sun_path, sizeof(qtest.sun_path), "%s", argv[1]);
	alarm(TIMEOUT_S);
	return cmocka_run_group_tests(tests, NULL, NULL);
}
