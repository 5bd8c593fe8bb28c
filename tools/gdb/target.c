// SPDX-License-Identifier: GPL-2.0-or-later
#include "tools/gdb/target.h"

#include <endian.h>
#include <stdio.h>
#include <string.h>
#include <sys/param.h>

#include "formats/bytes.h"
#include "formats/machine/psx-disassemble.h"
#include "tools/cli/output/hex.h"
#include "tools/cli/terminal/crash-report.h"

/* GDB insists on the registers of an FPU. They read as zero. */
#define GDB_REGISTERS 72

/* The GTE's follow. They cost a call on the console, so GDB gets them only one by one. */
#define IS_GTE(number) ((number)-GDB_REGISTERS < XPLORER_GTE_REGISTERS)

#define DESCRIPTION_MAX 16384

#define set_reply(target, ...) snprintf((target)->reply, sizeof((target)->reply), __VA_ARGS__)

/* In the order of GDB's numbers for them. */
static const enum xplorer_point point_kinds[] = { XPLORER_POINT_SOFTWARE, XPLORER_POINT_HARDWARE,
						  XPLORER_POINT_WRITE, XPLORER_POINT_READ,
						  XPLORER_POINT_ACCESS };

static void describe_register(FILE *out, const char *name, int suffix, int number)
{
	fprintf(out, "<reg name='%s", name);
	if (suffix >= 0)
		fprintf(out, "%d", suffix);
	fprintf(out, "' bitsize='32' regnum='%d'/>", number);
}

/* Without an OS, GDB leaves the stepping to us. */
static void describe(FILE *out)
{
	fputs("<target><architecture>mips:3000</architecture><osabi>none</osabi>", out);
	fputs("<feature name='org.gnu.gdb.mips.cpu'>", out);
	for (int i = 0; i < 32; i++)
		describe_register(out, "r", i, i);
	describe_register(out, "lo", -1, XPLORER_REGISTER_LO);
	describe_register(out, "hi", -1, XPLORER_REGISTER_HI);
	describe_register(out, "pc", -1, XPLORER_REGISTER_PC);
	fputs("</feature><feature name='org.gnu.gdb.mips.cp0'>", out);
	describe_register(out, "status", -1, XPLORER_REGISTER_STATUS);
	describe_register(out, "badvaddr", -1, XPLORER_REGISTER_BAD_ADDRESS);
	describe_register(out, "cause", -1, XPLORER_REGISTER_CAUSE);
	fputs("</feature><feature name='org.gnu.gdb.mips.fpu'>", out);
	for (int i = 0; i < 32; i++)
		describe_register(out, "f", i, XPLORER_REGISTERS + i);
	describe_register(out, "fcsr", -1, GDB_REGISTERS - 2);
	describe_register(out, "fir", -1, GDB_REGISTERS - 1);
	fputs("</feature><feature name='xplorer.gte'>", out);
	for (int i = 0; i < XPLORER_GTE_REGISTERS; i++)
		fprintf(out,
			"<reg name='%s' bitsize='32' regnum='%d' group='gte' save-restore='no'/>",
			psx_gte_register_names[i], GDB_REGISTERS + i);
	fputs("</feature></target>", out);
}

static void reply_description(struct gdb_target *target, size_t offset, size_t len)
{
	char text[DESCRIPTION_MAX] = "";
	FILE *out = fmemopen(text, sizeof(text), "w");

	if (out) {
		describe(out);
		fclose(out);
	}
	offset = MIN(offset, strlen(text));
	len = MIN(len, strlen(text + offset));
	if (text[offset + len])
		set_reply(target, "m%.*s", (int)len, text + offset);
	else
		set_reply(target, "l%s", text + offset);
}

static int get_gte_register(struct gdb_target *target, uint32_t number)
{
	uint32_t value;
	int err;

	if (!target->has_gte) {
		err = xplorer_debug_get_gte(target->xp, target->gte, XPLORER_GTE_REGISTERS);
		if (err)
			return err;
		target->has_gte = true;
	}

	value = htole32(target->gte[number]);
	hex_format(target->reply, &value, sizeof(value));
	return 0;
}

static int get_registers(struct gdb_target *target, uint32_t first, uint32_t count)
{
	uint32_t values[GDB_REGISTERS] = { 0 };
	int err;

	if (IS_GTE(first))
		return get_gte_register(target, first - GDB_REGISTERS);
	if (first >= GDB_REGISTERS) {
		set_reply(target, "E01");
		return 0;
	}

	err = xplorer_debug_get_registers(target->xp, values, XPLORER_REGISTERS);
	target->known_pc = values[XPLORER_REGISTER_PC];
	for (int i = 0; i < GDB_REGISTERS; i++)
		values[i] = htole32(values[i]);
	hex_format(target->reply, values + first, 4 * (size_t)count);

	return err;
}

