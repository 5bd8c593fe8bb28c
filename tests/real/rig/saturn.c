// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * The link code of Datel's Saturn Action Replay 2.02 behind a PPA. QEMU runs it, with saturn-cpu.S
 * around it, and stops at each access to a port. This file is the bus, the adapter and the clock.
 *
 * The console goes on only as far as the PC's clock has come. QEMU counts no cycles, so each access
 * takes a fixed time. There is no cache, and of the BIOS and the menu nothing runs.
 */
#include "daemon/port/backend.h"

#include <endian.h>
#include <fcntl.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

#define QEMU "qemu-sh4eb"

#define PC_ACCESS_NS	  1000
#define CONSOLE_ACCESS_NS 1500
#define FRAME_NS	  16683333

/* Code that reaches no port in this much of the host's time never will. */
#define RUNAWAY_S 20

#define UNCACHED 0x20000000U

#define PORT_OUT  0x22080001
#define PORT_FLAG 0x22100001
#define PORT_IN	  0x22180001
/* VDP2's status. Here a read of it waits for the next frame. */
#define PORT_BLANKING 0x25f80005

/* mov.b @Rm,Rn and mov.b Rm,@Rn. */
#define OPCODE_MASK  0xf00f
#define OPCODE_LOAD  0x6000
#define OPCODE_STORE 0x2000

#define CONTROL_STROBE	 0x01
#define CONTROL_AUTOFEED 0x02
#define STATUS_READY	 0x78
#define STATUS_BUSY	 0xf8

/* The file of memory=. A test may fill the RAMs and the BIOS before, and look at them at any time.
 */
#define FLASH_OFFSET MIB(3)
#define FLASH_SIZE   KIB(256)
#define ID_OFFSET    MIB(8)
#define ID_SIZE	     MIB(16)
#define FILE_SIZE    (ID_OFFSET + ID_SIZE)
#define FILE_PAGE    KIB(4)

#define RAM (PROT_READ | PROT_WRITE | PROT_EXEC)
#define ROM (PROT_READ | PROT_EXEC)

/* Both are big-endian on their way to and from saturn-cpu.S. */
struct mapping {
	uint32_t address, size, protection, page;
};

struct trap {
	uint32_t instruction, r[16], pc;
};

static const struct area {
	uint32_t address, size, protection, offset;
} areas[] = {
	{ 0x06000000, MIB(1), RAM, 0 },			  /* high work RAM */
	{ 0x00200000, MIB(1), RAM, MIB(1) },		  /* low work RAM */
	{ 0x00000000, KIB(512), ROM, MIB(2) },		  /* the BIOS */
	{ 0x05e00000, KIB(512), RAM, MIB(2) + KIB(512) }, /* VDP2's RAM */
	{ 0x02000000, FLASH_SIZE, ROM, FLASH_OFFSET },
	{ 0x02040000, FLASH_SIZE, ROM, FLASH_OFFSET },
	{ 0x00180000, KIB(64), ROM, MIB(3) + KIB(512) }, /* backup RAM */
	{ 0x02400000, MIB(4), RAM, MIB(4) },		 /* the cart's RAM */
	{ 0x04000000, ID_SIZE, ROM, ID_OFFSET },
};

struct saturn {
	char rom[256], cpu[256], memory[256];
	pid_t qemu;
	int socket;

	uint64_t pc_ns, console_ns;
	struct trap trap; /* the access that the console makes at console_ns */
	char stopped[80]; /* why it makes no more, or empty */

	uint8_t data, control; /* the PC's port */
	bool reversed;
	uint8_t to_cart, to_pc; /* the PPA */
	bool byte_waits;
};

static struct saturn *saturn_of(struct wire *w)
{
	return to_port(w)->state;
}

static void await_trap(struct saturn *saturn)
{
	const ssize_t len = recv(saturn->socket, &saturn->trap, sizeof(saturn->trap), 0);

	if (len != sizeof(saturn->trap))
		snprintf(saturn->stopped, sizeof(saturn->stopped),
			 "its code has crashed, or reaches no port any more");
}

/* Ends the access, and runs the console to its next one. */
static void resume(struct saturn *saturn)
{
	saturn->trap.pc = htobe32(be32toh(saturn->trap.pc) + 2);
	saturn->console_ns += CONSOLE_ACCESS_NS;
	send(saturn->socket, &saturn->trap, sizeof(saturn->trap), MSG_NOSIGNAL);
	await_trap(saturn);
}

static void end_load(struct saturn *saturn, unsigned int reg, int8_t value)
{
	saturn->trap.r[reg] = htobe32((int32_t)value);
	resume(saturn);
}

