// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * The link code of Datel's Saturn Action Replay 2.02 behind a PPA. QEMU runs it, with saturn-cpu.S
 * around it, and stops at each access to a port. This file is the bus, the adapter and the clock.
 *
 * The console goes on only as far as the PC's clock has come. QEMU counts no cycles, so each access
 * takes a fixed time. There is no cache, and of the BIOS and the menu nothing runs.
 * The simulator's SH-2 decodes the load or store at which QEMU has stopped, and nothing else.
 *
 * The flash without the cache, and stores to the backup RAM, are Yabause's: see saturn/yabause.c.
 */
#include "console/saturn/helper/protocol.h"
#include "daemon/port/backend.h"
#include "formats/bytes.h"
#include "sim/saturn/sh2.h"
#include "tests/real/saturn/yabause.h"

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

#define BACKUP_RAM 0x00180000
#define LOW_RAM	   0x00200000
#define FLASH	   0x02000000
#define FLASH_END  0x02080000
#define HIGH_RAM   0x06000000

#define PORT_OUT  0x22080001
#define PORT_FLAG 0x22100001
#define PORT_IN	  0x22180001
/* VDP2's status. Here a read of it waits for the next frame. */
#define PORT_BLANKING 0x25f80005

/*
 * The store by which Datel's upload answers a byte, and the upload's registers on the stack there.
 */
#define UPLOAD_ANSWERS	0x0200ccfe
#define SAVED_ADDRESS	4
#define SAVED_CALL_FLAG 8

#define NOP 0x0009

#define CONTROL_STROBE	 0x01
#define CONTROL_AUTOFEED 0x02
#define STATUS_READY	 0x78
#define STATUS_BUSY	 0xf8

/*
 * The file of memory=. A test may fill the RAMs and the BIOS before, and look at them at any time.
 */
#define LOW_RAM_OFFSET MIB(1)
#define PORT_IN_OFFSET (MIB(3) + KIB(768))
#define ID_OFFSET      MIB(8)
#define ID_SIZE	       MIB(16)
#define FILE_SIZE      (ID_OFFSET + ID_SIZE)
#define FILE_PAGE      KIB(4)

#define RAM (PROT_READ | PROT_WRITE | PROT_EXEC)
#define ROM (PROT_READ | PROT_EXEC)

/* Both are big-endian on their way to and from saturn-cpu.S. */
struct mapping {
	uint32_t address, size, protection, page;
};

#define TRAP_PROTECTS 0x10

struct trap {
	uint32_t instruction; /* on the way back: 0, or TRAP_PROTECTS and the uncached flash's
				 protection */
	uint32_t r[16], pc;
};

static const struct area {
	uint32_t address, size, protection, offset;
} areas[] = {
	{ HIGH_RAM, MIB(1), RAM, 0 },
	{ LOW_RAM, MIB(1), RAM, LOW_RAM_OFFSET },
	{ 0x00000000, KIB(512), ROM, MIB(2) },		  /* the BIOS */
	{ 0x05e00000, KIB(512), RAM, MIB(2) + KIB(512) }, /* VDP2's RAM */
	{ 0x02000000, RIG_FLASH_SIZE, ROM, RIG_FLASH_OFFSET },
	{ 0x02040000, RIG_FLASH_SIZE, ROM, RIG_FLASH_OFFSET },
	{ BACKUP_RAM, RIG_BACKUP_RAM_SIZE, ROM, RIG_BACKUP_RAM_OFFSET },
	{ 0x02400000, MIB(4), RAM, MIB(4) }, /* the cart's RAM */
	{ PORT_IN & ~UNCACHED & -FILE_PAGE, FILE_PAGE, ROM, PORT_IN_OFFSET },
	{ 0x04000000, ID_SIZE, ROM, ID_OFFSET },
};

struct process {
	pid_t pid;
	int socket;
};

