// SPDX-License-Identifier: GPL-2.0-or-later
/* Datel's Action Replay and GameShark. All but the boot handler's upload is the helper's work. */
#include "daemon/cart/datel/datel.h"
#include "daemon/cart/helper/routines.h"
#include "daemon/cart/psx/psx.h"

#include <endian.h>
#include <stdlib.h>

/* The handler looks a second after a reset, and in newer firmware again, before its menu. */
#define FIRST_LOOK_MS  2000
#define SECOND_LOOK_MS 10000

/* About one turn of the worker. */
#define CHUNK_SIZE 2048

static struct cart *create(struct port *port, const char *journal __always_unused)
{
	struct datel *datel = calloc(1, sizeof(*datel));

	if (!datel)
		return NULL;

	datel->helper =
		(struct helper){ &datel->cart, &datel_transport, .work_area = &datel->work_area };
	datel->cart = (struct cart){ &datel_cart_ops, port, .timeout_ms = CART_TIMEOUT_MS,
				     .helper = &datel->helper };
	return &datel->cart;
}

static void destroy(struct cart *cart)
{
	free(to_datel(cart));
}

static enum xplorer_state state_of(const struct datel *datel)
{
	if (datel->state == DATEL_STATE_BOUND || datel->state == DATEL_STATE_BURNING)
		return XPLORER_STATE_RESCUE;
	return XPLORER_STATE_MENU;
}

/* It sends no greeting: a client that only watches the state must not stop a boot. */
static int get_state(struct cart *cart, enum xplorer_state *state)
{
	const int err = datel_ask(to_datel(cart));

	*state = err ? XPLORER_STATE_OFF : state_of(to_datel(cart));
	return err;
}

static int get_info(struct cart *cart, struct cart_info *info)
{
	struct datel *datel = to_datel(cart);
	const int err = datel_reach(datel, cart->timeout_ms);

	*info = (struct cart_info){ "PAR1 or PAR2", state_of(datel),
				    cart_abilities(cart) & ~XPLORER_CAN_CHEAT };
	if (datel->state == DATEL_STATE_PAR3) {
		info->firmware = "PAR3";
		info->capabilities &= ~XPLORER_CAN_FLASH;
	} else if (datel->state == DATEL_STATE_BOUND) {
		info->firmware = "none";
		info->capabilities = XPLORER_CAN_FLASH;
	}
	return err;
}

static int check(struct cart *cart, enum cart_access access, uint32_t address, uint64_t len)
{
	int err;

	if (access != CART_READ) {
		err = helper_check_own_ram(cart, address, len);
		if (err)
			return err;
	}
	return psx_check(cart, access, address, len);
}

static int read_chunk(struct cart *cart, uint32_t address, uint8_t *buf, uint32_t *len,
		      uint32_t flags)
{
	const int err = datel_ready(to_datel(cart));

	if (err)
		return err;
	if (psx_port_width(address, *len) > 1)
		return helper_read_ports(cart->helper, address, buf, len);
	return helper_read_standalone(cart->helper, address, buf, len, flags);
}

static int write_chunk(struct cart *cart, uint32_t address, const uint8_t *buf, uint32_t *len)
{
	const int err = datel_ready(to_datel(cart));

	if (err)
		return err;
	if (psx_port_width(address, *len) > 1)
		return helper_write_ports(cart->helper, address, buf, len);
	return helper_write_standalone(cart->helper, address, buf, len);
}

static enum cart_guard guard(struct cart *cart __always_unused, uint32_t address,
			     uint32_t flags __always_unused)
{
	return psx_is_memory(address) ? CART_GUARD_CRC : CART_GUARD_NONE;
}

/* Each chunk brings the helper by itself, so there is nothing to prepare. */
static int wants_helper(struct cart *cart, enum cart_access access,
			uint32_t address __always_unused, uint64_t len __always_unused,
			uint32_t flags, bool *wanted)
{
	*wanted = false;
	if (flags & (XPLORER_READ_RX | XPLORER_READ_RX_FASTER) ||
	    (cart->method == XPLORER_METHOD_STOCK && access != CART_LOAD))
		return fail(&cart->fault, XPLORER_ERR_UNSUPPORTED, "Use --method auto or helper.",
			    "a Datel cart's firmware has no command for this");
	return 0;
}

static int call(struct cart *cart, uint32_t address)
{
	const int err = datel_ready(to_datel(cart));

	if (err)
		return err;
	return helper_call_standalone(cart->helper, address);
}

/* Under the helper nothing else runs. */
static int freeze(struct cart *cart, bool frozen)
{
	int err;

	if (frozen) {
		err = datel_ready(to_datel(cart));
		if (err)
			return err;
	}

	cart->motion = frozen ? CART_FROZEN : CART_RUNNING;
	return 0;
}