static void step(struct saturn *saturn)
{
	const uint32_t instruction = be32toh(saturn->trap.instruction);
	const unsigned int n = instruction >> 8 & 0xf, m = instruction >> 4 & 0xf;
	const uint32_t rn = be32toh(saturn->trap.r[n]), rm = be32toh(saturn->trap.r[m]);
	const bool loads = (instruction & OPCODE_MASK) == OPCODE_LOAD;
	const bool stores = (instruction & OPCODE_MASK) == OPCODE_STORE;

	if (loads && rm == PORT_BLANKING) {
		saturn->console_ns += FRAME_NS - saturn->console_ns % FRAME_NS;
		end_load(saturn, n, 0);
	} else if (loads && rm == PORT_FLAG && !saturn->byte_waits) {
		/* The firmware reads the flag only in loops that do nothing else. */
		saturn->console_ns = saturn->pc_ns + 1;
	} else if (loads && rm == PORT_FLAG) {
		end_load(saturn, n, (int8_t)0xff);
	} else if (loads && rm == PORT_IN) {
		end_load(saturn, n, (int8_t)saturn->to_cart);
	} else if (stores && rn == PORT_OUT) {
		saturn->to_pc = rm;
		saturn->byte_waits = false;
		resume(saturn);
	} else {
		snprintf(saturn->stopped, sizeof(saturn->stopped),
			 "the code at %08Xh used an address where nothing answers",
			 be32toh(saturn->trap.pc));
	}
}

static void advance(struct saturn *saturn, uint64_t ns)
{
	saturn->pc_ns += ns;
	while (!*saturn->stopped && saturn->console_ns <= saturn->pc_ns)
		step(saturn);
}

/* The PC makes one access to its port. */
static struct saturn *access_port(struct wire *w)
{
	advance(saturn_of(w), PC_ACCESS_NS);
	return saturn_of(w);
}

static void write_data(struct wire *w, uint8_t value)
{
	access_port(w)->data = value;
}

static void write_control(struct wire *w, uint8_t value)
{
	struct saturn *saturn = access_port(w);

	if (saturn->control & ~value & CONTROL_STROBE) {
		saturn->to_cart = saturn->data;
		saturn->byte_waits = true;
	}
	saturn->control = value;
}

static void reverse_data(struct wire *w, bool reverse)
{
	access_port(w)->reversed = reverse;
}

static uint8_t read_data(struct wire *w)
{
	const struct saturn *saturn = access_port(w);

	if (!saturn->reversed)
		return saturn->data;
	return saturn->control & CONTROL_AUTOFEED ? saturn->to_pc : 0xff;
}

static uint8_t read_status(struct wire *w)
{
	return access_port(w)->byte_waits ? STATUS_BUSY : STATUS_READY;
}

static uint64_t now_ns(struct wire *w)
{
	return saturn_of(w)->pc_ns;
}

static int sleep_ns(struct wire *w, uint32_t ns)
{
	advance(saturn_of(w), ns);
	return 0;
}

static void idle(struct port *port, uint64_t ns)
{
	advance(port->state, ns);
}

static int check_console(struct port *port, struct fault *fault)
{
	const struct saturn *saturn = port->state;

	if (!*saturn->stopped)
		return 0;
	return fail(fault, XPLORER_ERR_NO_CONSOLE, "Start the rig again.",
		    "the emulated Saturn has stopped: %s", saturn->stopped);
}

static int take_key(void *data, const char *key, const char *value, struct fault *fault)
{
	struct saturn *saturn = data;

	if (value && !strcmp(key, "rom"))
		snprintf(saturn->rom, sizeof(saturn->rom), "%s", value);
	else if (value && !strcmp(key, "cpu"))
		snprintf(saturn->cpu, sizeof(saturn->cpu), "%s", value);
	else if (value && !strcmp(key, "memory"))
		snprintf(saturn->memory, sizeof(saturn->memory), "%s", value);
	else
		return fail(fault, XPLORER_ERR_INVALID, "Give rom=, cpu= and memory=.",
			    "the Saturn rig cannot use \"%s\"", key);
	return 0;
}

static bool load_flash(const char *path, uint8_t *flash)
{
	FILE *file = fopen(path, "re");
	bool whole;

	if (!file)
		return false;
	whole = fread(flash, FLASH_SIZE, 1, file) == 1;
	fclose(file);
	return whole;
}