struct saturn {
	char rom[256], cpu[256], memory[256], yabause_library[256];
	struct process qemu, yabause;
	uint8_t *bytes; /* the file of memory= */
	bool flash_is_touched;

	uint64_t pc_ns, console_ns;
	struct trap trap;		    /* the access that the console makes at console_ns */
	struct trap first_trap;		    /* where it begins again after a reset */
	bool waits, awaits_frame, is_reset; /* what that access has come to */
	char stopped[80];		    /* why it makes no more, or empty */

	uint8_t data, control; /* the PC's port */
	bool reversed;
	uint8_t to_pc; /* the PPA */
	bool byte_waits;
};

static struct saturn *saturn_of(struct wire *w)
{
	return to_port(w)->state;
}

static void await_trap(struct saturn *saturn)
{
	const ssize_t len = recv(saturn->qemu.socket, &saturn->trap, sizeof(saturn->trap), 0);

	if (len != sizeof(saturn->trap))
		snprintf(saturn->stopped, sizeof(saturn->stopped),
			 "its code has crashed, or reaches no port any more");
}

static void stop_at_hole(struct saturn *saturn, uint32_t address)
{
	snprintf(saturn->stopped, sizeof(saturn->stopped),
		 "the code at %08Xh used %08Xh, where nothing answers", be32toh(saturn->trap.pc),
		 address);
}

static uint32_t ask_yabause(struct saturn *saturn, struct yabause_access access)
{
	send(saturn->yabause.socket, &access, sizeof(access), MSG_NOSIGNAL);
	if (recv(saturn->yabause.socket, &access, sizeof(access), 0) != sizeof(access))
		snprintf(saturn->stopped, sizeof(saturn->stopped), "Yabause does not answer");
	return access.value;
}

static bool is_flash(uint32_t address)
{
	return (address & ~UNCACHED) >= FLASH && (address & ~UNCACHED) < FLASH_END;
}

static uint32_t read_bus(void *context, uint32_t address, unsigned int size)
{
	struct saturn *saturn = context;

	if (is_flash(address))
		return ask_yabause(saturn,
				   (struct yabause_access){ YABAUSE_READ, address, size, 0 });

	switch (address) {
	case PORT_BLANKING:
		/* It ends with the frame. Sooner, and what follows would see an old byte of the
		 * PC's. */
		saturn->awaits_frame = !saturn->awaits_frame;
		if (saturn->awaits_frame)
			saturn->console_ns += FRAME_NS - saturn->console_ns % FRAME_NS;
		return 0;
	case PORT_FLAG:
		/* Whoever reads the flag is kept there until a byte comes. That spares QEMU the
		 * loops. */
		saturn->waits = !saturn->byte_waits;
		return 0xff;
	case SMPC_FLAG:
		return 0;
	default:
		stop_at_hole(saturn, address);
		return 0;
	}
}

/*
 * QEMU runs a Linux program, and ends it at a move to or from SR. So the three by which the helper
 * turns interrupts off and on become NOPs, once the firmware is about to call it.
 */
static void prepare_for_helper(struct saturn *saturn)
{
	const uint8_t *stack = saturn->bytes + (be32toh(saturn->trap.r[SH2_SP]) - HIGH_RAM);
	uint8_t *code = saturn->bytes + LOW_RAM_OFFSET + (SATURN_HELPER_BASE - LOW_RAM);

	if (be32toh(saturn->trap.pc) != UPLOAD_ANSWERS ||
	    bytes_be(stack + SAVED_ADDRESS, 4) != SATURN_HELPER_BASE ||
	    bytes_be(stack + SAVED_CALL_FLAG, 4) != 1)
		return;

	for (uint32_t at = 0; at < SATURN_HELPER_CODE_ROOM; at += 2) {
		const uint16_t opcode = bytes_be(code + at, 2);

		/* STC SR,R2, LDC R0,SR and LDC R2,SR */
		if (opcode == 0x0202 || opcode == 0x400e || opcode == 0x420e)
			bytes_put_be(code + at, 2, NOP);
	}
}