static void note_start(struct gdb_target *target)
{
	target->has_gte = false;
	target->is_killed = false;
	snprintf(target->stop, sizeof(target->stop), "S05");
}

int gdb_target_start(struct gdb_target *target)
{
	note_start(target);
	return gdb_program_restart(target->xp, &target->program);
}

int gdb_target_end(struct gdb_target *target)
{
	if (target->is_killed || target->program.is_placeholder)
		return xplorer_reboot(target->xp, 0);
	return 0;
}

static int start_load(struct gdb_target *target)
{
	note_start(target);
	return gdb_program_start_load(target->xp, &target->program, target->known_pc);
}

static int set_register(struct gdb_target *target, uint32_t number, const uint8_t *data, size_t len)
{
	uint32_t value;

	if (len != sizeof(value)) {
		set_reply(target, "E01");
		return 0;
	}
	value = bytes_le32(data);

	if (IS_GTE(number)) {
		target->has_gte = false;
		return xplorer_debug_set_gte(target->xp, number - GDB_REGISTERS, value);
	}
	if (number >= XPLORER_REGISTERS)
		return 0;

	if (number == XPLORER_REGISTER_PC) {
		target->known_pc = value;
		if (gdb_program_is_load(&target->program, value))
			return start_load(target);
	}
	return xplorer_debug_set_register(target->xp, number, value);
}

static int set_registers(struct gdb_target *target, const uint8_t *data, size_t len)
{
	int err;

	for (size_t i = 0; i < MIN(len / 4, XPLORER_REGISTERS); i++) {
		err = xplorer_debug_set_register(target->xp, i, bytes_le32(data + 4 * i));
		if (err)
			return err;
	}
	return 0;
}

static int read_memory(struct gdb_target *target, uint32_t address, size_t len)
{
	uint8_t bytes[GDB_PACKET_MAX / 2];
	int err;

	len = MIN(len, sizeof(bytes));
	if (len) {
		err = xplorer_read(target->xp, address, bytes, len, 0);
		if (err)
			return err;
	}
	hex_format(target->reply, bytes, len);

	return 0;
}

static int set_point(struct gdb_target *target, uint32_t type, uint32_t address, uint32_t len,
		     bool on)
{
	enum xplorer_point kind;
	int err;

	if (type >= ARRAY_SIZE(point_kinds)) {
		*target->reply = '\0';
		return 0;
	}

	kind = point_kinds[type];
	if (!on)
		return xplorer_debug_point_remove(target->xp, kind, address, len);

	err = xplorer_debug_point_add(target->xp, kind, address, len);
	if (!err && kind <= XPLORER_POINT_ACCESS)
		target->watch = kind;

	return err;
}

static int resume(struct gdb_target *target, const struct gdb_request *request)
{
	struct xplorer *xp = target->xp;
	int err;

	if (request->count) {
		err = xplorer_debug_set_register(xp, XPLORER_REGISTER_PC, request->number[0]);
		if (err) {
			target->running = false;
			return err;
		}
	}

	if (request->verb == GDB_STEP)
		err = xplorer_debug_step(xp);
	else
		err = xplorer_debug_continue(xp);
	target->running = !err;
	target->has_gte = false;
	target->program.is_fresh = false;

	return err;
}

static int monitor(struct gdb_target *target, const struct gdb_request *request)
{
	static const char help[] = "The one command is `monitor reset`, with any words after it.\n";

	if (bytes_match(request->data, request->len, 0, "reset"))
		return gdb_target_start(target);
	if (!bytes_match(request->data, request->len, 0, "halt"))
		hex_format(target->reply, help, strlen(help));
	return 0;
}

/* GDB offers to look up symbols whenever it has new ones, and answers each question in turn. */
static void ask_for_symbol(struct gdb_target *target, const struct gdb_request *request)
{
	const char *name;

	if (!request->len)
		target->next_symbol = 0;
	else if (target->next_symbol < GDB_SYMBOLS)
		target->program.symbols[target->next_symbol++] = request->number[0];
	if (target->next_symbol == GDB_SYMBOLS)
		return;

	name = gdb_symbol_names[target->next_symbol];
	set_reply(target, "qSymbol:");
	hex_format(target->reply + strlen(target->reply), name, strlen(name));
}

/* Any user of the machine may connect, so no file is opened by a name that GDB gives. */
static int run(struct gdb_target *target)
{
	int err;

	if (!target->program.file && !target->program.loaded.size) {
		set_reply(target, "E01");
		return 0;
	}

	err = gdb_target_start(target);
	set_reply(target, "%s", target->stop);
	return err;
}

