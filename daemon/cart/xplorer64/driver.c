// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * The Xplorer64, for the N64. It has the Xplorer's cable, its state query and its command 58h, so
 * this driver wraps that one. All of a program goes in one command, since each is a call.
 * There is no second try: after a wrong checksum the firmware hangs until a reset.
 */
#include "daemon/cart/xplorer/firmware/firmwares.h"
#include "daemon/cart/xplorer/firmware/stock/commands.h"

#include <endian.h>
#include <stdlib.h>
#include <string.h>

#define RAM_SIZE   MIB(4)
#define KSEG0	   0x80000000
#define KSEG1_FLAG 0x20000000

/* Between the variables of the largest build and the stack. The builds all answer alike. */
#define FREE_START 0x80131800
#define FREE_END   0x803ff000

#define HUNG_HINT \
	"Reset the console: an Xplorer64 hangs after an upload that was damaged or cancelled."

struct cart64 {
	struct cart cart;
	struct link *link;
	bool hung; /* it got a wrong checksum, and has not answered since */

	uint8_t *program;
	uint32_t address, len;
	uint32_t sent, sum;
};

static struct cart64 *to_cart64(struct cart *cart)
{
	return container_of(cart, struct cart64, cart);
}

static struct cart *create(struct port *port, const char *journal)
{
	struct cart64 *cart64 = calloc(1, sizeof(*cart64));
	struct cart *inner = cart64 ? xplorer_cart_ops.create(port, journal) : NULL;

	if (!inner) {
		free(cart64);
		return NULL;
	}

	cart64->link = to_link(inner);
	cart64->link->last_seen = &xplorer64_firmware;
	cart64->cart = (struct cart){ &xplorer64_cart_ops, port, .timeout_ms = CART_TIMEOUT_MS };
	return &cart64->cart;
}

static int drop_program(struct cart *cart)
{
	struct cart64 *cart64 = to_cart64(cart);

	free(cart64->program);
	cart64->program = NULL;
	cart64->len = 0;
	cart64->sent = 0;
	return 0;
}

static void destroy(struct cart *cart)
{
	drop_program(cart);
	xplorer_cart_ops.destroy(&to_cart64(cart)->link->cart);
	free(to_cart64(cart));
}

static int pass_on(struct cart *cart, int ret)
{
	if (ret && ret != CART_AGAIN)
		cart->fault = to_cart64(cart)->link->cart.fault;
	return ret;
}

static int identify(struct cart *cart)
{
	struct cart64 *cart64 = to_cart64(cart);
	struct link *link = cart64->link;
	int err;

	link->cart.host = cart->host;
	err = pass_on(cart, link_identify_within(link, cart->timeout_ms));
	if (err == XPLORER_ERR_NO_CONSOLE)
		return fail(&cart->fault, err,
			    cart64->hung ? HUNG_HINT : "An Xplorer64 listens only in its menu.",
			    "%s", link->cart.fault.what);
	if (err)
		return err;

	cart64->hung = false;
	if (link->firmware == &xplorer64_firmware)
		return 0;
	return fail(&cart->fault, XPLORER_ERR_UNSUPPORTED, "Take cart=xplorer64 off the port.",
		    "the cart answers as a PlayStation's Xplorer");
}

static int get_state(struct cart *cart, enum xplorer_state *state)
{
	const int err = identify(cart);

	*state = err ? XPLORER_STATE_OFF : XPLORER_STATE_MENU;
	return err;
}

static int get_info(struct cart *cart, struct cart_info *info)
{
	*info = (struct cart_info){ "stock", XPLORER_STATE_MENU, cart_abilities(cart) };
	return identify(cart);
}

static int check(struct cart *cart, enum cart_access access, uint32_t address, uint64_t len)
{
	static const char hint[] =
		"Give bare code with `xplorer run --at ADDR`, for 80131800h to 803FEFFFh.";
	const uint32_t cached = address & ~KSEG1_FLAG;

	if (cached - KSEG0 + len > RAM_SIZE || (access == CART_CALL && address % 4))
		return fail(&cart->fault, XPLORER_ERR_RANGE, hint,
			    "an Xplorer64 runs code in RAM, and no ROM: not %llu bytes at %08Xh",
			    (unsigned long long)len, address);
	if (cached < FREE_START || cached + len > FREE_END)
		return fail(
			&cart->fault, XPLORER_ERR_RANGE, hint,
			"%llu bytes at %08Xh would overwrite the Xplorer64's firmware or its stack",
			(unsigned long long)len, address);
	return 0;
}

static int run_begin(struct cart *cart, uint32_t flags, uint32_t *phase __always_unused)
{
	struct cart64 *cart64 = to_cart64(cart);
	int err;

	if (flags & XPLORER_RUN_PRE_BOOT)
		return fail(&cart->fault, XPLORER_ERR_UNSUPPORTED, "Leave out --pre-boot.",
			    "an Xplorer64 cannot start a program before the boot");

	err = identify(cart);
	if (err)
		return err == XPLORER_ERR_NO_CONSOLE && flags ? CART_AGAIN : err;

	drop_program(cart);
	cart64->program = calloc(1, RAM_SIZE);
	if (!cart64->program)
		return fail(&cart->fault, XPLORER_ERR_NO_MEMORY, "", "out of memory");
	return 0;
}