/* Puts the flash and the ID of a 4 MB cart into the file. */
static bool fill_memory(const struct saturn *saturn, int fd)
{
	uint8_t *memory;
	bool loaded;

	if (ftruncate(fd, FILE_SIZE))
		return false;
	memory = mmap(NULL, FILE_SIZE, PROT_WRITE, MAP_SHARED, fd, 0);
	if (memory == MAP_FAILED)
		return false;

	for (uint32_t at = 0; at < ID_SIZE; at += 2) {
		memory[ID_OFFSET + at] = 0xff;
		memory[ID_OFFSET + at + 1] = 0x5c;
	}
	loaded = load_flash(saturn->rom, memory + FLASH_OFFSET);
	munmap(memory, FILE_SIZE);
	return loaded;
}

static bool start_qemu(struct saturn *saturn, int memory_fd)
{
	const struct timeval runaway = { .tv_sec = RUNAWAY_S };
	int ends[2];

	if (socketpair(AF_UNIX, SOCK_SEQPACKET | SOCK_CLOEXEC, 0, ends))
		return false;

	saturn->qemu = fork();
	if (!saturn->qemu) {
		setrlimit(RLIMIT_CORE, &(struct rlimit){ 0 });
		dup2(ends[1], STDIN_FILENO);
		dup2(memory_fd, STDOUT_FILENO);
		execlp(QEMU, QEMU, saturn->cpu, NULL);
		_exit(EXIT_FAILURE);
	}

	close(ends[1]);
	saturn->socket = ends[0];
	setsockopt(saturn->socket, SOL_SOCKET, SO_RCVTIMEO, &runaway, sizeof(runaway));
	return saturn->qemu > 0;
}

static void send_mapping(const struct saturn *saturn, const struct area *area, uint32_t window)
{
	const struct mapping mapping = { htobe32(area->address | window), htobe32(area->size),
					 htobe32(area->protection),
					 htobe32(area->offset / FILE_PAGE) };

	send(saturn->socket, &mapping, sizeof(mapping), MSG_NOSIGNAL);
}

static int power_on(struct saturn *saturn, struct fault *fault)
{
	const int fd = open(saturn->memory, O_RDWR | O_CREAT | O_CLOEXEC, 0600);
	bool started;

	if (fd < 0)
		return fail(fault, XPLORER_ERR_INVALID, "Give memory= a file that can be written.",
			    "cannot open \"%s\": %m", saturn->memory);
	started = fill_memory(saturn, fd) && start_qemu(saturn, fd);
	close(fd);
	if (!started)
		return fail(fault, XPLORER_ERR_INVALID, "Give rom= an image of 256 KB or more.",
			    "cannot set up a Saturn with \"%s\"", saturn->rom);

	for (size_t i = 0; i < ARRAY_SIZE(areas); i++) {
		send_mapping(saturn, &areas[i], 0);
		send_mapping(saturn, &areas[i], UNCACHED);
	}
	send_mapping(saturn, &(struct area){ 0 }, 0);

	await_trap(saturn);
	if (*saturn->stopped)
		return fail(fault, XPLORER_ERR_SYSTEM,
			    "Install qemu-user, and give cpu= the program of saturn-cpu.S.",
			    QEMU " does not run \"%s\"", saturn->cpu);
	return 0;
}

static int destroy(struct port *port, struct fault *fault __always_unused)
{
	struct saturn *saturn = port->state;

	if (saturn->qemu > 0) {
		kill(saturn->qemu, SIGKILL);
		waitpid(saturn->qemu, NULL, 0);
	}
	if (saturn->socket >= 0)
		close(saturn->socket);
	free(saturn);
	return 0;
}

static int create(struct port *port, const char *args, struct fault *fault)
{
	struct saturn *saturn = calloc(1, sizeof(*saturn));
	int err;

	if (!saturn)
		return fail(fault, XPLORER_ERR_NO_MEMORY, "", "out of memory");
	saturn->socket = -1;
	port->state = saturn;
	port->adapter = ADAPTER_PPA;
	snprintf(port->cart, sizeof(port->cart), "saturn");

	err = port_read_keys(port, args, take_key, port->state, fault);
	if (!err)
		err = power_on(saturn, fault);
	if (err)
		destroy(port, fault);
	return err;
}

const struct port_ops saturn_rig_ops = {
	.kind = "saturn",
	.prefix = "saturn",
	.usage = "  saturn:rom=FILE,cpu=FILE,memory=FILE   Datel's Saturn firmware, on QEMU\n",
	.create = create,
	.destroy = destroy,
	.idle = idle,
	.check_console = check_console,
	.pins = { .write_data = write_data,
		  .write_control = write_control,
		  .read_status = read_status,
		  .now_ns = now_ns,
		  .sleep = sleep_ns,
		  .yield = port_yield,
		  .reverse_data = reverse_data,
		  .read_data = read_data },
};