/* Ends a row of writes. A program that has not run may be loaded over without a new pc. */
static int end_writes(struct gdb_target *target, const struct gdb_request *request)
{
	struct gdb_program *program = &target->program;

	switch (request->verb) {
	case GDB_WRITE:
	case GDB_THREAD:
	case GDB_SET_REGISTER:
		return 0;
	default:
		if (program->is_fresh && gdb_program_is_load(program, target->known_pc))
			return start_load(target);
		if (request->verb != GDB_GET_REGISTERS)
			program->write_count = 0;
		return 0;
	}
}

static int execute(struct gdb_target *target, const struct gdb_request *request)
{
	const uint32_t *number = request->number;

	switch (request->verb) {
	case GDB_GET_REGISTERS:
		return get_registers(target, 0, GDB_REGISTERS);
	case GDB_GET_REGISTER:
		return get_registers(target, number[0], 1);
	case GDB_SET_REGISTERS:
		return set_registers(target, request->data, request->len);
	case GDB_SET_REGISTER:
		return set_register(target, number[0], request->data, request->len);
	case GDB_READ:
		return read_memory(target, number[0], number[1]);
	case GDB_WRITE:
		return gdb_program_write(target->xp, &target->program, number[0], request->data,
					 request->len);
	case GDB_ADD_POINT:
	case GDB_REMOVE_POINT:
		return set_point(target, number[0], number[1], number[2],
				 request->verb == GDB_ADD_POINT);
	case GDB_CONTINUE:
	case GDB_STEP:
		return resume(target, request);
	case GDB_DETACH:
		target->done = true;
		return xplorer_debug_detach(target->xp);
	case GDB_KILL:
		target->done = true;
		target->running = true;
		target->is_killed = true;
		break;
	case GDB_END_PROGRAM:
		target->is_killed = target->is_extended;
		if (!target->is_extended)
			*target->reply = '\0';
		break;
	case GDB_MONITOR:
		return monitor(target, request);
	case GDB_RUN:
		return run(target);
	case GDB_SYMBOL:
		ask_for_symbol(target, request);
		break;
	case GDB_EXTEND:
		target->is_extended = true;
		break;
	case GDB_WHY_STOPPED:
		set_reply(target, "%s", target->stop);
		break;
	case GDB_FEATURES:
		set_reply(target, "PacketSize=%x;QStartNoAckMode+;qXfer:features:read+",
			  GDB_PACKET_MAX);
		break;
	case GDB_DESCRIPTION:
		reply_description(target, number[0], number[1]);
		break;
	case GDB_WAS_ATTACHED:
		set_reply(target, "1");
		break;
	case GDB_MALFORMED:
		set_reply(target, "E01");
		break;
	case GDB_UNKNOWN:
		*target->reply = '\0';
		break;
	case GDB_NO_ACKS:
	case GDB_THREAD:
		break;
	}

	return 0;
}

int gdb_target_ask(struct gdb_target *target, const struct gdb_request *request)
{
	int err;

	set_reply(target, "OK");
	err = end_writes(target, request);
	if (!err)
		err = execute(target, request);
	if (err)
		set_reply(target, "E%02x", -err & 0xff);

	return err;
}

void gdb_target_note_stop(struct gdb_target *target, const struct xplorer_event *event)
{
	static const char *const watches[] = { [XPLORER_POINT_READ] = "rwatch",
					       [XPLORER_POINT_WRITE] = "watch",
					       [XPLORER_POINT_ACCESS] = "awatch" };
	const enum xplorer_stop stop = xplorer_event_get_stop(event);
	const size_t size = sizeof(target->stop);
	char *const text = target->stop;

	/* A program that ended before GDB came counts as stopped, so that `load` works. */
	if (stop == XPLORER_STOP_EXIT && target->running)
		snprintf(text, size, "W%02x", xplorer_event_get_value(event) & 0xff);
	else if (stop == XPLORER_STOP_GONE)
		snprintf(text, size, "X09");
	else if (stop == XPLORER_STOP_WATCHPOINT && target->watch)
		snprintf(text, size, "T05%s:%x;", watches[target->watch],
			 xplorer_event_get_address(event));
	else if (stop == XPLORER_STOP_CRASH)
		snprintf(text, size, "S%02x", crash_signal(event));
	else if (stop == XPLORER_STOP_HALT && target->running)
		snprintf(text, size, "S02");
	else
		snprintf(text, size, "S05");

	target->done = *text == 'X' || (*text == 'W' && !target->is_extended);
	target->running = false;
}