static int leave_for(struct cart *cart, uint32_t address)
{
	const int err = helper_jump_once(cart->helper, address);

	datel_forget(to_datel(cart));
	return err;
}

static int reboot(struct cart *cart)
{
	const int err = datel_ready(to_datel(cart));

	if (err)
		return err;
	return leave_for(cart, REBOOT_ADDRESS);
}

/* The helper may have come before the BIOS was set up. So reboot, and let the first look pass. */
static int catch_second_look(struct datel *datel)
{
	int err;

	err = leave_for(&datel->cart, REBOOT_ADDRESS);
	if (err)
		return err;

	err = cart_pause(&datel->cart, FIRST_LOOK_MS);
	if (err)
		return err;

	err = datel_reach(datel, SECOND_LOOK_MS);
	if (err != XPLORER_ERR_NO_CONSOLE)
		return err;
	return fail(&datel->cart.fault, XPLORER_ERR_UNSUPPORTED,
		    "A program that makes no BIOS calls runs with --pre-boot, after a reset.",
		    "this firmware listens only before the BIOS is set up");
}

static int run_begin(struct cart *cart, uint32_t flags, uint32_t *phase __always_unused)
{
	const int err = datel_ready(to_datel(cart));

	if (err == XPLORER_ERR_NO_CONSOLE && flags)
		return CART_AGAIN;
	if (err)
		return err;
	if (flags & XPLORER_RUN_PRE_BOOT)
		return 0;
	return catch_second_look(to_datel(cart));
}

/* If the helper has gone, the console was reset, and the earlier chunks are lost. */
static int run_load(struct cart *cart, uint32_t address, const uint8_t *buf, uint32_t *len)
{
	static const uint8_t zeros[KIB(32)];
	int err;

	if (!buf) {
		buf = zeros;
		*len = MIN(*len, sizeof(zeros));
	}

	while (to_datel(cart)->state) {
		err = helper_start(cart->helper);
		if (err)
			return err;

		err = helper_write(cart->helper, address, buf, len, true);
		if (err != CART_AGAIN)
			return err;
	}
	return fail(&cart->fault, XPLORER_ERR_TIMEOUT, "Run it again.", "the console was reset");
}

static int run_start(struct cart *cart, uint32_t pc, uint32_t gp, uint32_t sp)
{
	const uint32_t registers[] = { htole32(pc), htole32(gp), htole32(sp) };
	int err;

	cart->helper->routine = NULL;
	err = cart_load_all(cart, ROUTINE_BUFFER, registers, sizeof(registers));
	if (err)
		return err;
	return leave_for(cart, DATEL_LAUNCH);
}

static int run_abort(struct cart *cart)
{
	struct datel *datel = to_datel(cart);
	const int err = datel_ask(datel);

	if (err)
		return err;
	if (state_of(datel) == XPLORER_STATE_RESCUE)
		return 0;
	return leave_for(cart, REBOOT_ADDRESS);
}

static int open_card(struct card *card)
{
	card->sectors = &helper_sector_ops;
	return 0;
}

static int open_vram(struct cart *cart __always_unused, struct vram_work *work)
{
	work->step = helper_vram_step;
	return 0;
}

static void note_reset(struct cart *cart)
{
	datel_forget(to_datel(cart));
}

static int diagnose(struct cart *cart, struct findings *findings)
{
	struct cart_info info;
	const int err = get_info(cart, &info);

	if (err == XPLORER_ERR_CANCELLED)
		return err;
	if (err)
		found_fault(findings, "firmware", cart->fault.next, "%s", cart->fault.what);
	else
		found_ok(findings, "firmware", "our helper answers, until `xplorer reboot`");
	return 0;
}

static const struct card_ops card_ops = { .open = open_card };
static const struct vram_ops vram_ops = { .open = open_vram };

const struct cart_ops datel_cart_ops = {
	.name = "datel",
	.create = create,
	.destroy = destroy,
	.get_state = get_state,
	.get_info = get_info,
	.check = check,
	.measure_ram = psx_measure_ram,
	.read = read_chunk,
	.write = write_chunk,
	.chunk_size = CHUNK_SIZE,
	.guard = guard,
	.wants_helper = wants_helper,
	.call = call,
	.freeze = freeze,
	.reboot = reboot,
	.run_begin = run_begin,
	.run_load = run_load,
	.run_start = run_start,
	.run_abort = run_abort,
	.cards = &card_ops,
	.vram = &vram_ops,
	.flash = &datel_flash_ops,
	.note_reset = note_reset,
	.diagnose = diagnose,
};