/*
 * Code reads a copy of Yabause's flash, which is far quicker, and the tests look at that too. From
 * a store to the flash until the next answer on the link, it reads Yabause's itself.
 */
static void copy_flash(struct saturn *saturn)
{
	if (saturn->flash_is_touched)
		ask_yabause(saturn, (struct yabause_access){ .action = YABAUSE_COPY_FLASH });
	saturn->flash_is_touched = false;
}

static void write_bus(void *context, uint32_t address, unsigned int size, uint32_t value)
{
	struct saturn *saturn = context;

	if (is_flash(address) || (address & ~UNCACHED) - BACKUP_RAM < RIG_BACKUP_RAM_SIZE) {
		ask_yabause(saturn, (struct yabause_access){ YABAUSE_WRITE, address, size, value });
		saturn->flash_is_touched |= is_flash(address);
	} else if (address == PORT_OUT) {
		prepare_for_helper(saturn);
		copy_flash(saturn);
		saturn->to_pc = value;
		saturn->byte_waits = false;
	} else if (address == SMPC_COMMAND) {
		saturn->is_reset = (uint8_t)value == SMPC_RESET_SYSTEM;
	} else if (address != SMPC_FLAG) {
		stop_at_hole(saturn, address);
	}
}

/* Carries out the access, and runs the console to its next one. */
static void step(struct saturn *saturn)
{
	const struct sh2_bus bus = { read_bus, write_bus, saturn };
	struct trap *trap = &saturn->trap;
	struct sh2 cpu = { .pc = be32toh(trap->pc) };
	const bool was_touched = saturn->flash_is_touched;
	unsigned int cycles;

	for (size_t i = 0; i < ARRAY_SIZE(cpu.r); i++)
		cpu.r[i] = be32toh(trap->r[i]);

	saturn->waits = false;
	saturn->is_reset = false;
	sh2_execute(&cpu, &bus, be32toh(trap->instruction), &cycles);
	if (saturn->waits)
		saturn->console_ns = saturn->pc_ns + 1;
	if (saturn->waits || saturn->awaits_frame || *saturn->stopped)
		return;

	for (size_t i = 0; i < ARRAY_SIZE(cpu.r); i++)
		trap->r[i] = htobe32(cpu.r[i]);
	trap->pc = htobe32(cpu.pc);
	if (saturn->is_reset)
		*trap = saturn->first_trap;

	trap->instruction = 0;
	if (saturn->flash_is_touched && !was_touched)
		trap->instruction = htobe32(TRAP_PROTECTS | PROT_NONE);
	if (!saturn->flash_is_touched && was_touched)
		trap->instruction = htobe32(TRAP_PROTECTS | ROM);

	saturn->console_ns += CONSOLE_ACCESS_NS;
	send(saturn->qemu.socket, trap, sizeof(*trap), MSG_NOSIGNAL);
	await_trap(saturn);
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
		saturn->bytes[PORT_IN_OFFSET + PORT_IN % FILE_PAGE] = saturn->data;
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
	else if (value && !strcmp(key, "yabause"))
		snprintf(saturn->yabause_library, sizeof(saturn->yabause_library), "%s", value);
	else
		return fail(fault, XPLORER_ERR_INVALID, "Give rom=, cpu=, memory= and yabause=.",
			    "the Saturn rig cannot use \"%s\"", key);
	return 0;
}

static bool load_flash(const char *path, uint8_t *flash)
{
	FILE *file = fopen(path, "re");
	bool whole;

	if (!file)
		return false;
	whole = fread(flash, RIG_FLASH_SIZE, 1, file) == 1;
	fclose(file);
	return whole;
}