static int not_one_piece(struct cart *cart)
{
	return fail(&cart->fault, XPLORER_ERR_UNSUPPORTED, "",
		    "an Xplorer64 takes one piece of code, which starts with its first byte");
}

static int run_load(struct cart *cart, uint32_t address, const uint8_t *buf, uint32_t *len)
{
	struct cart64 *cart64 = to_cart64(cart);

	if (!cart64->len)
		cart64->address = address;
	if (address != cart64->address + cart64->len)
		return not_one_piece(cart);

	if (buf)
		memcpy(cart64->program + cart64->len, buf, *len);
	cart64->len += *len;
	return 0;
}

/* The firmware flushes no cache before the call, so the code must bypass both caches. */
static int send_header(struct cart64 *cart64)
{
	const uint32_t range[] = { htobe32(cart64->address | KSEG1_FLAG), htobe32(cart64->len) };
	uint8_t opening[] = { COMMAND_PREFIX, OP_WRITE_AND_CALL };
	struct xplorer_cycle cycles[] = {
		cycle_on(XPLORER_CYCLE_TX, opening, 1, BODY_US),
		cycle_on(XPLORER_CYCLE_TX, opening + 1, 1, HEADER_US),
		cycle_on(XPLORER_CYCLE_TX, (void *)range, sizeof(range), HEADER_US),
	};

	cart64->sum = 0;
	return link_run_unrecoverable(cart64->link, cycles, ARRAY_SIZE(cycles));
}

static int send_chunk(struct cart64 *cart64)
{
	uint8_t *const bytes = cart64->program + cart64->sent;
	struct xplorer_cycle cycle = cycle_on(XPLORER_CYCLE_TX, bytes,
					      MIN(cart64->len - cart64->sent, CHUNK_SIZE), BODY_US);

	for (uint32_t i = 0; i < cycle.len; i++)
		cart64->sum += bytes[i];
	cart64->sent += cycle.len;
	return link_run_unrecoverable(cart64->link, &cycle, 1);
}

static int send_checksum(struct cart64 *cart64)
{
	struct link *link = cart64->link;
	uint8_t verdict[4] = { 0 };
	struct xplorer_cycle cycle = cycle_on(XPLORER_CYCLE_CHECKSUM, verdict, 4, BODY_US);
	int err;

	cycle.arg = cart64->sum & 0xffff;
	cycle.flags = XPLORER_CYCLE_SETTLE;
	err = link_run_unrecoverable(link, &cycle, 1);
	if (err)
		return err;

	link_set_resync_state(link, RESYNC_NONE);
	if (!memcmp(verdict + 2, "OK", 2))
		return 0;

	cart64->hung = !memcmp(verdict + 2, "CF", 2);
	link_lose_contact(link);
	if (cart64->hung)
		return fail(&link->cart.fault, XPLORER_ERR_DAMAGED, HUNG_HINT,
			    "wrong checksum of the program, which was not started");
	return fail(&link->cart.fault, XPLORER_ERR_DAMAGED, DOCTOR_HINT,
		    "the console's answer was lost: it may have started the program");
}

static int run_start(struct cart *cart, uint32_t pc, uint32_t gp __always_unused,
		     uint32_t sp __always_unused)
{
	struct cart64 *cart64 = to_cart64(cart);
	int ret = 0;

	if (!cart64->len || pc != cart64->address)
		return not_one_piece(cart);

	if (!cart64->sent)
		ret = send_header(cart64);
	if (!ret)
		ret = send_chunk(cart64);
	if (!ret)
		ret = cart64->sent < cart64->len ? CART_AGAIN : send_checksum(cart64);
	return ret ? pass_on(cart, ret) : drop_program(cart);
}

/*
 * The cart has no way out of a command. A cancelled one gets its bytes and a wrong checksum: the
 * cart hangs, but it starts nothing, and takes no later byte for a part of the program.
 */
static int run_abort(struct cart *cart)
{
	struct cart64 *cart64 = to_cart64(cart);
	int err = 0;

	if (cart64->sent && cart64->link->known &&
	    cart64->link->record->resync_state == RESYNC_UNRECOVERABLE) {
		while (!err && cart64->sent < cart64->len)
			err = send_chunk(cart64);
		cart64->sum += 0x8080;
		if (!err)
			send_checksum(cart64);
	}
	return drop_program(cart);
}

static void note_reset(struct cart *cart)
{
	xplorer_cart_ops.note_reset(&to_cart64(cart)->link->cart);
}

static int diagnose(struct cart *cart, struct findings *findings)
{
	struct cart *inner = &to_cart64(cart)->link->cart;

	inner->host = cart->host;
	return pass_on(cart, inner->ops->diagnose(inner, findings));
}

const struct cart_ops xplorer64_cart_ops = {
	.name = "xplorer64",
	.console = XPLORER_CONSOLE_N64,
	.create = create,
	.destroy = destroy,
	.get_state = get_state,
	.get_info = get_info,
	.check = check,
	.run_begin = run_begin,
	.run_load = run_load,
	.run_start = run_start,
	.run_abort = run_abort,
	.note_reset = note_reset,
	.diagnose = diagnose,
};
