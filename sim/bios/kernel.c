// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * What lies where:
 * - 40h: the debug vector: a game's stock firmware has its jump there, and otherwise it is empty.
 * - 80h, and 0: a jump to C80h.
 * - A0h, B0h, C0h; 200h, 874h, 674h: the function vectors, and their tables.
 * - 100h: the table of tables.
 * - C80h to D3Fh: the exception handler's start, with the four free slots from CF0h.
 * - 6EE0h, 7400h: the 10 device and the 16 file control blocks.
 * - E004h, E028h, E1ECh, E1F4h: the 4 chains, the 16 events (5 are the drive's), the process, the 4
 *   threads.
 * - C000h to DFFFh, E4F4h to FFFFh: nothing.
 * - 7800h to 87FFh: the stack.
 *
 * Overwriting it crashes the console once the handler returns, or at the next BIOS call.
 */
#include "sim/bios/kernel.h"

#include <string.h>

#include "sim/base/random.h"
#include "sim/bios/devices.h"
#include "sim/bios/events.h"
#include "sim/bios/exceptions.h"
#include "sim/bios/resident.h"
#include "sim/cpu/mips.h"
#include "sim/machine.h"

#define RAM_SIZE_WORD	0x60
#define UNKNOWN_WORD	0x68
#define EXCEPTION_ENTRY 0xc80
#define EXCEPTION_END	0xd40
#define CODE_END	0xc000

#define C_EXCEPTION_HANDLER 0x06
#define OPENBIOS_MARK	    (SIM_A_TABLE + 4 * 0x0b)

#define UNCACHED     0xa0000000u
#define HEAP	     0xe000u
#define HEAP_HEADER  4u /* before each allocation */
#define THREAD_COUNT 4u
#define BLOCKS_END   (SIM_THREADS + THREAD_COUNT * SIM_THREAD_SIZE)

/* Vectors, dispatchers and tables are real code and data, which programs may patch. */
static const struct table {
	uint32_t vector, dispatcher, entries, count;
	uint32_t in_rom; /* the physical address that the entries are copied from */
} tables[] = {
	[SIM_BIOS_A] = { 0xa0, 0x5c4, SIM_A_TABLE, 0xc0, 0x1fc04300 },
	[SIM_BIOS_B] = { 0xb0, 0x5e0, SIM_B_TABLE, 0x60, 0x1fc10374 },
	[SIM_BIOS_C] = { 0xc0, 0x600, SIM_C_TABLE, 0x20, 0x1fc10174 },
};

/* Functions that the A table shares with the B table. */
static const struct {
	uint8_t a, b, count;
} shared[] = { { 0x00, 0x32, 10 }, { 0x3b, 0x3c, 4 } };

/* The code on both sides of the tables of devices and files, and of the exception stack. */
#define STACK_END (SIM_KERNEL_STACK + SIM_KERNEL_STACK_SIZE - SIM_KSEG0)
static const struct sim_range resident[] = {
	{ EXCEPTION_END, SIM_DEVICES - EXCEPTION_END },
	{ STACK_END, CODE_END - STACK_END },
};

#define BLOCKS(start, end) (2 * SIM_KERNEL_BLOCK((end)-1) - SIM_KERNEL_BLOCK(start))
#define RESIDENT_BLOCKS	   (BLOCKS(EXCEPTION_END, SIM_DEVICES) | BLOCKS(STACK_END, CODE_END))

enum element_word {
	ELEMENT_NEXT,
	ELEMENT_SECOND,
	ELEMENT_FIRST,
	ELEMENT_WORDS = 4,
};

/* Each chain's one element. */
static const uint32_t elements[SIM_CHAINS][ELEMENT_WORDS] = {
	[SIM_CHAIN_SYSCALLS] = { 0, 0, SIM_BIOS_LABEL(SIM_AT_SYSCALL) },
	[SIM_CHAIN_TIMERS] = { 0, SIM_BIOS_LABEL(SIM_AT_VBLANK_END),
			       SIM_BIOS_LABEL(SIM_AT_VBLANK) },
	[SIM_CHAIN_IRQS] = { 0, 0, SIM_BIOS_LABEL(SIM_AT_OTHER_IRQ) },
};

#define SAVE(r) MIPS_I(MIPS_SW, r, MIPS_K0, 4 * (r))

/*
 * Programs patch the handler's start, so it has the places that psx-spx's patches expect: the
 * first stores at 28h, and from 70h four slots of four words, which may use at, v0, v1 and ra.
 */
static const uint32_t handler[(EXCEPTION_END - EXCEPTION_ENTRY) / 4] = {
	[0x10 / 4] = MIPS_I(MIPS_ADDIU, MIPS_K0, MIPS_ZERO, SIM_CHAINS_POINTER),
	MIPS_I(MIPS_LW, MIPS_K0, MIPS_K0, SIM_PROCESS_POINTER - SIM_CHAINS_POINTER),
	MIPS_NOP,
	MIPS_I(MIPS_LW, MIPS_K0, MIPS_K0, 0),
	MIPS_NOP,
	MIPS_I(MIPS_ADDI, MIPS_K0, MIPS_K0, SIM_THREAD_REGISTERS),
	SAVE(MIPS_AT),
	SAVE(MIPS_V0),
	SAVE(MIPS_V1),
	SAVE(MIPS_RA),
	MIPS_I(MIPS_COP0, MIPS_V1, MIPS_MFC, SIM_EPC << 11),
	[0x6c / 4] = MIPS_I(MIPS_SW, MIPS_V1, MIPS_K0, SIM_THREAD_EPC - SIM_THREAD_REGISTERS),
	[0xb0 / 4] = MIPS_LI(MIPS_AT, SIM_BIOS_LABEL(SIM_AT_EXCEPTION)),
	MIPS_R(MIPS_JR, 0, MIPS_AT, 0),
};

void sim_kernel_put_word(struct sim *sim, uint32_t addr, uint32_t word)
{
	sim_bytes_put(&sim->store.ram[sim_ram_offset(sim, addr)], 4, word);
}

void sim_kernel_put_code(struct sim *sim, uint32_t addr, const uint32_t *code, size_t count)
{
	for (size_t i = 0; i < count; i++)
		sim_kernel_put_word(sim, addr + 4 * i, code[i]);
}

void sim_kernel_put_jump(struct sim *sim, uint32_t addr, unsigned int via, uint32_t target)
{
	const uint32_t code[] = { MIPS_LI(via, target), MIPS_R(MIPS_JR, 0, via, 0), MIPS_NOP };

	sim_kernel_put_code(sim, addr, code, SIM_COUNT(code));
}

static uint32_t first_entry(enum sim_bios_table which, uint32_t number)
{
	if (which == SIM_BIOS_C && number == C_EXCEPTION_HANDLER)
		return EXCEPTION_ENTRY;
	return SIM_BIOS_FUNCTION(which, number);
}

uint8_t sim_kernel_rom_byte(uint32_t addr)
{
	for (size_t i = 0; i < SIM_COUNT(tables); i++) {
		const uint32_t offset = addr - tables[i].in_rom;

		if (offset < 4 * tables[i].count)
			return first_entry(i, offset / 4) >> offset % 4 * 8;
	}
	return sim_filler(addr);
}

void sim_kernel_install_call_vectors(struct sim *sim)
{
	for (size_t i = 0; i < SIM_COUNT(tables); i++)
		sim_kernel_put_jump(sim, tables[i].vector, MIPS_T0, tables[i].dispatcher);
}

void sim_kernel_adjust_a_table(struct sim *sim)
{
	uint8_t *const ram = sim->store.ram;

	for (size_t i = 0; i < SIM_COUNT(shared); i++)
		memcpy(&ram[SIM_A_TABLE + 4 * shared[i].a], &ram[SIM_B_TABLE + 4 * shared[i].b],
		       4 * shared[i].count);
	if (sim->store.spec.is_openbios)
		ram[OPENBIOS_MARK] |= 1;
}

static void install_table(struct sim *sim, enum sim_bios_table which)
{
	const struct table *const table = &tables[which];
	const uint32_t dispatcher[] = {
		MIPS_SHIFT(MIPS_SLL, MIPS_T1, MIPS_T1, 2),
		MIPS_I(MIPS_LW, MIPS_T0, MIPS_T1, table->entries),
		MIPS_NOP,
		MIPS_R(MIPS_JR, 0, MIPS_T0, 0),
		MIPS_NOP,
	};

	sim_kernel_put_code(sim, table->dispatcher, dispatcher, SIM_COUNT(dispatcher));
	for (uint32_t number = 0; number < table->count; number++)
		sim_kernel_put_word(sim, table->entries + 4 * number, first_entry(which, number));
}

void sim_kernel_install_vector(struct sim *sim)
{
	static const uint32_t vector[] = {
		MIPS_I(MIPS_LUI, MIPS_K0, 0, 0),
		MIPS_I(MIPS_ADDIU, MIPS_K0, MIPS_K0, EXCEPTION_ENTRY),
		MIPS_R(MIPS_JR, 0, MIPS_K0, 0),
		MIPS_NOP,
	};

	sim_kernel_put_code(sim, 0, vector, SIM_COUNT(vector));
	sim_kernel_put_code(sim, SIM_GENERAL_VECTOR, vector, SIM_COUNT(vector));
}

static void install_functions(struct sim *sim)
{
	for (size_t i = 0; i < SIM_COUNT(tables); i++)
		install_table(sim, i);
	sim_kernel_install_call_vectors(sim);
	sim_kernel_adjust_a_table(sim);
	sim_kernel_put_code(sim, EXCEPTION_ENTRY, handler, SIM_COUNT(handler));
	sim_kernel_install_vector(sim);
}

static void enter_table(struct sim *sim, uint32_t pointer, uint32_t start, uint32_t size)
{
	sim_kernel_put_word(sim, pointer, start);
	sim_kernel_put_word(sim, pointer + 4, size);
	memset(&sim->store.ram[sim_ram_offset(sim, start)], 0, size);
}

bool sim_kernel_allocate_blocks(struct sim *sim, uint32_t event_count, uint32_t thread_count)
{
	const uint64_t events_size = (uint64_t)event_count * SIM_EVENT_SIZE;
	const uint64_t threads_size = (uint64_t)thread_count * SIM_THREAD_SIZE;
	const uint64_t chains = HEAP + HEAP_HEADER;
	const uint64_t events = chains + SIM_CHAINS * SIM_CHAIN_SIZE + HEAP_HEADER;
	const uint64_t process = events + events_size + HEAP_HEADER;
	const uint64_t threads = process + 4 + HEAP_HEADER;

	if (!thread_count || threads + threads_size > SIM_KERNEL_SIZE)
		return false;

	enter_table(sim, SIM_CHAINS_POINTER, UNCACHED | chains, SIM_CHAINS * SIM_CHAIN_SIZE);
	enter_table(sim, SIM_EVENTS_POINTER, UNCACHED | events, events_size);
	enter_table(sim, SIM_PROCESS_POINTER, UNCACHED | process, 4);
	enter_table(sim, SIM_THREADS_POINTER, UNCACHED | threads, threads_size);
	for (uint32_t chain = 0; chain < SIM_CHAINS; chain++) {
		const uint32_t element = SIM_ELEMENT(chain);

		sim_kernel_put_code(sim, element, elements[chain], SIM_COUNT(elements[0]));
		if (elements[chain][ELEMENT_FIRST])
			sim_kernel_put_word(sim, chains + chain * SIM_CHAIN_SIZE, element);
	}
	for (uint32_t thread = 1; thread < thread_count; thread++)
		sim_kernel_put_word(sim, threads + thread * SIM_THREAD_SIZE, SIM_THREAD_FREE);
	sim_kernel_put_word(sim, threads, SIM_THREAD_USED);
	sim_kernel_put_word(sim, process, UNCACHED | threads);
	return true;
}

static void install_control_blocks(struct sim *sim)
{
	sim_kernel_allocate_blocks(sim, SIM_EVENT_COUNT, THREAD_COUNT);
	enter_table(sim, SIM_FILES_POINTER, SIM_FILES, SIM_FILE_COUNT * SIM_FILE_SIZE);
	enter_table(sim, SIM_DEVICES_POINTER, SIM_DEVICES, SIM_DEVICE_COUNT * SIM_DEVICE_SIZE);
	sim_bios_install_events(sim, sim_bytes_get(&sim->store.ram[SIM_EVENTS_POINTER], 4));
	sim_bios_install_devices(sim);
}

void sim_kernel_install(struct sim *sim)
{
	for (size_t i = 0; i < SIM_COUNT(resident); i++)
		sim_resident_load(sim, resident[i]);

	/* The rest of the kernel's heap is free, and holds leftovers. */
	sim_resident_load(sim, (struct sim_range){ BLOCKS_END, SIM_KERNEL_SIZE - BLOCKS_END });
	install_functions(sim);
	install_control_blocks(sim);
	sim_kernel_put_word(sim, RAM_SIZE_WORD, SIM_RAM_SIZE >> 20);
	sim_kernel_put_word(sim, UNKNOWN_WORD, 0xff);

	sim_icache_flush(&sim->store.icache);
	sim_io_set_irq_mask(sim, SIM_IRQ_VBLANK);
	sim->bios.installed = true;
	sim->bios.written = 0;
}

void sim_kernel_erase(struct sim *sim)
{
	memset(sim->store.ram, 0, SIM_KERNEL_SIZE);
}

bool sim_kernel_survives(struct sim *sim)
{
	if (!(sim->bios.written & RESIDENT_BLOCKS))
		return true;
	for (size_t i = 0; i < SIM_COUNT(resident); i++) {
		if (!sim_resident_intact(sim, resident[i])) {
			sim_console_stop(sim, "the kernel's RAM was overwritten");
			return false;
		}
	}
	sim->bios.written = 0;
	return true;
}

bool sim_kernel_vector_exists(struct sim *sim, uint32_t addr)
{
	bool is_vector = addr == SIM_GENERAL_VECTOR % SIM_RAM_SIZE;

	for (size_t i = 0; i < SIM_COUNT(tables); i++)
		is_vector |= addr == tables[i].vector;
	if (!is_vector || sim->bios.installed || sim_bytes_get(&sim->store.ram[addr], 4))
		return true;
	sim_console_stop(sim, "a jump to vector %02Xh before the BIOS has installed it", addr);
	return false;
}