/* Puts the flash and the ID of a 4 MB cart into the file. */
static bool fill_memory(struct saturn *saturn, int fd)
{
	uint8_t *memory;

	if (ftruncate(fd, FILE_SIZE))
		return false;
	memory = mmap(NULL, FILE_SIZE, PROT_READ | PROT_WRITE, MAP_SHARED, fd, 0);
	if (memory == MAP_FAILED)
		return false;

	saturn->bytes = memory;
	for (uint32_t at = 0; at < ID_SIZE; at += 2) {
		memory[ID_OFFSET + at] = 0xff;
		memory[ID_OFFSET + at + 1] = 0x5c;
	}
	return load_flash(saturn->rom, memory + RIG_FLASH_OFFSET);
}

static void become_qemu(const struct saturn *saturn)
{
	execlp(QEMU, QEMU, saturn->cpu, NULL);
}

/* Debian has either program or both. */
static void become_yabause(const struct saturn *saturn)
{
	setenv("LD_PRELOAD", saturn->yabause_library, true);
	execlp("yabause-gtk", "yabause-gtk", NULL);
	execlp("yabause-qt", "yabause-qt", NULL);
}

static bool start_process(const struct saturn *saturn, struct process *process,
			  void (*become)(const struct saturn *saturn), int memory_fd)
{
	const struct timeval runaway = { .tv_sec = RUNAWAY_S };
	int ends[2];

	if (socketpair(AF_UNIX, SOCK_SEQPACKET | SOCK_CLOEXEC, 0, ends))
		return false;

	process->pid = fork();
	if (!process->pid) {
		setrlimit(RLIMIT_CORE, &(struct rlimit){ 0 });
		dup2(ends[1], STDIN_FILENO);
		dup2(memory_fd, STDOUT_FILENO);
		become(saturn);
		_exit(EXIT_FAILURE);
	}

	close(ends[1]);
	process->socket = ends[0];
	setsockopt(process->socket, SOL_SOCKET, SO_RCVTIMEO, &runaway, sizeof(runaway));
	return process->pid > 0;
}

static void end_process(const struct process *process)
{
	if (process->pid > 0) {
		kill(process->pid, SIGKILL);
		waitpid(process->pid, NULL, 0);
	}
	if (process->socket >= 0)
		close(process->socket);
}

static void send_mapping(const struct saturn *saturn, const struct area *area, uint32_t window)
{
	const struct mapping mapping = { htobe32(area->address | window), htobe32(area->size),
					 htobe32(area->protection),
					 htobe32(area->offset / FILE_PAGE) };

	send(saturn->qemu.socket, &mapping, sizeof(mapping), MSG_NOSIGNAL);
}

static int power_on(struct saturn *saturn, struct fault *fault)
{
	const int fd = open(saturn->memory, O_RDWR | O_CREAT | O_CLOEXEC, 0600);
	bool started;

	if (fd < 0)
		return fail(fault, XPLORER_ERR_INVALID, "Give memory= a file that can be written.",
			    "cannot open \"%s\": %m", saturn->memory);
	started = fill_memory(saturn, fd) &&
		  start_process(saturn, &saturn->qemu, become_qemu, fd) &&
		  start_process(saturn, &saturn->yabause, become_yabause, fd);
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
	saturn->first_trap = saturn->trap;
	return 0;
}

static int destroy(struct port *port, struct fault *fault __always_unused)
{
	struct saturn *saturn = port->state;

	end_process(&saturn->qemu);
	end_process(&saturn->yabause);
	if (saturn->bytes)
		munmap(saturn->bytes, FILE_SIZE);
	free(saturn);
	return 0;
}

static int create(struct port *port, const char *args, struct fault *fault)
{
	struct saturn *saturn = calloc(1, sizeof(*saturn));
	int err;

	if (!saturn)
		return fail(fault, XPLORER_ERR_NO_MEMORY, "", "out of memory");
	saturn->qemu.socket = -1;
	saturn->yabause.socket = -1;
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
	.usage =
		"  saturn:rom=FILE,cpu=FILE,memory=FILE,yabause=FILE   Datel's Saturn firmware, on QEMU\n",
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
